import { createHash } from 'node:crypto';
import { v7 as uuid } from 'uuid';
import { range } from '#libs/common/arrays';
import { dayNumber } from '#libs/common/calendar';
import { spread } from '#libs/common/money';
import type { Append } from '#libs/event-store/command';
import type { Sql } from '#libs/event-store/database';
import { place } from '#libs/inventory/place';
import { propertyNamed, type PropertyState } from '#libs/sales/properties/property-state';
import { newReference } from '#libs/sales/selling/sale-events';
import type { EventOf } from '#libs/sales/state/events';
import { inventoryStream } from '#libs/sales/state/inventory-state';
import { itemId } from '#libs/sales/state/item';
import type { Live } from '../imports/importer.js';
import type { PastBooking } from './booking-history.js';

/** The channel of the bookings that were made in another system. */
const IMPORTED = 'imported';

type Upcoming = PastBooking & { readonly id: string };

/** A row has the same id in every export of it. Rows that repeat each other are told apart by their turn. */
export function bookingIdsOf(propertyId: string): (booking: PastBooking) => string {
  const turns = new Map<string, number>();
  return ({ reference, bookedOn, arrival, nights, rooms, roomType, total }) => {
    const key = JSON.stringify(reference ?? [bookedOn, arrival, nights, rooms, roomType, total]);
    turns.set(key, (turns.get(key) ?? 0) + 1);
    const random = createHash('sha256')
      .update(`${propertyId} ${key} ${turns.get(key)}`)
      .digest()
      .subarray(0, 16);
    return uuid({ msecs: Math.max(0, Date.parse(bookedOn)), random });
  };
}

export async function knownBookings(sql: Sql, propertyId: string): Promise<Set<string>> {
  const { rows } = await sql.query<{ id: string }>(
    'SELECT booking_id AS id FROM booking_item WHERE inventory_id = $1 AND channel = $2',
    [propertyId, IMPORTED],
  );
  return new Set(rows.map(({ id }) => id));
}

/** Books them all in one step, past every policy and restriction but not past the rooms. Returns those that do not fit. */
export function takeOver(
  { store, origin }: Live,
  propertyId: string,
  bookings: readonly Upcoming[],
  { pastStays, dryRun }: { pastStays: number; dryRun: boolean },
): Promise<{ row: number; reason: string }[]> {
  return store.execute({
    origin,
    streams: [inventoryStream(propertyId)],
    decide(view) {
      const state = propertyNamed(view, propertyId);
      const today = state.offering.days.dayAt(view.now);
      const unplaced: { row: number; reason: string }[] = [];
      const appends: Append[] = [];
      state.matrix.trial(() => {
        for (const booking of bookings.filter(({ id }) => !state.items.get(itemId({ bookingId: id, position: 0 })))) {
          const event = book(state, booking, today);
          if (event) appends.push(state.append({ ...event, bookedAt: Math.min(view.now, event.bookedAt as number) }));
          else unplaced.push({ row: booking.row, reason: `no ${booking.roomType} room is free for the whole stay` });
        }
      });
      appends.push(state.append({ type: 'HistoryImported', pastStays, bookings: appends.length }));
      return { answer: unplaced, appends: dryRun ? [] : appends };
    },
  });
}

function book(state: PropertyState, booking: Upcoming, today: number): EventOf<'Booked'> | undefined {
  const { id: bookingId, nights, rooms: size, roomType: pool = '' } = booking;
  const from = dayNumber(booking.arrival);
  const need = { from: Math.max(from, today), to: from + nights, size, pool: state.layout.pools.indexOf(pool) };
  const placement = need.pool >= 0 ? place(state.matrix, state.assignment, need) : undefined;
  if (placement?.outcome !== 'placed') return undefined;
  const { allocation } = placement;
  state.matrix.take(bookingId, allocation);

  const { families } = state.definition;
  const {
    code: family,
    refundPercent,
    exchangeFee,
    deadlineMinutes,
  } = families.find(({ code }) => code === booking.ratePlan) ?? families[0];
  const perRoom = Math.round(booking.total / size);
  const nightly = range(0, nights).map((night) => spread(perRoom, night, nights));
  const price = perRoom * size;
  const trip = { position: 0, sale: 0, from, to: need.to, size, pool, family, price, nightly };
  return {
    type: 'Booked',
    ...trip,
    bookingId,
    reference: newReference(),
    channel: IMPORTED,
    shopper: bookingId,
    paymentReference: booking.reference,
    bookedAt: state.offering.days.instantOf(dayNumber(booking.bookedOn), '12:00'),
    rules: { refundPercent, exchangeFee, deadlineMinutes },
    allocation,
    grounds: { policy: 'import', fare: price, note: 'It was booked in another system, and imported.' },
  };
}
