import { groupBy } from '#libs/common/arrays';
import { idOfStream } from '#libs/event-store/stream';
import { planOnce } from '#libs/policies/plan-once';
import { choosePolicy } from '#libs/policies/registry';
import { placeExactly } from '#libs/policies/seating/arrange';
import { networkStream } from '#libs/sales/networks/network-state';
import type { PackedPlan } from '#libs/sales/networks/plans';
import { situationFrom } from '#libs/sales/networks/situation-data';
import { LATE, type SellingContext } from '#libs/sales/selling/consult-policy';
import { weigh } from '#libs/sales/selling/counter';
import type { Grounds, RequestedTrip } from '#libs/sales/state/events';
import { inventoryStream } from '#libs/sales/state/inventory-state';
import { defineTask } from '../threads/task.js';
import type { PastEvent } from './network-log.js';
import { Past } from './past.js';

interface AuditInput {
  readonly inventoryIds: readonly string[];
  readonly events: readonly PastEvent[];
  readonly plans: ReadonlyMap<string, PackedPlan>;
}

/** One inventory's part in a sale or a refusal. */
interface Entry {
  /** The same for the parts that were weighed together. */
  readonly key: string;
  readonly recorded: PastEvent;
  readonly trips: readonly RequestedTrip[];
  readonly answer: string;
  readonly grounds?: Grounds;
  /** The trip that was refused is among `trips`. Always true of a sale. */
  readonly decisive: boolean;
}

const MOST_LISTED = 100;

/** Walks the log, and just before each decision makes it again with the live code, the recorded controls and draw. */
export const task = defineTask(import.meta.url, ({ inventoryIds, events, plans }: AuditInput, context) => {
  const decisions = [...groupBy(events.flatMap(entryOf), ({ key }) => key).values()].filter((parts) =>
    parts.some(({ recorded, decisive }) => decisive && inventoryIds.includes(idOfStream(recorded.stream))),
  );
  const before = new Map(decisions.map((parts) => [parts[0].recorded, parts]));
  const past = new Past(plans);
  const differing: number[] = [];
  let unchecked = 0;
  for (const [index, recorded] of events.entries()) {
    const parts = before.get(recorded);
    past.now = recorded.at;
    const same = parts ? reproduces(past, parts, context.stopped) : true;
    if (same === undefined) unchecked++;
    else if (!same) differing.push(recorded.position);
    past.apply(recorded);
    context.progress(index / events.length);
  }
  const reproduced = decisions.length - unchecked - differing.length;
  return { decisions: decisions.length, reproduced, unchecked, differingEventIds: differing.slice(0, MOST_LISTED) };
});

function entryOf(recorded: PastEvent): Entry | [] {
  const { event } = recorded;
  if (event.type === 'Booked' || event.type === 'Held') {
    const key = `${event.bookingId}/${event.sale}`;
    return { key, recorded, trips: [event], answer: 'SOLD', grounds: event.grounds, decisive: true };
  }
  if (event.type !== 'BookingRefused') return [];
  const { requestId: key, trips, code: answer, grounds, cause } = event;
  return { key, recorded, trips, answer, grounds, decisive: trips.some(({ position }) => position === cause) };
}

/** Undefined where the log does not hold all that the decision rested on. */
function reproduces(past: Past, parts: readonly Entry[], stopped: () => boolean): boolean | undefined {
  const [{ recorded, answer, grounds }] = parts;
  const wants = parts
    .flatMap(({ recorded: { stream }, trips }) =>
      trips.map((trip) => ({ trip, state: past.state(inventoryStream(idOfStream(stream))) })),
    )
    .sort((a, b) => a.trip.position - b.trip.position)
    .map(({ state, trip: { from, to, size, pool, family } }) => {
      const fares = state.offering
        .faresFor({ from, to })
        .filter((fare) => fare.pool === pool && fare.family.code === family);
      return { state, from, to, size, fares };
    });
  const inForce = wants.map(({ state }) => past.state(networkStream(state.terms.networkId)).controls);
  const forgotten = inForce.some((controls) => controls && !past.plan(controls.planId));
  const byControls = ['SOLD', 'SOLD_OUT', 'FARE_CLOSED', 'SALES_CLOSED'].includes(answer);
  if (forgotten || !byControls || grounds?.note === LATE || wants.some(({ fares }) => fares.length === 0))
    return undefined;

  const selling = past.selling(recorded.channel, grounds?.draw ?? 0, solvers(stopped));
  const { outcome } = weigh(selling, wants, { bookingId: 'audit' });
  const again = Array.isArray(outcome) ? { code: 'SOLD', grounds: outcome[0].grounds } : outcome;
  if (again.code === 'UNDECIDED') return undefined;
  const near = (a = 0, b = 0) => a === b || Math.abs(a - b) <= 1e-6 * Math.max(1, Math.abs(b));
  return (
    again.code === answer &&
    again.grounds?.controlsVersion === grounds?.controlsVersion &&
    near(again.grounds?.bidPrice, grounds?.bidPrice) &&
    near(again.grounds?.probability, grounds?.probability)
  );
}

function solvers(stopped: () => boolean): SellingContext['advice'] {
  return {
    planFor(_, { basis: { problem } }, choice, situation) {
      return planOnce(choosePolicy(choice, problem), problem, situationFrom(situation()), { seed: 1 });
    },
    place(_, { matrix, assignment }, need, hint) {
      return placeExactly(matrix, assignment, need, { seconds: 60, stopped }, hint);
    },
  };
}
