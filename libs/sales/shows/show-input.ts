import { z } from 'zod';
import { code, currency, decimal, firstRepeat, instant, optional, orDefault, text } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import { parseMoney } from '#libs/common/money';
import type { Tariff } from '../departures/definition.js';
import { oneOf, readFamilies, tariffInput } from '../departures/tariff-input.js';
import { type ShowDefinition, WHOLE_SHOW } from './definition.js';
import type { Venue } from './venues.js';

export const spacingInput = z.int().min(0).max(10);

export const pricesInput = z.object({
  fareFamilies: tariffInput.shape.fareFamilies,
  prices: z.array(z.object({ zone: optional(code), family: optional(code), price: decimal })).max(5000),
});

export const showInput = pricesInput.extend({
  idempotencyKey: optional(text()),
  code,
  title: optional(text()),
  venue: code,
  currency,
  startsAt: instant,
  salesOpenAt: optional(instant),
  salesCloseAt: optional(instant),
  spacing: orDefault(spacingInput, 0),
});

export function readShow(input: z.output<typeof showInput>, venue: Venue): ShowDefinition {
  const { code, title = code, currency, startsAt, salesOpenAt, salesCloseAt = startsAt, spacing } = input;
  if (salesCloseAt > startsAt) throw new InputError('salesCloseAt', 'is after the show starts');
  if (salesOpenAt !== undefined && salesOpenAt >= salesCloseAt)
    throw new InputError('salesOpenAt', 'is not before sales close');
  if (spacing > 0 && venue.sharedRow) {
    throw new InputError(
      'spacing',
      `cannot be kept in ${venue.sharedRow}, where two price zones meet with no aisle between them`,
    );
  }
  const hall = { currency, sections: venue.sections.map((section) => ({ ...section, spacing })) };
  const times = { timeZone: venue.timeZone, startsAt, salesOpenAt, salesCloseAt };
  return {
    kind: 'show',
    code,
    title,
    venue: venue.name,
    assignment: 'SEAT_AT_BOOKING',
    ...times,
    ...hall,
    ...readPrices(input, hall),
  };
}

export function readPrices(
  input: z.output<typeof pricesInput>,
  { sections, currency }: Pick<ShowDefinition, 'sections' | 'currency'>,
): Tariff {
  const families = readFamilies(input.fareFamilies, currency, 'fareFamilies');
  const zones = [...new Set(sections.map(({ pool }) => pool))];
  const fares = input.prices.map(({ zone, family, price }, index) => ({
    ...WHOLE_SHOW,
    pool: oneOf(zones, zone, `prices[${index}].zone`),
    family: oneOf(
      families.map((known) => known.code),
      family,
      `prices[${index}].family`,
    ),
    price: parseMoney(price, currency, `prices[${index}].price`),
  }));
  const repeated = firstRepeat(fares, ({ pool, family }) => JSON.stringify([pool, family]));
  if (repeated >= 0) throw new InputError(`prices[${repeated}]`, 'an earlier price has the same zone and family');
  return { families, fares };
}
