import { z } from 'zod';
import { code, optional, text } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import { type Booking, bookingOf } from '../bookings/booking.js';
import { type BookingDesk, type Caller, itemNamed } from '../bookings/booking-desk.js';
import { isRefusal, type Refusal } from '../selling/refusal.js';
import { itemsOnceApplied } from '../selling/sale-events.js';
import type { SalesFloor } from '../selling/sales-floor.js';
import type { ItemEvent } from '../state/events.js';
import { type Item, isLive } from '../state/item.js';
import { propertyNamed } from './property-state.js';
import { extend, extensionInput } from './stay-extension.js';
import { assign, checkIn, end, type OpenStay, refuse } from './stay-steps.js';
import type { StayOutcome } from './events.js';

const stayInput = z.object({ idempotencyKey: text(), bookingId: z.string(), position: optional(z.int()) });
const roomsInput = stayInput.extend({ rooms: optional(z.array(text(20)).min(1).max(1000)), roomType: optional(code) });
const extendInput = stayInput.extend(extensionInput.shape);

type Answer = Promise<Booking | Refusal>;

/** What happens to a stay between its booking and its end. */
export class FrontDesk {
  constructor(
    private readonly desk: BookingDesk,
    private readonly floor: SalesFloor,
  ) {}

  assignRooms(caller: Caller, raw: unknown): Answer {
    const input = parseInput(roomsInput, raw);
    return this.act(caller, 'assignRooms', input, (stay) => assign(stay, input));
  }

  checkIn(caller: Caller, raw: unknown): Answer {
    const input = parseInput(roomsInput, raw);
    return this.act(caller, 'checkIn', input, (stay) => checkIn(stay, input));
  }

  end(caller: Caller, raw: unknown, outcome: StayOutcome): Answer {
    return this.act(caller, `endStay ${outcome}`, parseInput(stayInput, raw), (stay) => end(stay, outcome));
  }

  extend(caller: Caller, raw: unknown): Answer {
    const input = parseInput(extendInput, raw);
    return this.act(caller, 'extendStay', input, (stay) =>
      extend(stay, input, this.floor.shopper(stay.item.channel, input.bookingId)),
    );
  }

  private act(
    caller: Caller,
    operation: string,
    input: z.output<typeof stayInput>,
    decide: (stay: OpenStay) => ItemEvent | Refusal,
  ): Answer {
    return this.desk.execute<Booking | Refusal>(caller, {
      operation,
      input,
      decide(floor) {
        const { view, items } = floor;
        const item = stayNamed(items, input.position);
        if (!isLive(item) || !item.allocation) return { answer: refuse('The stay has ended.') };
        if (item.status === 'HELD') return { answer: refuse('The stay is only held. Confirm it first.') };
        const state = propertyNamed(view, item.inventoryId);
        const event = decide({ floor, state, item, held: item.allocation, today: state.offering.days.dayAt(view.now) });
        if (isRefusal(event)) return { answer: event };
        const appends = [state.append(event)];
        return { answer: bookingOf(itemsOnceApplied(view, appends, items)), appends };
      },
    });
  }
}

function stayNamed(items: readonly Item[], position: number | undefined): Item {
  const stays = items.filter(({ kind, exchanged }) => kind === 'property' && !exchanged);
  if (position === undefined && stays.length > 1)
    throw new InputError('position', 'is needed, as the booking has several stays');
  const item = position === undefined ? stays.at(0) : itemNamed(items, position, 'position');
  if (item?.kind === 'property') return item;
  throw position === undefined
    ? new InputError('bookingId', 'the booking has no stay')
    : new InputError('position', 'is not a stay');
}
