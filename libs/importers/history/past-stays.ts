import { dayNumber } from '#libs/common/calendar';
import type { Stay } from '#libs/forecasting/stays';
import type { PastBooking } from './booking-history.js';

/**
 * An export has dates but no times. A booking is put at noon. A cancellation frees its room from the start of its
 * day, or at once if it was booked that day, and one with no date is put on the day of arrival, as a no-show is.
 */
export function stayOfBooking(booking: PastBooking, pool = 0): Stay {
  const {
    arrival,
    nights,
    rooms,
    total,
    status,
    cancelledOn = arrival,
    marketSegment,
    depositType,
    ratePlan,
  } = booking;
  const bookedAt = dayNumber(booking.bookedOn) + 0.5;
  const cancelled = status === 'cancelled' || status === 'no-show';
  return {
    arrival: dayNumber(arrival),
    nights,
    pool,
    rooms,
    total,
    bookedAt,
    outcome: 'sold',
    cancelledAt: cancelled ? Math.max(bookedAt, dayNumber(cancelledOn)) : undefined,
    segment: [marketSegment ?? ratePlan, depositType].join('/'),
  };
}
