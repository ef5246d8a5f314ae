import type { Logged } from '#libs/event-store/stream';
import type { Need, Placement } from '#libs/inventory/need';
import { placeExactly } from '#libs/policies/seating/arrange';
import type { BookingRefused, InventoryEvent, RequestedTrip } from '#libs/sales/state/events';
import { InventoryState } from '#libs/sales/state/inventory-state';
import { defineTask } from '../threads/task.js';

export interface AuditFinding {
  /** Of the refusal, in the log. */
  readonly eventId: number;
  readonly at: number;
  readonly code: BookingRefused['code'];
}

export interface Audit {
  readonly refusals: number;
  /** Refused although there was room. */
  readonly unfair: AuditFinding[];
  /** Neither shown to fit nor shown not to, within the time allowed. */
  readonly unproved: AuditFinding[];
}

const SECONDS_EACH = 60;

/**
 * Replays an inventory's log and asks, at each refusal, whether the party could have been seated (Cardonha and
 * Raghunathan 2024, section 3). It trusts nothing that the seller concluded. With seats or coaches named at booking
 * that is first come, first served; with them deferred it is the strict form, in which anyone may be moved.
 */
export const task = defineTask(
  import.meta.url,
  (input: { id: string; events: readonly Logged<InventoryEvent>[] }, context): Audit => {
    const state = new InventoryState(input.id);
    const audit = { refusals: 0, unfair: [] as AuditFinding[], unproved: [] as AuditFinding[] };
    for (const [index, recorded] of input.events.entries()) {
      const { event, position, at } = recorded;
      const judged = event.type === 'BookingRefused' && event.code !== 'SALES_CLOSED';
      if (judged && event.trips.some((trip) => trip.position === event.cause)) {
        audit.refusals++;
        const outcome = wouldFit(state, event, context.stopped);
        if (outcome !== 'full')
          audit[outcome === 'placed' ? 'unfair' : 'unproved'].push({ eventId: position, at, code: event.code });
      }
      state.apply(recorded);
      context.progress(index / input.events.length);
    }
    return audit;
  },
);

/** The trips before the one that was refused are seated first, as they would have been. */
function wouldFit(
  state: InventoryState,
  { trips, cause }: BookingRefused,
  stopped: () => boolean,
): Placement['outcome'] {
  const { matrix } = state;
  return matrix.trial(() => {
    for (const trip of trips.filter(({ position }) => position <= cause)) {
      const placement = placeExactly(matrix, state.assignment, needOf(state, trip), { seconds: SECONDS_EACH, stopped });
      if (placement.outcome !== 'placed') return placement.outcome;
      matrix.move(placement.moves);
      matrix.take(`audit/${trip.position}`, placement.allocation);
    }
    return 'placed';
  });
}

function needOf({ layout }: InventoryState, { from, to, size, pool }: RequestedTrip): Need {
  return { from, to, size, pool: layout.pools.indexOf(pool) };
}
