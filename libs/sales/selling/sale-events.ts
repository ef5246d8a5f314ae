import { randomInt } from 'node:crypto';
import { groupBy } from '#libs/common/arrays';
import type { Append, View } from '#libs/event-store/command';
import type { EventOf, InventoryEvent, Sold } from '../state/events.js';
import { inventoryStream } from '../state/inventory-state.js';
import type { Item } from '../state/item.js';
import { itemsAfter } from '../state/item-changes.js';
import type { Granted, Part, Refused } from './part.js';
import type { Shopper } from './shopper.js';

/** Crockford's base 32, which has no letters that can be misread as digits. */
const REFERENCE_ALPHABET = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';

export function newReference(): string {
  let reference = '';
  while (reference.length < 8) reference += REFERENCE_ALPHABET[randomInt(32)];
  return reference;
}

export interface SaleTerms extends Pick<Sold, 'bookingId' | 'reference'> {
  readonly shopper: Shopper;
  /** Makes it a hold. It ends sooner if sales close sooner. */
  readonly holdUntil?: number;
  readonly paymentReference?: string;
}

export function saleEvents(granted: readonly Granted[], terms: SaleTerms): Append[] {
  const { bookingId, reference, shopper, holdUntil, paymentReference } = terms;
  const until = holdUntil && Math.min(holdUntil, ...granted.map(({ fare }) => fare.closesAt));
  return granted.flatMap(({ state, trip, fare, need, placed: { allocation, moves }, grounds, product }) => {
    const { refundPercent, exchangeFee, deadlineMinutes } = fare.family;
    const { position, sale, from, to, size, pool, family, price, nightly } = trip;
    // Field by field, as V8 takes many times longer over a spread that other fields follow.
    const sold = state.append({
      type: until ? 'Held' : 'Booked',
      bookingId,
      reference,
      position,
      sale,
      from,
      to,
      size,
      pool,
      family,
      price,
      nightly,
      channel: shopper.channel,
      shopper: shopper.hash,
      product,
      rules: { refundPercent, exchangeFee, deadlineMinutes },
      preferences: need.preferences,
      allocation,
      grounds,
      until,
      paymentReference: until ? undefined : paymentReference,
    } as EventOf<'Held' | 'Booked'>);
    return moves.length > 0 ? [state.append({ type: 'PlacesAssigned', moves, cause: 'ROOM' }), sold] : [sold];
  });
}

export function refusalEvents(parts: readonly Part[], refused: Refused, requestId: string, shopper: Shopper): Append[] {
  const { code, message, grounds, cause } = refused;
  // The party can have other seats, so this is no lost demand.
  if (code === 'SEAT_UNAVAILABLE') return [];
  const common = { requestId, shopper: shopper.hash, code, message, cause: cause.trip.position, grounds };
  const appends = Array.from(
    groupBy(parts, ({ state }) => state),
    ([state, own]) => state.append({ type: 'BookingRefused', ...common, trips: own.map(({ trip }) => trip) }),
  );
  if (refused.proved) appends.push(cause.state.append({ type: 'NoRoomProved', need: cause.need }));
  if (code === 'UNDECIDED') appends.push(cause.state.append({ type: 'RoomCheckRequested', need: cause.need }));
  return appends;
}

/** A booking's items as these events will leave them, for the answer. Moves to make room do not show in one. */
export function itemsOnceApplied(view: View, appends: readonly Append[], before: readonly Item[] = []): Item[] {
  const items = [...before];
  for (const { stream, event } of appends as readonly (Append & { event: InventoryEvent })[]) {
    if (event.type === 'PlacesAssigned' && event.cause === 'ROOM') continue;
    const state = view.state(inventoryStream(stream.id));
    for (const item of itemsAfter(state, { event, at: view.now, version: 0 })) items[item.position] = item;
  }
  return items;
}
