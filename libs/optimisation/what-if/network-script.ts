import { DAY } from '#libs/common/clock';
import { SYSTEM } from '#libs/event-store/stream';
import { choosePolicy, type ChosenPolicy } from '#libs/policies/registry';
import { usesOf } from '#libs/policies/resources';
import { type Forecast, productName } from '#libs/sales/networks/forecast';
import { FIRST_COME } from '#libs/sales/networks/network-state';
import { planningBasis } from '#libs/sales/networks/planning-basis';
import type { Definition } from '#libs/sales/state/events';
import { InventoryState } from '#libs/sales/state/inventory-state';
import type { Arrival } from '#libs/simulation/path';
import type { Outlook } from '#libs/simulation/replay/outlook';
import type { Script } from '#libs/simulation/replay/replay';
import type { RecordedRequest } from '../history/recorded-requests.js';

/** What a planner could know at some instant, which holds until another. */
export interface Knowledge {
  /** With the fares of the time, and nothing sold. */
  readonly members: readonly InventoryState[];
  readonly forecast?: Forecast;
  readonly until: number;
}

export function emptyInventory(id: string, definition: Definition): InventoryState {
  const state = new InventoryState(id);
  state.apply({ ...SYSTEM, stream: id, version: 1, at: 0, event: { type: 'InventoryCreated', definition } });
  return state;
}

/** A network's requests, ready to be sold again under any policy. The replay's time is in days since 1970. */
export class NetworkScript {
  readonly stock: Script['stock'];
  readonly path: Script['path'];
  private readonly names = new Map<Arrival, string>();

  constructor(
    members: readonly InventoryState[],
    requests: readonly RecordedRequest[],
    private readonly knowledgeAt: (instant: number) => Knowledge,
    seed: number,
  ) {
    this.stock = planningBasis(members, { from: 0, entries: [] }).problem;
    const arrivals = requests.map(({ at, trips, size, fare, cancellation }) => {
      const needs = trips.map(({ inventoryId, from, to, pool }) => {
        const inventory = members.findIndex(({ id }) => id === inventoryId);
        return { inventory, from, to, size, pool: members[inventory].layout.pools.indexOf(pool) };
      });
      const arrival = {
        time: at / DAY,
        product: undefined,
        sale: { fare, needs, uses: usesOf(this.stock.inventories ?? [], needs) },
        cancellation: cancellation && { time: cancellation.at / DAY, refund: cancellation.refund },
      };
      this.names.set(arrival, productName(trips, size));
      return arrival;
    });
    this.path = { arrivals, seed };
  }

  /** As in live sales, a policy that needs a forecast sells first come until there is one. */
  under(
    asked: ChosenPolicy,
    resolve: (outlook: Outlook, knowledge: Knowledge, instant: number) => ChosenPolicy = () => asked,
  ): Script {
    const { stock, path } = this;
    const termAt = (time: number) => {
      const instant = Math.round(time * DAY);
      const knowledge = this.knowledgeAt(instant);
      const outlook = this.outlookOf(knowledge, instant);
      const chosen =
        knowledge.forecast || asked.policy.needsNoForecast
          ? resolve(outlook, knowledge, instant)
          : choosePolicy(FIRST_COME);
      chosen.method.check?.(outlook.problem, chosen.options);
      return { outlook, chosen };
    };
    return { stock, path, termAt };
  }

  private outlookOf({ members, forecast, until }: Knowledge, instant: number): Outlook {
    const { problem, origin } = planningBasis(members, forecast ?? { from: instant, entries: [] });
    const products = new Map<string | undefined, number>(problem.products.map(({ name }, product) => [name, product]));
    return {
      problem,
      origin: origin / DAY,
      until: until / DAY,
      productOf: (arrival) => products.get(this.names.get(arrival)),
    };
  }
}
