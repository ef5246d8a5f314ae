import { z } from 'zod';
import { calendarDate, code, decimal, instant, optional, orDefault, text } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import { parseMoney } from '#libs/common/money';
import type { Section } from '#libs/inventory/layout';
import { choiceMethods } from '#libs/policies/choice/index';
import { chooseMethod, type MethodChoice } from '#libs/policies/registry';
import { methodChoiceInput } from '#libs/sales/networks/networks';
import { spacingInput } from '#libs/sales/shows/show-input';
import type { Definition } from '#libs/sales/state/events';

const capacityChange = z.object({ section: code, places: z.int().min(0).max(100_000), class: optional(code) });
const fareChange = z.object({ class: optional(code), family: optional(code), percent: z.number().min(-90).max(1000) });

export const scenarioInput = z.object({
  name: optional(text()),
  networkId: optional(z.string()),
  line: optional(text()),
  from: optional(calendarDate),
  through: optional(calendarDate),
  startingAt: optional(instant),
  policies: z.array(methodChoiceInput).min(1, 'name a policy').max(10),
  capacity: orDefault(z.array(capacityChange).max(200), []),
  fares: orDefault(z.array(fareChange).max(200), []),
  elasticity: optional(z.number().min(-5).max(0)),
  assignment: optional(z.enum(['SEAT_AT_BOOKING', 'COACH_AT_BOOKING', 'DEFERRED'])),
  overbooking: optional(z.object({ limit: z.int().min(0).max(10_000), cost: decimal })),
  spacing: optional(spacingInput),
  searchConversion: orDefault(z.number().min(0).max(1), 0),
  perfectForecast: orDefault(z.boolean(), false),
  customers: orDefault(z.enum(['RECORDED', 'FORECAST']), 'RECORDED'),
  ceilings: optional(z.array(methodChoiceInput).max(10)),
  runs: orDefault(z.int().min(1).max(200), 5),
  seed: orDefault(z.int().min(0), 1),
});

export type Scenario = z.output<typeof scenarioInput>;

/** Refuses a change that would do nothing to any of the inventories, which is a mistake rather than a scenario. */
export function checkChanges(scenario: Scenario, definitions: readonly Definition[]): void {
  const { capacity, fares, assignment, overbooking, spacing, perfectForecast } = scenario;
  const sections = definitions.flatMap((definition) => definition.sections);
  const families = definitions.flatMap((definition): readonly { code: string }[] => definition.families);
  const isPool = (name: string) => sections.some(({ pool }) => pool === name);
  capacity.forEach(({ section, class: pool }, at) => {
    if (pool !== undefined && !isPool(pool))
      throw new InputError(`capacity[${at}].class`, `there is no class "${pool}"`);
    const known = sections.some((other) => other.code === section);
    if (!known && pool === undefined) {
      throw new InputError(`capacity[${at}].section`, `there is no "${section}"; give a class to add it`);
    }
  });
  fares.forEach(({ class: pool, family }, at) => {
    if (pool !== undefined && !isPool(pool)) throw new InputError(`fares[${at}].class`, `there is no class "${pool}"`);
    if (family !== undefined && !families.some((known) => known.code === family)) {
      throw new InputError(`fares[${at}].family`, `there is no fare family "${family}"`);
    }
  });
  const [{ kind, currency }] = definitions;
  if (definitions.some((other) => other.currency !== currency))
    throw new InputError('line', 'is priced in several currencies');
  if (overbooking) parseMoney(overbooking.cost, currency, 'overbooking.cost');
  if (overbooking && kind !== 'property') throw new InputError('overbooking', 'applies only to a property');
  if (assignment && kind !== 'departure') throw new InputError('assignment', 'applies only to departures');
  if (spacing !== undefined && kind !== 'show') throw new InputError('spacing', 'applies only to a show');
  if (capacity.length > 0 && kind === 'show')
    throw new InputError('capacity', 'does not apply to a show, whose rows are fixed');
  if (perfectForecast && kind === 'property') throw new InputError('perfectForecast', 'does not apply to a property');
}

/** The bounds that hold for every policy, whether or not customers choose. That of closing times does not. */
const CEILINGS = [
  'exact-dp',
  ...choiceMethods.flatMap(({ name, ...method }) => ('solve' in method && name !== 'product-closing' ? name : [])),
];

export function ceilingsOf({ customers, ceilings }: Scenario): readonly MethodChoice[] {
  return ceilings ?? (customers === 'FORECAST' ? [{ name: 'cdlp' }] : []);
}

export function checkCustomers(scenario: Scenario, definitions: readonly Definition[]): void {
  const drawn = scenario.customers === 'FORECAST';
  if (!drawn && scenario.ceilings?.length) throw new InputError('ceilings', 'need customers from the FORECAST');
  if (!drawn) return;
  if (definitions[0].kind === 'property') throw new InputError('customers', "a property's are always RECORDED");
  const ofTheLog = (['startingAt', 'searchConversion', 'perfectForecast'] as const).find((field) => scenario[field]);
  if (ofTheLog) throw new InputError(ofTheLog, 'applies only to RECORDED customers');
  ceilingsOf(scenario).forEach((choice, at) => {
    if (!CEILINGS.includes(choice.name))
      throw new InputError(`ceilings[${at}].name`, `must be one of ${CEILINGS.join(', ')}`);
    chooseMethod(choice);
  });
}

/** A section that changes size loses its seat plan. A new one goes last, so that the pools keep their order. */
export function changedSections(
  sections: readonly Section[],
  { capacity, spacing }: Pick<Scenario, 'capacity' | 'spacing'>,
): Section[] {
  if (spacing !== undefined)
    return sections.map((section) => (section.spacing === undefined ? section : { ...section, spacing }));
  const changes = new Map(capacity.map((change) => [change.section, change]));
  const resized = sections.map((section) => {
    const size = changes.get(section.code)?.places;
    return size === undefined
      ? section
      : { ...section, plan: undefined, size: size + (section.overbooking?.places ?? 0) };
  });
  const added = [...changes.values()].flatMap(({ section, places, class: pool }) => {
    const isNew = sections.every((known) => known.code !== section) && sections.some((known) => known.pool === pool);
    return isNew && pool !== undefined ? { code: section, pool, size: places } : [];
  });
  return [...resized, ...added];
}

export function priceFactor({ fares }: Pick<Scenario, 'fares'>, fare: { pool: string; family?: string }): number {
  return fares.reduce((factor, { class: pool = fare.pool, family = fare.family, percent }) => {
    return pool === fare.pool && family === fare.family ? factor * (1 + percent / 100) : factor;
  }, 1);
}

/** How many requests one becomes when demand is multiplied by `factor`. */
export function copiesOf(factor: number, draw: number): number {
  return Math.floor(factor + draw);
}
