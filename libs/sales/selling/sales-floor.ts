import { type Decision, Detour, type View } from '#libs/event-store/command';
import type { EventStore } from '#libs/event-store/event-store';
import type { Idempotency } from '#libs/event-store/idempotency';
import { type Origin, type Stream, SYSTEM } from '#libs/event-store/stream';
import { networkStream } from '../networks/network-state.js';
import type { Plans } from '../networks/plans.js';
import { seatAnUnseatedParty } from '../seating/rearrange.js';
import { inventoryStream } from '../state/inventory-state.js';
import { serveWaitingList } from '../waiting-list/serve.js';
import { Advice, type Solvers } from './advice.js';
import type { SellingContext } from './consult-policy.js';
import { Shopper } from './shopper.js';

/** All that weighing a sale needs, once it is known who is asking. */
export interface Floor {
  readonly view: View;
  readonly advice: Advice;
  selling(shopper: Shopper): SellingContext;
}

export interface FloorCommand<Answer> {
  readonly origin: Origin;
  readonly inventoryIds: readonly string[];
  readonly idempotency?: Idempotency;
  decide(floor: Floor): Decision<Answer>;
}

/**
 * Runs commands and queries on inventories that are settled: holds whose time is up have expired, and freed places
 * have gone to unseated and waiting parties. So no answer depends on whether a background job has run yet.
 */
export class SalesFloor {
  constructor(
    private readonly store: EventStore,
    private readonly plans: Plans,
    private readonly solvers: Solvers,
    private readonly secret: string,
  ) {}

  shopper(channel: string, name: string): Shopper {
    return new Shopper(this.secret, channel, name);
  }

  execute<Answer>(command: FloorCommand<Answer>): Promise<Answer> {
    const { origin, inventoryIds, idempotency } = command;
    const decide = this.onceSettled(inventoryIds, (floor) => command.decide(floor));
    return this.store.execute({ origin, idempotency, streams: this.streamsOf(inventoryIds), decide });
  }

  read<Answer>(inventoryIds: readonly string[], look: (floor: Floor) => Answer): Promise<Answer> {
    return this.store.read(this.streamsOf(inventoryIds), this.onceSettled(inventoryIds, look));
  }

  /** `recheck` tries the waiting list even though nothing on the inventory has changed, as after new controls. */
  async settle(inventoryId: string, recheck = false): Promise<void> {
    for (let more = true; more;) {
      const advice = new Advice(this.solvers);
      more = await this.store.execute({
        origin: SYSTEM,
        streams: this.streamsOf([inventoryId]),
        decide: (view) => {
          const state = view.state(inventoryStream(inventoryId));
          const expiries = state.items.expired(view.now).map((item) => state.append({ type: 'HoldExpired', item }));
          if (expiries.length > 0) return { answer: true, appends: expiries };
          if (!state.terms.waitingListDue && !recheck) return { answer: false };
          const offer =
            seatAnUnseatedParty(state) ??
            serveWaitingList(state, ({ channel, id }) => this.floorOf(view, advice).selling(this.shopper(channel, id)));
          if (offer) return { answer: true, appends: offer };
          return {
            answer: false,
            appends: state.terms.waitingListDue ? [state.append({ type: 'WaitingListChecked' })] : [],
          };
        },
      });
    }
  }

  private onceSettled<T>(inventoryIds: readonly string[], proceed: (floor: Floor) => T): (view: View) => T {
    const advice = new Advice(this.solvers);
    return (view) => {
      const unsettled = view
        .states(inventoryIds.map(inventoryStream))
        .filter((state) => state.exists && (state.terms.waitingListDue || state.items.expired(view.now).length > 0));
      if (unsettled.length > 0) throw new Detour(() => Promise.all(unsettled.map(({ id }) => this.settle(id))));
      return proceed(this.floorOf(view, advice));
    };
  }

  private floorOf(view: View, advice: Advice): Floor {
    return { view, advice, selling: (shopper) => ({ view, plans: this.plans, advice, shopper }) };
  }

  /** A guess from the states in memory. If it is short, the store fetches the rest. */
  private streamsOf(inventoryIds: readonly string[]): Stream[] {
    const streams: Stream[] = [];
    for (const id of inventoryIds) {
      const inventory = inventoryStream(id);
      const network = networkStream(this.store.peek(inventory)?.terms?.networkId ?? id);
      streams.push(inventory, network);
      if (network.id !== id) streams.push(...(this.store.peek(network)?.inventoryIds ?? []).map(inventoryStream));
    }
    return streams;
  }
}
