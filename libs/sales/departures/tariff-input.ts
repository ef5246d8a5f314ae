import { z } from 'zod';
import { code, decimal, firstRepeat, optional, orDefault, text } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import { parseMoney } from '#libs/common/money';
import type { FareFamily } from '../state/offering.js';
import type { DepartureDefinition, Tariff } from './definition.js';
import { tripBetween } from './departure-offering.js';

export const MOST_FAMILIES = 26;
export const MOST_FARES = 20_000;

export const minutes = z
  .int()
  .min(0)
  .max(2 * 366 * 24 * 60);

export const fareFamilyInput = z.object({
  code,
  name: optional(text()),
  refundPercent: orDefault(z.int().min(0).max(100), 100),
  exchangeable: orDefault(z.boolean(), true),
  exchangeFee: orDefault(decimal, '0'),
  deadlineMinutes: orDefault(minutes, 0),
  advanceMinutes: orDefault(minutes, 0),
});

export const tariffInput = z.object({
  fareFamilies: orDefault(z.array(fareFamilyInput).min(1).max(MOST_FAMILIES), [
    fareFamilyInput.parse({ code: 'STANDARD', name: 'Standard' }),
  ]),
  fares: z
    .array(z.object({ from: code, to: code, price: decimal, class: optional(code), family: optional(code) }))
    .max(MOST_FARES),
});

export function readFamilies(
  inputs: readonly z.output<typeof fareFamilyInput>[],
  currency: string,
  field: string,
): FareFamily[] {
  const repeated = firstRepeat(inputs, (family) => family.code);
  if (repeated >= 0) throw new InputError(`${field}[${repeated}].code`, `"${inputs[repeated].code}" is used twice`);
  return inputs.map(({ name, exchangeable, exchangeFee, ...family }, index) => {
    const fee = parseMoney(exchangeFee, currency, `${field}[${index}].exchangeFee`);
    return { ...family, name: name ?? family.code, exchangeFee: exchangeable ? fee : undefined };
  });
}

export function readTariff(
  input: z.output<typeof tariffInput>,
  { stops, sections, currency }: Pick<DepartureDefinition, 'stops' | 'sections' | 'currency'>,
): Tariff {
  const families = readFamilies(input.fareFamilies, currency, 'fareFamilies');
  const classes = [...new Set(sections.map(({ pool }) => pool))];
  const familyCodes = families.map((family) => family.code);
  const fares = input.fares.map((fare, index) => ({
    ...tripBetween(stops, fare.from, fare.to, `fares[${index}]`),
    pool: oneOf(classes, fare.class, `fares[${index}].class`),
    family: oneOf(familyCodes, fare.family, `fares[${index}].family`),
    price: parseMoney(fare.price, currency, `fares[${index}].price`),
  }));
  const repeated = firstRepeat(fares, ({ from, to, pool, family }) => JSON.stringify([from, to, pool, family]));
  if (repeated >= 0) throw new InputError(`fares[${repeated}]`, 'an earlier fare has the same trip, class and family');
  return { families, fares };
}

/** A choice may be left out only where there is just one to make. */
export function oneOf(choices: readonly string[], given: string | undefined, field: string): string {
  if (given === undefined ? choices.length === 1 : choices.includes(given)) return given ?? choices[0];
  throw new InputError(field, `must be one of ${choices.map((choice) => `"${choice}"`).join(', ')}`);
}
