import { z } from 'zod';
import { code, decimal, optional } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import { parseMoney, shareOf } from '#libs/common/money';
import { oneOf } from '../departures/tariff-input.js';
import { MOST_NIGHTS, type PropertyDefinition } from './definition.js';
import { nightsBetween } from './property-offering.js';
import type { RateChange } from './rate-calendar.js';

const WEEKDAYS = ['MONDAY', 'TUESDAY', 'WEDNESDAY', 'THURSDAY', 'FRIDAY', 'SATURDAY', 'SUNDAY'] as const;
/** Nights times room types times rate plans, which is what one command has to work through. */
const MOST_CELLS = 200_000;
const FURTHEST_DAYS = 1500;

const stayLength = z.int().min(1).max(MOST_NIGHTS).nullish();

const changeInput = z.object({
  from: z.string(),
  to: z.string(),
  weekdays: optional(z.array(z.enum(WEEKDAYS)).min(1)),
  roomType: optional(code),
  ratePlan: optional(code),
  price: decimal.nullish(),
  minStay: stayLength,
  maxStay: stayLength,
  closed: z.boolean().nullish(),
  closedToArrival: z.boolean().nullish(),
  closedToDeparture: z.boolean().nullish(),
});

export const ratesInput = z.object({ propertyId: z.string(), changes: z.array(changeInput).min(1).max(5000) });

export function readRateChanges(
  inputs: z.output<typeof ratesInput>['changes'],
  { roomTypes, families, currency }: PropertyDefinition,
  today: number,
): RateChange[] {
  let cells = 0;
  return inputs.flatMap(({ from, to, weekdays, roomType, ratePlan, price, ...terms }, index) => {
    const field = (name: string) => `changes[${index}].${name}`;
    const span = nightsBetween(from, to, [field('from'), field('to')]);
    if (span.to <= today) throw new InputError(field('to'), 'all these nights have passed');
    if (span.to > today + FURTHEST_DAYS) throw new InputError(field('to'), `is more than ${FURTHEST_DAYS} days ahead`);
    if ((terms.minStay ?? 1) > (terms.maxStay ?? Infinity))
      throw new InputError(field('maxStay'), 'is below the minimum stay');
    const [types, plans] = [
      named(roomTypes, roomType, field('roomType')),
      named(families, ratePlan, field('ratePlan')),
    ];
    const nights = { from: Math.max(today, span.from), to: span.to };
    cells += (nights.to - nights.from) * types.length * plans.length;
    if (cells > MOST_CELLS)
      throw new InputError('changes', `set more than ${MOST_CELLS} rates at once; send them in parts`);

    const amount = typeof price === 'string' ? parseMoney(price, currency, field('price')) : price;
    const days = weekdays?.map((weekday) => WEEKDAYS.indexOf(weekday));
    return types.flatMap((type) =>
      plans.map((plan) => {
        const own = amount && !ratePlan ? shareOf(amount, plan.percent, 100) : amount;
        return { ...nights, weekdays: days, pool: type.code, family: plan.code, terms: { ...terms, price: own } };
      }),
    );
  });
}

/** The one that is named, or else all. */
function named<T extends { code: string }>(all: readonly T[], given: string | undefined, field: string): readonly T[] {
  if (given === undefined) return all;
  const chosen = oneOf(
    all.map((one) => one.code),
    given,
    field,
  );
  return all.filter((one) => one.code === chosen);
}
