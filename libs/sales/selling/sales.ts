import { z } from 'zod';
import { MINUTE } from '#libs/common/clock';
import { decimal, optional, text } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import { formatMoney, parseMoney } from '#libs/common/money';
import { newId } from '#libs/common/new-id';
import type { EventStore } from '#libs/event-store/event-store';
import type { Origin } from '#libs/event-store/stream';
import { type Booking, bookingOf } from '../bookings/booking.js';
import { contactAttachments, contactInput } from '../bookings/contacts.js';
import { priceOf } from './connections.js';
import { weigh } from './counter.js';
import { itemsInput, resolveWishes, wishesOf } from './items-input.js';
import type { Granted, Refused } from './part.js';
import type { Refusal } from './refusal.js';
import { itemsOnceApplied, newReference, refusalEvents, saleEvents } from './sale-events.js';
import type { SalesFloor } from './sales-floor.js';

export const holdMinutes = z
  .int()
  .min(1)
  .max(7 * 24 * 60);

const bookInput = z.compile(
  z.object({
    idempotencyKey: text(),
    ...itemsInput.shape,
    ...contactInput.shape,
    shopperId: optional(text()),
    expectedTotal: optional(decimal),
    holdMinutes: optional(holdMinutes),
    paymentReference: optional(text()),
  }),
);

/** Makes bookings and holds. */
export class Sales {
  constructor(
    private readonly store: EventStore,
    private readonly floor: SalesFloor,
  ) {}

  book(origin: Origin, raw: unknown): Promise<Booking | Refusal> {
    const input = parseInput(bookInput, raw);
    const { holdMinutes, paymentReference } = input;
    if (holdMinutes && paymentReference)
      throw new InputError('paymentReference', 'a hold is paid for when it is confirmed');
    const wishes = wishesOf(input);
    const shopper = this.floor.shopper(origin.channel, input.shopperId ?? input.idempotencyKey);
    const bookingId = newId();

    return this.floor.execute<Booking | Refusal>({
      origin,
      inventoryIds: wishes.map((wish) => wish.inventoryId),
      idempotency: this.store.idempotency(origin, input.idempotencyKey, 'book', input),
      decide(floor) {
        const { view } = floor;
        const wants = resolveWishes(wishes, view);
        const guard = priceGuard(input.expectedTotal, wants[0].state.definition.currency);
        const { parts, outcome } = weigh(floor.selling(shopper), wants, { bookingId });
        if (!Array.isArray(outcome)) {
          return { answer: refusalOf(outcome), appends: refusalEvents(parts, outcome, bookingId, shopper) };
        }
        const changed = guard(outcome);
        if (changed) return { answer: changed };

        const holdUntil = holdMinutes && view.now + holdMinutes * MINUTE;
        const appends = saleEvents(outcome, {
          bookingId,
          reference: newReference(),
          shopper,
          holdUntil,
          paymentReference,
        });
        return {
          answer: bookingOf(itemsOnceApplied(view, appends)),
          appends,
          attachments: contactAttachments(bookingId, input),
        };
      },
    });
  }
}

export function refusalOf({ code, message, placesLeft }: Refused): Refusal {
  return { code, message, placesLeft };
}

/** Returns the check that a sale costs what the buyer was shown. A malformed amount throws at once. */
export function priceGuard(
  expectedTotal: string | undefined,
  currency: string,
): (sale: Granted[]) => Refusal | undefined {
  const expected = expectedTotal === undefined ? undefined : parseMoney(expectedTotal, currency, 'expectedTotal');
  return (sale) => {
    const minor = priceOf(sale);
    if (expected === undefined || expected === minor) return undefined;
    const message = `The price is now ${formatMoney(minor, currency)} ${currency}.`;
    return { code: 'PRICE_CHANGED', message, total: { minor, currency } };
  };
}
