import { sumBy } from '#libs/common/arrays';
import { formatMoney } from '#libs/common/money';
import type { Decision } from '#libs/event-store/command';
import type { Refusal } from '../selling/refusal.js';
import { itemsOnceApplied } from '../selling/sale-events.js';
import type { InventoryEvent } from '../state/events.js';
import { type Item, itemId } from '../state/item.js';
import { type Booking, bookingOf } from './booking.js';
import type { OpenBooking } from './booking-desk.js';

/** A hold is confirmed whole or not at all. A payment that comes for one that has ended is recorded as owed back. */
export function confirm(booking: OpenBooking, paymentReference: string | undefined): Decision<Booking | Refusal> {
  const { items, view } = booking;
  const { status } = bookingOf(items);
  const appendTo = (item: Item, event: InventoryEvent) => booking.stateOf(item).append(event);
  const held = items.filter((item) => item.status === 'HELD');

  // The clocks of two processes can differ, so one of a hold's items may have expired before the others.
  if (status === 'HELD' && items.every((item) => item.status !== 'EXPIRED')) {
    const appends = held.map((item) => appendTo(item, { type: 'HoldConfirmed', item: itemId(item), paymentReference }));
    return { answer: bookingOf(itemsOnceApplied(view, appends, items)), appends };
  }

  const paidWith = items.find((item) => item.paid > 0 || item.paymentReference)?.paymentReference;
  const wasConfirmed = items.some(
    (item) => item.status === 'CONFIRMED' || (item.paid > 0 && item.heldUntil === undefined),
  );
  if (wasConfirmed || paidWith) {
    const samePayment = paymentReference === undefined || paymentReference === paidWith;
    if (samePayment && status === 'CONFIRMED') return { answer: bookingOf(items) };
    if (samePayment && !wasConfirmed) return { answer: tooLate(items, true) };
    const message = samePayment
      ? 'The booking has been cancelled.'
      : 'The booking was already paid for. Refund this second payment.';
    return { answer: { code: 'NOT_CHANGEABLE', message } };
  }

  const expiries = held.map((item) => appendTo(item, { type: 'HoldExpired', item: itemId(item) }));
  if (paymentReference === undefined) return { answer: tooLate(items, false), appends: expiries };
  const ended = bookingOf(itemsOnceApplied(view, expiries, items)).items;
  const refunds = owed(ended).map((item) => {
    return appendTo(item, {
      type: 'RefundOwed',
      ended: { ...item, versions: items[item.position].versions },
      paymentReference,
    });
  });
  return { answer: tooLate(ended, true), appends: [...expiries, ...refunds] };
}

/** Items that were dropped from a hold before it expired were never to be paid for. */
function owed(items: readonly Item[]): readonly Item[] {
  const expired = items.filter(({ status }) => status === 'EXPIRED');
  return expired.length > 0 ? expired : items;
}

function tooLate(items: readonly Item[], paid: boolean): Refusal {
  const ended = 'The hold has ended, and its places are back on sale.';
  if (!paid) return { code: 'HOLD_EXPIRED', message: ended };
  const refund = { minor: sumBy(owed(items), ({ price }) => price), currency: items[0].currency };
  const amount = `${formatMoney(refund.minor, refund.currency)} ${refund.currency}`;
  return {
    code: 'HOLD_EXPIRED',
    message: `${ended} The payment of ${amount} is recorded as owed back. Do not pay again.`,
    refund,
  };
}
