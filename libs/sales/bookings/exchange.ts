import { z } from 'zod';
import { sumBy } from '#libs/common/arrays';
import { decimal, firstRepeat, optional, text } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import type { Money } from '#libs/common/money';
import type { Decision } from '#libs/event-store/command';
import { priceOf } from '../selling/connections.js';
import { weigh } from '../selling/counter.js';
import { itemsInput, resolveWishes } from '../selling/items-input.js';
import type { Refusal } from '../selling/refusal.js';
import { itemsOnceApplied, saleEvents } from '../selling/sale-events.js';
import { priceGuard, refusalOf } from '../selling/sales.js';
import type { Shopper } from '../selling/shopper.js';
import type { Wish } from '../selling/want.js';
import { type Item, isLive, isUnseated, itemId } from '../state/item.js';
import { type Booking, bookingOf } from './booking.js';
import { itemNamed, type OpenBooking } from './booking-desk.js';
import { withinDeadline } from './cancellation.js';

export const exchangeInput = z.object({
  idempotencyKey: optional(text()),
  bookingId: z.string(),
  positions: optional(z.array(z.int()).min(1)),
  ...itemsInput.shape,
  shopperId: optional(text()),
  expectedTotal: optional(decimal),
  paymentReference: optional(text()),
});

export interface Exchange {
  readonly booking: Booking;
  readonly fee: Money;
  /** The new items' price and the fee, less the old items' price. Below zero, it is owed to the customer. */
  readonly amountDue: Money;
}

/** Gives items back and takes others in one step. The old places count as free, and are kept if the new are refused. */
export function exchange(
  booking: OpenBooking,
  input: z.output<typeof exchangeInput>,
  wishes: readonly Wish[],
  shopper: Shopper,
): Decision<Exchange | Refusal> {
  const { items, view } = booking;
  const [{ bookingId, reference, currency }] = items;
  const wants = resolveWishes(wishes, view, currency);
  const guard = priceGuard(input.expectedTotal, currency);
  const old = itemsGivenBack(items, input.positions);
  const obstacle = old.length === 0 ? 'it has ended' : old.map((item) => obstacleTo(item, view.now)).find(Boolean);
  if (obstacle) return { answer: { code: 'NOT_CHANGEABLE', message: `The booking cannot be exchanged: ${obstacle}.` } };

  const replacing = old.map((item) => ({ item, state: booking.stateOf(item) }));
  const { outcome } = weigh(booking.selling(shopper), wants, { bookingId, firstPosition: items.length, replacing });
  if (!Array.isArray(outcome)) return { answer: refusalOf(outcome) };
  const changed = guard(outcome);
  if (changed) return { answer: changed };

  const appends = [
    ...replacing.map(({ item, state }) =>
      state.append({
        type: 'BookingCancelled',
        item: itemId(item),
        refund: item.price - feeOf(item),
        cause: 'EXCHANGE',
      }),
    ),
    ...saleEvents(outcome, { bookingId, reference, shopper, paymentReference: input.paymentReference }),
  ];
  const fee = sumBy(old, feeOf);
  const answer = {
    booking: bookingOf(itemsOnceApplied(view, appends, items)),
    fee: { minor: fee, currency },
    amountDue: { minor: priceOf(outcome) + fee - sumBy(old, ({ price }) => price), currency },
  };
  return { answer, appends };
}

function itemsGivenBack(items: readonly Item[], positions: readonly number[] | undefined): Item[] {
  if (!positions) return items.filter(isLive);
  const repeated = firstRepeat(positions, String);
  if (repeated >= 0) throw new InputError(`positions[${repeated}]`, 'is listed twice');
  return positions.map((position, index) => itemNamed(items, position, `positions[${index}]`));
}

function obstacleTo(item: Item, now: number): string | undefined {
  const trip = `the trip from ${item.origin} to ${item.destination}`;
  if (item.status !== 'CONFIRMED') return item.status === 'HELD' ? 'it is only held' : `${trip} has ended`;
  if (isUnseated(item)) return undefined;
  if (item.progress) return `${trip} has begun`;
  if (item.rules.exchangeFee === undefined) return `the fare for ${trip} allows no exchange`;
  return withinDeadline(item, now) ? undefined : `the deadline for ${trip} has passed`;
}

/** Never more than the item is worth. */
function feeOf(item: Item): number {
  return isUnseated(item) ? 0 : Math.min(item.price, (item.rules.exchangeFee ?? 0) * item.size);
}
