import { z } from 'zod';
import { orDefault } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import type { View } from '#libs/event-store/command';
import { journeyInput, journeyWish } from '../departures/journey-input.js';
import { stayInput, stayWish } from '../properties/stay-input.js';
import { ticketInput, ticketWish } from '../shows/ticket-input.js';
import type { Want, Wish } from './want.js';

const MOST_ITEMS = 50;

/** What a booking, an exchange or a waiting party asks for: a list for each kind of inventory. */
export const itemsInput = z.object({
  journeys: orDefault(z.array(journeyInput).max(MOST_ITEMS), []),
  stays: orDefault(z.array(stayInput).max(MOST_ITEMS), []),
  tickets: orDefault(z.array(ticketInput).max(MOST_ITEMS), []),
});

export function wishesOf({ journeys, stays, tickets }: z.output<typeof itemsInput>): Wish[] {
  const wishes = [
    ...journeys.map((journey, index) => journeyWish(journey, `journeys[${index}]`)),
    ...stays.map((stay, index) => stayWish(stay, `stays[${index}]`)),
    ...tickets.map((ticket, index) => ticketWish(ticket, `tickets[${index}]`)),
  ];
  if (wishes.length === 0) throw new InputError('journeys', 'there is nothing to book');
  return wishes;
}

/** One booking has one total, and so one currency. */
export function resolveWishes(wishes: readonly Wish[], view: View, currency?: string): Want[] {
  const wants = wishes.map((wish) => wish.resolve(view));
  const expected = currency ?? wants[0].state.definition.currency;
  const foreign = wants.findIndex(({ state }) => state.definition.currency !== expected);
  if (foreign >= 0)
    throw new InputError(wishes[foreign].field, `is not priced in ${expected}, as the rest of the booking is`);
  return wants;
}
