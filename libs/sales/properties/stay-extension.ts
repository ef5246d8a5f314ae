import { z } from 'zod';
import { range } from '#libs/common/arrays';
import { dateOfDay } from '#libs/common/calendar';
import { code, decimal, optional } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import { oneOf } from '../departures/tariff-input.js';
import { weigh } from '../selling/counter.js';
import { isRefusal, type Refusal } from '../selling/refusal.js';
import { priceGuard, refusalOf } from '../selling/sales.js';
import type { Shopper } from '../selling/shopper.js';
import type { ItemEvent } from '../state/events.js';
import { itemId } from '../state/item.js';
import { MOST_NIGHTS } from './definition.js';
import { findRooms } from './find-rooms.js';
import { nightsBetween } from './property-offering.js';
import type { OpenStay } from './stay-steps.js';

export const extensionInput = z.object({
  departure: z.string(),
  ratePlan: optional(code),
  expectedTotal: optional(decimal),
});

/**
 * The added nights are a sale like any other, at today's prices, but only a closed night restricts them. A guest who
 * has rooms keeps them.
 */
export function extend(
  { floor, state, item, held }: OpenStay,
  input: z.output<typeof extensionInput>,
  shopper: Shopper,
): ItemEvent | Refusal {
  const { offering } = state;
  const { roomTypes, families, currency } = state.definition;
  const added = nightsBetween(item.destination, input.departure, ['departure', 'departure']);
  if (added.to - item.from > MOST_NIGHTS)
    throw new InputError('departure', `makes a stay of more than ${MOST_NIGHTS} nights`);
  const guard = priceGuard(input.expectedTotal, currency);
  const plans = families.map((family) => family.code);
  const [type, plan] = [
    roomTypes[held.section],
    families[plans.indexOf(oneOf(plans, input.ratePlan ?? item.family, 'ratePlan'))],
  ];
  const closed = range(added.from, added.to).find((day) => offering.termsOn(day, type, plan).closed);
  const restriction = closed === undefined ? undefined : `the night of ${dateOfDay(closed)} is closed`;
  const fare = { ...offering.fareFor(added, type, plan), restriction };

  const want = { state, ...added, size: item.size, fares: [fare] };
  const { outcome } = weigh(floor.selling(shopper), [want], { bookingId: 'extension' });
  if (!Array.isArray(outcome)) return refusalOf(outcome);
  const whole = { from: held.from, to: added.to, size: item.size, pool: held.section, picked: held.places };
  const found = guard(outcome) ?? findRooms(floor.advice, state, whole, itemId(item));
  if (isRefusal(found)) return found;
  const { nightly = [], price } = outcome[0].trip;
  return { type: 'StayExtended', item: itemId(item), nightly, price, allocation: { ...held, to: added.to } };
}
