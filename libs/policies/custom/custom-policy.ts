// These types are published with the library, so this file imports nothing, and a type may only gain fields.

export type InventoryKind = 'departure' | 'property' | 'show';

/** What is for sale. Resources and products are known by their index in these lists. */
export interface Problem {
  /** Legs or nights, with the units of each while nothing is sold. */
  readonly resources: readonly { readonly name: string; readonly capacity: number }[];
  /** Each trip, fare and party size is a product of its own. The fare and the units are for the whole party. */
  readonly products: readonly {
    readonly name: string;
    readonly fare: number;
    readonly uses: readonly { readonly resource: number; readonly units: number }[];
  }[];
  /** Sales open at time 0, and close at this time. */
  readonly horizon: number;
}

/** What a custom policy knows when it plans. */
export interface Outlook {
  readonly problem: Problem;
  readonly time: number;
  /** For each product, its sales so far less cancellations. */
  readonly sold: readonly number[];
  /** For each resource, the units left to sell, with those that cancellations are expected to give back. */
  readonly remaining: readonly number[];
  /** For each product, the requests that are still expected. */
  readonly demand: readonly number[];
  /** For a policy that draws at random: equal seeds must give equal plans. */
  readonly seed: number;
}

export interface CustomPlan {
  /** For each resource, what a unit is worth if kept. A request is accepted if its fare covers the units it takes. */
  readonly bidPrices: readonly number[];
  /** For each product, the share of requests to accept. The bid prices then judge only requests that are no product. */
  readonly acceptance?: readonly number[];
}

export interface CustomPolicy<Options extends Record<string, number> = Record<string, number>> {
  /** `custom-` and then kebab case. The log stores it, so keep it once it has sold. */
  readonly name: `custom-${string}`;
  readonly title: string;
  /** What it does and when to pick it, for staff. */
  readonly summary: string;
  /** Every kind, unless given. */
  readonly appliesTo?: readonly InventoryKind[];
  /** Staff get a field for each. */
  readonly options?: {
    readonly [Name in keyof Options]: {
      readonly description: string;
      readonly default: number;
      readonly minimum?: number;
      readonly maximum?: number;
    };
  };
  /** The times at which to plan again. It always plans when it is chosen, and after a new forecast. */
  schedule?(problem: Problem, options: Options): readonly number[];
  /** May be slow, since no sale waits for it. It must keep nothing from one call to the next. */
  plan(outlook: Outlook, options: Options): CustomPlan;
}
