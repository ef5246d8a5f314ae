import { DateTime } from 'luxon';
import { dayNumber } from '#libs/common/calendar';
import { DAY } from '#libs/common/clock';
import type { Closure, Observation, Service } from '#libs/forecasting/service';
import type { PackedPlan } from '#libs/sales/networks/plans';
import { weigh } from '#libs/sales/selling/counter';
import { type InventoryState, inventoryStream } from '#libs/sales/state/inventory-state';
import { everyFare, type Offering } from '#libs/sales/state/offering';
import { labelsOf, marketOn } from './markets.js';
import type { PastEvent, Search } from './network-log.js';
import { Past } from './past.js';
import { recordedRequests } from './recorded-requests.js';

/** All that the log says of the demand for one departure or show. */
export interface DemandRecord {
  readonly service: Service;
  /** Its stops, in order. */
  readonly labels: readonly string[];
}

export interface InventoryLog {
  readonly id: string;
  readonly events: readonly PastEvent[];
  readonly searches: readonly Search[];
  /** Without them, only sell-outs and overrides are seen as closures. */
  readonly plans?: ReadonlyMap<string, PackedPlan>;
}

function localDay(instant: number, zone: string): number {
  return dayNumber(DateTime.fromMillis(instant, { zone }).toISODate() as string);
}

export function closeOfSales(offering: Offering): number {
  return everyFare(offering).reduce((last, { closesAt }) => Math.max(last, closesAt), offering.startsAt);
}

/** When the last of a network's members closes. */
export function lastClose(members: readonly { readonly offering: Offering }[]): number {
  return Math.max(...members.map(({ offering }) => closeOfSales(offering)));
}

/** Each part of a connection counts as a request for its own departure. */
export function demandRecordOf({ id, events, searches, plans }: InventoryLog): DemandRecord {
  const requests = recordedRequests([id], events, searches);
  const past = new Past(plans);
  const state = past.state(inventoryStream(id));
  const watch = new ClosureWatch(
    past,
    state,
    requests.some(({ answer }) => answer !== 'sold'),
  );
  const stride = Math.ceil(events.length / MOST_LOOKS);
  for (const [index, recorded] of events.entries()) {
    past.apply(recorded);
    const routine = ['Booked', 'Held', 'BookingRefused', 'BookingCancelled'].includes(recorded.event.type);
    const settling = ['ControlsPublished', 'OverrideSet', 'OverrideLifted'].includes(recorded.event.type);
    if (state.exists && (settling || (routine && (events.length - 1 - index) % stride === 0))) watch.look();
  }

  const { offering, definition } = state;
  const observations = requests.map(({ at, trips: [trip], size, fare, answer, cancellation }): Observation => ({
    market: marketOn(offering, trip, trip.family),
    time: at / DAY,
    size,
    length: trip.to - trip.from,
    price: fare / size,
    outcome: answer === 'sold' ? 'sold' : 'unmet',
    segment: trip.family,
    cancelledAt: cancellation && cancellation.at / DAY,
  }));
  const created = events.find(({ stream }) => stream === inventoryStream(id).name)?.at ?? 0;
  const opens = everyFare(offering).reduce((first, { opensAt = created }) => Math.min(first, opensAt), Infinity);
  const closes = closeOfSales(offering) / DAY;
  const day = localDay(offering.startsAt, definition.timeZone);
  return {
    service: {
      day,
      opens: Math.min(closes, Math.max(created, opens) / DAY),
      closes,
      observations,
      closures: watch.closures(closes),
    },
    labels: labelsOf(offering),
  };
}

/** Besides whenever controls or overrides change. */
const MOST_LOOKS = 60;

/**
 * Finds when demand could not be seen, by asking the controls of the time for one place at each fare. Whoever wanted
 * a closed fare while another was open left no trace. With none open they did, if this inventory's channels ever ask.
 */
class ClosureWatch {
  private readonly closedSince = new Map<string, number>();
  private readonly ended: Closure[] = [];

  constructor(
    private readonly past: Past,
    private readonly state: InventoryState,
    private readonly refusalsAreLogged: boolean,
  ) {}

  look(): void {
    const { state, past } = this;
    const context = past.selling('direct', 0.5);
    const fares = everyFare(state.offering).map((fare) => {
      const { from, to, family } = fare;
      const { outcome } = weigh(context, [{ state, from, to, size: 1, fares: [fare] }], { bookingId: 'closure' });
      const market = marketOn(state.offering, fare, family.code);
      return { market, trip: `${from} ${to}`, refusal: Array.isArray(outcome) ? undefined : outcome.code };
    });
    const offered = new Set(fares.flatMap(({ trip, refusal }) => (refusal ? [] : trip)));
    for (const { market, trip, refusal } of fares) {
      const closed = refusal === 'SOLD_OUT' || refusal === 'FARE_CLOSED';
      const hidden = closed && (offered.has(trip) || !this.refusalsAreLogged);
      const from = this.closedSince.get(market);
      if (hidden && from === undefined) this.closedSince.set(market, past.now / DAY);
      if (hidden || from === undefined) continue;
      this.ended.push({ market, from, to: past.now / DAY });
      this.closedSince.delete(market);
    }
  }

  closures(end: number): Closure[] {
    return [...this.ended, ...Array.from(this.closedSince, ([market, from]) => ({ market, from, to: end }))];
  }
}
