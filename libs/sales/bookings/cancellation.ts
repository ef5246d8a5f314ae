import { z } from 'zod';
import { MINUTE } from '#libs/common/clock';
import { firstRepeat, optional } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import { shareOf } from '#libs/common/money';
import type { Refusal } from '../selling/refusal.js';
import { partySize } from '../selling/want.js';
import type { EventOf } from '../state/events.js';
import { type Item, isLive, isUnseated, itemId } from '../state/item.js';
import { itemNamed } from './booking-desk.js';

export const cancellationInput = z.object({
  bookingId: z.string(),
  items: optional(z.array(z.object({ position: z.int(), places: optional(partySize) })).min(1)),
});

export interface Cancellation {
  readonly item: Item;
  readonly event: EventOf<'BookingCancelled' | 'PartyReduced'>;
}

export function withinDeadline({ startsAt, rules }: Item, now: number): boolean {
  return now < startsAt - rules.deadlineMinutes * MINUTE;
}

/**
 * What cancelling would do. The quote and the cancellation both come from here. With no items named, it takes all
 * that have not begun.
 */
export function planCancellation(
  all: readonly Item[],
  named: z.output<typeof cancellationInput>['items'],
  now: number,
): Cancellation[] | Refusal {
  const obstacleTo = (item: Item) => {
    if (item.progress) return isLive(item) ? 'the guest has checked in' : 'it has ended';
    if (!isLive(item)) return item.status === 'EXPIRED' ? 'its hold has expired' : 'it is already cancelled';
    return item.status === 'CONFIRMED' && !isUnseated(item) && now >= item.startsAt
      ? 'it has already begun'
      : undefined;
  };
  const refuse = (what: string, item: Item): Refusal => {
    return { code: 'NOT_CANCELLABLE', message: `${what} cannot be cancelled: ${obstacleTo(item)}.` };
  };

  if (!named) {
    const open = all.filter((item) => !obstacleTo(item));
    if (open.length === 0) return refuse('The booking', all.find(isLive) ?? all[all.length - 1]);
    return open.map((item) => cancel(item, item.size, now));
  }

  const repeated = firstRepeat(named, ({ position }) => String(position));
  if (repeated >= 0) throw new InputError(`items[${repeated}].position`, 'is listed twice');
  const cancellations: Cancellation[] = [];
  for (const [index, { position, places }] of named.entries()) {
    const item = itemNamed(all, position, `items[${index}].position`);
    const what = item.kind === 'show' ? 'The ticket' : `The trip from ${item.origin} to ${item.destination}`;
    if (obstacleTo(item)) return refuse(what, item);
    if (places && places > item.size) throw new InputError(`items[${index}].places`, `the party has only ${item.size}`);
    cancellations.push(cancel(item, places ?? item.size, now));
  }
  return cancellations;
}

function cancel(item: Item, leaving: number, now: number): Cancellation {
  const value = shareOf(item.price, leaving, item.size);
  const refund = item.status === 'CONFIRMED' ? shareOf(value, refundPercent(item, now), 100) : 0;
  const size = item.size - leaving;
  if (size === 0) return { item, event: { type: 'BookingCancelled', item: itemId(item), refund, cause: 'CUSTOMER' } };
  const allocation = item.allocation && { ...item.allocation, size, places: item.allocation.places?.slice(0, size) };
  return {
    item,
    event: { type: 'PartyReduced', item: itemId(item), refund, size, price: item.price - value, allocation },
  };
}

/** A party that the operator left with no place gets all its money back, whatever its fare. */
function refundPercent(item: Item, now: number): number {
  if (isUnseated(item)) return 100;
  return withinDeadline(item, now) ? item.rules.refundPercent : 0;
}
