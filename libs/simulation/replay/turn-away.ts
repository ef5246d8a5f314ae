import { sum, sumBy } from '#libs/common/arrays';
import { Layout } from '#libs/inventory/layout';
import type { Run } from '../ledger.js';
import { countsOf, type Measures } from './measures.js';
import type { StayBook } from './stay-book.js';

export interface Settlement {
  /** For each request: what it paid and was not refunded, or less than nothing if it was turned away. */
  readonly earnings: readonly number[];
  /** Load is over the nights from the first day of the period to the last arrival. */
  readonly measures: Measures;
}

/**
 * Checks guests in day by day. Where overbooking has left too few rooms, the day's cheapest stays are turned away:
 * each loses its whole price, and costs the section's charge for every room.
 */
export function settleStays(
  { replayed, sections, period }: StayBook,
  { purchases }: Pick<Run, 'purchases'>,
  { everyoneFits = false } = {},
): Settlement {
  const layout = new Layout(sections);
  const pools = layout.pools.map((_, pool) => {
    const own = layout.sectionsOf(pool).map((section) => sections[section]);
    const rooms = sumBy(own, ({ size, overbooking }) => size - (overbooking?.places ?? 0));
    return {
      rooms,
      cost: Math.max(...own.map(({ overbooking }) => overbooking?.cost ?? 0)),
      taken: new Map<number, number>(),
    };
  });
  const earnings = replayed.map(
    (_, id) => (purchases[id]?.sale.fare ?? 0) - (purchases[id]?.cancellation?.refund ?? 0),
  );
  const coming = [...replayed.keys()]
    .filter((id) => purchases[id] && !purchases[id].cancellation)
    .sort((a, b) => replayed[a].arrival - replayed[b].arrival || replayed[b].total - replayed[a].total);

  const end = replayed.reduce((last, { arrival }) => Math.max(last, arrival + 1), period.from);
  let [turnedAway, used] = [0, 0];
  for (const id of coming) {
    const { arrival, nights, pool } = replayed[id];
    const rooms = sumBy(purchases[id]?.sale.needs ?? [], ({ size }) => size);
    const { taken, cost, rooms: capacity } = pools[pool];
    if (!everyoneFits && (taken.get(arrival) ?? 0) + rooms > capacity) {
      earnings[id] = -cost * rooms;
      turnedAway += rooms;
      continue;
    }
    for (let night = arrival; night < arrival + nights; night++) taken.set(night, (taken.get(night) ?? 0) + rooms);
    used += rooms * Math.min(nights, end - arrival);
  }
  const capacity = sumBy(pools, ({ rooms }) => rooms * (end - period.from));
  return { earnings, measures: { revenue: sum(earnings), used, capacity, ...countsOf({ purchases }), turnedAway } };
}
