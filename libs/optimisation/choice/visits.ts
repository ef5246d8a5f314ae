import { groupBy } from '#libs/common/arrays';
import { idOfStream, type Logged } from '#libs/event-store/stream';
import { type FaredTrip, productName } from '#libs/sales/networks/forecast';
import type { OfferShown } from '#libs/sales/selling/offer-log';
import type { InventoryEvent } from '#libs/sales/state/events';

export type Alternative = readonly FaredTrip[];

/** One shopper's interest in one trip: the offer that they acted on or last saw, and what they took from it. */
export interface Visit {
  readonly at: number;
  readonly size: number;
  /** Shoppers of one market asked the same question. */
  readonly market: string;
  readonly offered: readonly Alternative[];
  /** One of `offered`. A hold counts, whatever became of it. */
  readonly bought?: Alternative;
}

/** Pairs searches with sales by shopper. To a network, a shopper who buys outside it is one who left. */
export function visitsOf(
  searches: readonly OfferShown[],
  events: readonly Logged<InventoryEvent>[],
  inventoryIds: readonly string[],
): { visits: Visit[]; sales: number } {
  const sales = salesIn(events);
  const byShopper = groupBy(sales, ({ shopper }) => shopper);
  const inside = ({ rides }: OfferShown['itineraries'][number]) =>
    rides.every(({ inventoryId }) => inventoryIds.includes(inventoryId));
  const visitOf = ({ at, size, trip, scope, itineraries }: OfferShown): Visit => ({
    at,
    size,
    market: `${trip} ${scope}`,
    offered: itineraries
      .filter(inside)
      .flatMap(({ rides, open }) => open.map(([pool, family]) => rides.map((ride) => ({ ...ride, pool, family })))),
  });

  const repeats = groupBy(searches, ({ shopper, trip }) => `${shopper} ${trip}`);
  const visits = Array.from(repeats.values(), (own): Visit => {
    for (const search of own.toReversed()) {
      const visit = visitOf(search);
      const later = (byShopper.get(search.shopper) ?? []).filter(({ at }) => at >= search.at);
      const bought = visit.offered.find((trips) => later.some(({ name }) => name === productName(trips, 1)));
      if (bought) return { ...visit, bought };
    }
    return visitOf(own[own.length - 1]);
  });
  return { visits, sales: sales.length };
}

function salesIn(events: readonly Logged<InventoryEvent>[]) {
  const items = events.flatMap(({ event, stream, at }) =>
    event.type === 'Booked' || event.type === 'Held' ? [{ ...event, inventoryId: idOfStream(stream), at }] : [],
  );
  return Array.from(groupBy(items, ({ bookingId, sale }) => `${bookingId}/${sale}`).values(), (parts) => {
    parts.sort((a, b) => a.position - b.position);
    return { shopper: parts[0].shopper, at: parts[0].at, name: productName(parts, 1) };
  });
}
