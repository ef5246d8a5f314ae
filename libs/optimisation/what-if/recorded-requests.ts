import { groupBy, sumBy } from '#libs/common/arrays';
import { idOfStream, type Logged } from '#libs/event-store/stream';
import type { FaredTrip } from '#libs/sales/networks/forecast';
import type { InventoryEvent, RequestedTrip } from '#libs/sales/state/events';
import { itemId } from '#libs/sales/state/item';

/** One trip, or one connection, that somebody asked to book. */
export interface RecordedRequest {
  readonly at: number;
  readonly trips: readonly FaredTrip[];
  readonly size: number;
  readonly fare: number;
  readonly accepted: boolean;
  /** Set if it was sold and all of it was later cancelled or left to expire. */
  readonly cancellation?: { readonly at: number; readonly refund: number };
}

interface Asked {
  readonly key: string;
  readonly at: number;
  readonly trip: RequestedTrip & { readonly inventoryId: string };
  readonly item?: string;
}

/** The requests in the events of a network's inventories, in order. Those made outside the sales window are left out. */
export function recordedRequests(events: readonly Logged<InventoryEvent>[]): RecordedRequest[] {
  const asked: Asked[] = [];
  const paid = new Map<string, number>();
  const prices = new Map<string, number>();
  const endedAt = new Map<string, number>();
  for (const { event, at, stream } of events) {
    const inventoryId = idOfStream(stream);
    if (event.type === 'Booked' || event.type === 'Held') {
      const item = itemId(event);
      asked.push({ key: `${event.bookingId}/${event.sale}`, at, trip: { ...event, inventoryId }, item });
      prices.set(item, event.price);
      paid.set(item, event.type === 'Booked' ? event.price : 0);
    } else if (event.type === 'BookingRefused' && event.code !== 'SALES_CLOSED') {
      for (const trip of event.trips)
        asked.push({ key: `${event.requestId}/${trip.sale}`, at, trip: { ...trip, inventoryId } });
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
    return { at: parts[0].at, trips, size: parts[0].trip.size, fare, accepted: items.length > 0, cancellation };
  });
}
