import { z } from 'zod';
import { code, orDefault, text } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import type { Decision } from '#libs/event-store/command';
import { place } from '#libs/inventory/place';
import { type Booking, bookingOf } from '../bookings/booking.js';
import { itemNamed, type OpenBooking } from '../bookings/booking-desk.js';
import type { Refusal } from '../selling/refusal.js';
import { itemsOnceApplied } from '../selling/sale-events.js';
import { isLive, itemId } from '../state/item.js';
import { readPicked, seatNumbers, seatUnavailable, sectionNamed } from './picked-seats.js';

export const seatChangeInput = z.object({
  idempotencyKey: text(),
  bookingId: z.string(),
  position: orDefault(z.int(), 0),
  coach: code,
  seats: seatNumbers,
});

/** Moves a party within its class, free of charge. Its own seats count as free, and are kept if the new are refused. */
export function changeSeats(
  booking: OpenBooking,
  input: z.output<typeof seatChangeInput>,
): Decision<Booking | Refusal> {
  const item = itemNamed(booking.items, input.position, 'position');
  if (item.kind !== 'departure') throw new InputError('position', 'is not a journey');
  const state = booking.stateOf(item);
  const refuse = (why: string) => ({
    answer: { code: 'NOT_CHANGEABLE', message: `The seats cannot be changed: ${why}.` } as const,
  });
  if (!isLive(item) || booking.view.now >= state.offering.timeOf(item.to)) return refuse('the journey has ended');
  if (state.assignment !== 'SEAT_AT_BOOKING') return refuse('they have not been named yet');

  const { layout, matrix } = state;
  const { from, to, size } = item;
  const section = sectionNamed(layout, input.coach, 'coach');
  if (layout.sections[section].pool !== item.pool) {
    throw new InputError('coach', `is not in class "${item.pool}"; exchange the booking to change class`);
  }
  const need = {
    from,
    to,
    size,
    pool: layout.poolOf(section),
    picked: readPicked(layout, section, input.seats, size, 'seats'),
  };
  const placement = matrix.trial(() => {
    if (item.allocation) matrix.release(itemId(item));
    return place(matrix, state.assignment, need);
  });
  if (placement.outcome !== 'placed') return { answer: seatUnavailable(state, need, placement) };
  const appends = [
    state.append({ type: 'PlacesAssigned', moves: [[itemId(item), placement.allocation]], cause: 'REQUEST' }),
  ];
  return { answer: bookingOf(itemsOnceApplied(booking.view, appends, booking.items)), appends };
}
