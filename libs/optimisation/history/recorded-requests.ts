import { groupBy, sumBy } from '#libs/common/arrays';
import { DAY } from '#libs/common/clock';
import { idOfStream } from '#libs/event-store/stream';
import { withoutRetries } from '#libs/forecasting/service';
import type { FaredTrip } from '#libs/sales/networks/forecast';
import type { RequestedTrip } from '#libs/sales/state/events';
import { itemId } from '#libs/sales/state/item';
import type { PastEvent, Search } from './network-log.js';

/** One trip, or one connection, that somebody asked for. */
export interface RecordedRequest {
  readonly at: number;
  readonly trips: readonly FaredTrip[];
  readonly size: number;
  readonly fare: number;
  readonly shopper: string;
  readonly answer: 'sold' | 'refused' | 'searched';
  /** Set if it was sold and all of it was later cancelled or left to expire. */
  readonly cancellation?: { readonly at: number; readonly refund: number };
}

interface Asked {
  readonly key: string;
  readonly at: number;
  readonly shopper: string;
  readonly trip: RequestedTrip & { readonly inventoryId: string };
  readonly item?: string;
}

/**
 * The requests for some inventories, in order, with each shopper's retries counted once. Those made outside the sales
 * window are left out.
 */
export function recordedRequests(
  inventoryIds: readonly string[],
  events: readonly PastEvent[],
  searches: readonly Search[] = [],
): RecordedRequest[] {
  const own = events.filter(({ stream }) => inventoryIds.includes(idOfStream(stream)));
  const all = [
    ...requestsToBook(own),
    ...searches.filter((row) => inventoryIds.includes(row.inventory_id)).map(searchFor),
  ];
  const tries = all
    .sort((a, b) => a.at - b.at)
    .map((request) => ({
      request,
      time: request.at / DAY,
      shopper: `${request.shopper} ${request.trips[0].inventoryId}`,
      outcome: request.answer === 'sold' ? ('sold' as const) : ('unmet' as const),
    }));
  return withoutRetries(tries).map(({ request }) => request);
}

function searchFor({ inventory_id: inventoryId, from_segment: from, to_segment: to, ...row }: Search): RecordedRequest {
  const { at, pool, family, size, price: fare, shopper } = row;
  return { at, trips: [{ inventoryId, from, to, pool, family }], size, fare, shopper, answer: 'searched' };
}

/** Every request to book in these events, retries too. */
export function requestsToBook(events: readonly PastEvent[]): RecordedRequest[] {
  const asked: Asked[] = [];
  const paid = new Map<string, number>();
  const prices = new Map<string, number>();
  const endedAt = new Map<string, number>();
  for (const { event, at, stream } of events) {
    const inventoryId = idOfStream(stream);
    if (event.type === 'Booked' || event.type === 'Held') {
      const item = itemId(event);
      asked.push({
        key: `${event.bookingId}/${event.sale}`,
        at,
        shopper: event.shopper,
        trip: { ...event, inventoryId },
        item,
      });
      prices.set(item, event.price);
      paid.set(item, event.type === 'Booked' ? event.price : 0);
    } else if (event.type === 'BookingRefused' && event.code !== 'SALES_CLOSED') {
      for (const trip of event.trips)
        asked.push({
          key: `${event.requestId}/${trip.sale}`,
          at,
          shopper: event.shopper,
          trip: { ...trip, inventoryId },
        });
    } else if (event.type === 'HoldConfirmed') {
      paid.set(event.item, prices.get(event.item) ?? 0);
    } else if (event.type === 'PartyReduced' || event.type === 'BookingCancelled') {
      paid.set(event.item, (paid.get(event.item) ?? 0) - event.refund);
    }
    if (event.type === 'BookingCancelled' || event.type === 'HoldExpired') endedAt.set(event.item, at);
  }

  return Array.from(groupBy(asked, ({ key }) => key).values(), (parts): RecordedRequest => {
    parts.sort((a, b) => a.trip.position - b.trip.position);
    const trips = parts.map(({ trip: { inventoryId, from, to, pool, family } }) => ({
      inventoryId,
      from,
      to,
      pool,
      family,
    }));
    const fare = sumBy(parts, ({ trip }) => trip.price);
    const items = parts.flatMap(({ item }) => item ?? []);
    const ends = items.flatMap((item) => endedAt.get(item) ?? []);
    const cancelled = items.length > 0 && ends.length === items.length;
    const cancellation = cancelled
      ? { at: Math.max(...ends), refund: fare - sumBy(items, (item) => paid.get(item) ?? 0) }
      : undefined;
    const [{ at, shopper, trip }] = parts;
    return { at, trips, size: trip.size, fare, shopper, answer: items.length > 0 ? 'sold' : 'refused', cancellation };
  });
}
