import { z } from 'zod';
import { sumBy } from '#libs/common/arrays';
import { optional, text } from '#libs/common/fields';
import { parseInput } from '#libs/common/input-error';
import type { Money } from '#libs/common/money';
import { changeSeats, seatChangeInput } from '../seating/seat-change.js';
import { wishesOf } from '../selling/items-input.js';
import { isRefusal, type Refusal } from '../selling/refusal.js';
import { itemsOnceApplied } from '../selling/sale-events.js';
import type { SalesFloor } from '../selling/sales-floor.js';
import { type Booking, bookingOf } from './booking.js';
import type { BookingDesk, Caller } from './booking-desk.js';
import { cancellationInput, planCancellation } from './cancellation.js';
import { confirm } from './confirmation.js';
import { type Exchange, exchange, exchangeInput } from './exchange.js';

const confirmInput = z.object({ idempotencyKey: text(), bookingId: z.string(), paymentReference: optional(text()) });
const cancelInput = cancellationInput.extend({ idempotencyKey: text() });

/** All that can follow a sale. */
export class Bookings {
  constructor(
    private readonly desk: BookingDesk,
    private readonly floor: SalesFloor,
  ) {}

  confirm(caller: Caller, raw: unknown): Promise<Booking | Refusal> {
    const input = parseInput(confirmInput, raw);
    return this.desk.execute(caller, {
      operation: 'confirmHold',
      input,
      decide: (booking) => confirm(booking, input.paymentReference),
    });
  }

  cancel(caller: Caller, raw: unknown): Promise<Booking | Refusal> {
    const input = parseInput(cancelInput, raw);
    return this.desk.execute<Booking | Refusal>(caller, {
      operation: 'cancelBooking',
      input,
      decide(booking) {
        const plan = planCancellation(booking.items, input.items, booking.view.now);
        if (isRefusal(plan)) return { answer: plan };
        const appends = plan.map(({ item, event }) => booking.stateOf(item).append(event));
        return { answer: bookingOf(itemsOnceApplied(booking.view, appends, booking.items)), appends };
      },
    });
  }

  changeSeats(caller: Caller, raw: unknown): Promise<Booking | Refusal> {
    const input = parseInput(seatChangeInput, raw);
    return this.desk.execute(caller, {
      operation: 'changeSeats',
      input,
      decide: (booking) => changeSeats(booking, input),
    });
  }

  quoteRefund(caller: Caller, raw: unknown): Promise<{ refund: Money } | Refusal> {
    const input = parseInput(cancellationInput, raw);
    return this.desk.execute<{ refund: Money } | Refusal>(caller, {
      operation: 'refundQuote',
      input,
      decide({ items, view }) {
        const plan = planCancellation(items, input.items, view.now);
        if (isRefusal(plan)) return { answer: plan };
        return { answer: { refund: { minor: sumBy(plan, ({ event }) => event.refund), currency: items[0].currency } } };
      },
    });
  }

  /** A quote decides the exchange in full and writes nothing. */
  exchange(caller: Caller, raw: unknown, quoteOnly = false): Promise<Exchange | Refusal> {
    const input = parseInput(exchangeInput, raw);
    const wishes = wishesOf(input);
    return this.desk.execute(caller, {
      operation: 'exchangeBooking',
      input,
      inventoryIds: wishes.map((wish) => wish.inventoryId),
      decide: (booking) => {
        const shopper = this.floor.shopper(booking.items[0].channel, input.shopperId ?? input.bookingId);
        const decision = exchange(booking, input, wishes, shopper);
        return quoteOnly ? { answer: decision.answer } : decision;
      },
    });
  }
}
