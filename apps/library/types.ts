// These types are published, so this file imports only others that are, and a type may only gain fields.
import type { InventoryKind } from '#libs/policies/custom/custom-policy';

/** A method by name, alone or with options. */
export type MethodChoice = string | { readonly name: string; readonly options?: Readonly<Record<string, unknown>> };

export interface Method {
  readonly name: string;
  readonly title: string;
  readonly summary: string;
  readonly source: string;
  readonly appliesTo: readonly InventoryKind[];
  /** A server can sell under it. */
  readonly live: boolean;
  /** `simulate` and `plan` take it. */
  readonly simulates: boolean;
  /** `solve` takes it. */
  readonly solves: boolean;
  readonly options: readonly { readonly name: string; readonly description: string; readonly default: unknown }[];
}

export interface Solution {
  /** A ceiling on expected revenue, or for an analysis the proven limit on what it optimises. */
  readonly bound: number;
  /** Prices or a plan, as JSON. The fields depend on the method. */
  readonly details?: Readonly<Record<string, unknown>>;
}

/** A mean, with its 95% confidence interval. */
export interface Interval {
  readonly mean: number;
  readonly standardError: number;
  readonly low: number;
  readonly high: number;
}

export interface Simulation {
  /** One for each policy, in the order given. */
  readonly results: readonly {
    readonly policy: string;
    readonly meanRevenue: number;
    readonly standardError: number;
    /** The share of all units that was sold at the close. */
    readonly loadFactor: number;
    /** Over the first policy, run by run. */
    readonly gain?: Interval;
    /** Hindsight less revenue, run by run. */
    readonly regret?: Interval;
  }[];
  readonly hindsight?: Interval;
}

/** How far sales have got. */
export interface SalesState {
  readonly time: number;
  /** For each product, its sales so far less cancellations. */
  readonly sold: readonly number[];
}

/** What `plan` gives and `decide` takes. The prices and limits behind it stay in this process. */
export interface Controls {
  /** The policy that planned: for `auto`, the one it picked. */
  readonly policy: string;
  /** When the policy wants to plan again, if it does. */
  readonly replanAt?: number;
}

export interface Decision {
  /** `closed`: there is room, but the policy keeps it for later demand. */
  readonly outcome: 'accepted' | 'closed' | 'sold-out';
  /** What the units were expected to earn if kept, where the policy says. */
  readonly bidPrice?: number;
  /** The share of such requests that is accepted, where the policy draws lots. */
  readonly probability?: number;
}
