import { z } from 'zod';
import { sum, sumBy } from '#libs/common/arrays';
import { firstRepeat } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import { type Segment, type TableSegment, withChoice } from '#libs/policies/choice/model';
import type { Problem } from '#libs/policies/problem';
import { indexNames } from './index-names.js';
import { checkSize, MOST, parseFile } from './problem-limits.js';

const id = z.union([z.string().min(1), z.int().transform(String)], 'must be a name or a whole number');
const amount = z.number().min(0).max(1e12);
const probability = z.number().min(0).max(1);
const weight = z.number().min(-1e12).max(1e12);

const segmentSchema = z.strictObject({
  id,
  arrivalProbability: probability.optional(),
  arrivalRate: amount.optional(),
  choiceModel: z.enum(['logit', 'exponomial', 'table']).optional(),
  noPurchaseWeight: weight.optional(),
  weights: z.record(z.string(), weight).optional(),
  choiceTable: z.array(z.object({ offer: z.array(id), probabilities: z.record(z.string(), probability) })).optional(),
  preferenceList: z.array(id).min(1).optional(),
  transitions: z.array(probability).optional(),
});

const fileSchema = z.object({
  periods: z.number().positive().max(1e7),
  resources: z
    .array(z.object({ id, capacity: z.int().min(0).max(1e7) }))
    .min(1)
    .max(MOST.resources),
  products: z
    .array(z.object({ id, fare: amount, resources: z.array(id).min(1) }))
    .min(1)
    .max(MOST.products),
  segments: z.array(segmentSchema).min(1).max(MOST.products),
});

export type ChoiceFile = z.input<typeof fileSchema>;
type FileSegment = z.infer<typeof segmentSchema>;

/** Looks distinct ids up. */
type Finder = (ids: readonly string[], field: string) => number[];

const ROUNDING = 1e-9;
const MOST_SHOPPERS = 1e7;
/** Work on a segment grows with the square of the products that it considers. */
const MOST_CONSIDERED = 1000;

/** Reads a problem with choosing customers from parsed JSON. */
export function parseChoiceProblem(json: unknown): Problem {
  const file = parseFile(fileSchema, json);
  const cells = sumBy(
    file.segments,
    ({ choiceTable = [], weights = {} }) => choiceTable.length * Object.keys(weights).length,
  );
  checkSize(cells, MOST.rates, 'segments', 'rows times products in all the choice tables');
  const findResources = finder(file.resources, 'resources');
  const findProducts = finder(file.products, 'products');
  const resources = file.resources.map(({ id: name, capacity }) => ({ name, capacity }));
  const products = file.products.map(({ id: name, fare, resources: used }, at) => ({
    name,
    fare,
    uses: findResources(used, `products[${at}].resources`).map((resource) => ({ resource, units: 1 })),
  }));
  const segments = file.segments.map((segment, at) => readSegment(segment, `segments[${at}]`, findProducts));
  return withChoice({ resources, products }, { segments, demand: readDemand(file) });
}

function readDemand({ periods, segments }: z.infer<typeof fileSchema>): Problem['demand'] {
  const key = segments[0].arrivalRate === undefined ? 'arrivalProbability' : 'arrivalRate';
  const rates = segments.map((segment, at) => {
    const rate = segment[key];
    if (rate !== undefined && (segment.arrivalRate === undefined || segment.arrivalProbability === undefined))
      return rate;
    throw new InputError(
      `segments[${at}].${key}`,
      'give every segment an arrivalProbability, or else every one an arrivalRate',
    );
  });
  const phases = [{ end: periods, rates }];
  if (periods * sum(rates) > MOST_SHOPPERS) throw new InputError('segments', 'they bring over ten million shoppers');
  if (key === 'arrivalRate') return { arrivals: 'poisson', phases };
  if (!Number.isInteger(periods)) throw new InputError('periods', 'must be a whole number');
  if (sum(rates) > 1 + ROUNDING) {
    throw new InputError('segments', `the arrival probabilities add up to ${sum(rates)}, which is more than 1`);
  }
  return { arrivals: 'periods', phases };
}

function readSegment(segment: FileSegment, field: string, findProducts: Finder): Segment {
  const { id: name, preferenceList, choiceModel = 'logit' } = segment;
  const required = <Key extends keyof FileSegment>(key: Key) => {
    const value = segment[key];
    if (value === undefined) throw new InputError(`${field}.${key}`, `a ${choiceModel} segment needs this`);
    return value as NonNullable<typeof value>;
  };
  const considered = preferenceList ?? Object.keys(segment.weights ?? {});
  checkSize(considered.length, MOST_CONSIDERED, field, 'products in a segment');
  if (preferenceList) {
    if (segment.weights) throw new InputError(`${field}.weights`, 'a segment with a preferenceList has no weights');
    const { transitions = preferenceList.slice(1).map(() => 1) } = segment;
    if (transitions.length !== preferenceList.length - 1) {
      throw new InputError(`${field}.transitions`, 'must be one shorter than the preferenceList');
    }
    let share = 1;
    const reach = [1, ...transitions.map((transition) => (share *= transition))];
    return { name, model: 'ranking', products: findProducts(preferenceList, `${field}.preferenceList`), reach };
  }

  const ids = Object.keys(required('weights'));
  const weights = Object.values(required('weights'));
  const products = findProducts(ids, `${field}.weights`);
  if (choiceModel === 'table') {
    return { name, model: 'table', products, rows: readRows(required('choiceTable'), ids, `${field}.choiceTable`) };
  }
  if (segment.choiceTable) throw new InputError(`${field}.choiceModel`, 'must be "table" where there is a choiceTable');
  const noPurchase = required('noPurchaseWeight');
  if (choiceModel === 'exponomial') return { name, model: 'exponomial', products, utilities: weights, noPurchase };
  if (noPurchase < 0) throw new InputError(`${field}.noPurchaseWeight`, 'must not be negative');
  const negative = ids.find((_, at) => weights[at] < 0);
  if (negative !== undefined) throw new InputError(`${field}.weights.${negative}`, 'must not be negative');
  const wanted = (_: number, at: number) => weights[at] > 0;
  return { name, model: 'logit', products: products.filter(wanted), weights: weights.filter(wanted), noPurchase };
}

function readRows(table: NonNullable<FileSegment['choiceTable']>, ids: string[], field: string): TableSegment['rows'] {
  const seen = new Set<string>();
  return table.map(({ offer, probabilities }, at) => {
    const fail = (reason: string): never => {
      throw new InputError(`${field}[${at}]`, reason);
    };
    const chances = new Map(Object.entries(probabilities));
    const offered = ids.map((product) => offer.includes(product));
    for (const product of offer) if (!ids.includes(product)) fail(`"${product}" is not among the segment's weights`);
    for (const [product, chance] of chances) {
      if (chance > 0 && !offer.includes(product)) fail(`"${product}" is bought though it is not on offer`);
    }
    if (sum(chances.values()) > 1 + ROUNDING) fail('the probabilities add up to more than 1');
    if (seen.has(offered.join())) fail('this offer has a row already');
    seen.add(offered.join());
    return { offered, probabilities: ids.map((product) => chances.get(product) ?? 0) };
  });
}

function finder(items: readonly { id: string }[], list: string): Finder {
  const find = indexNames(items, ({ id }) => id, list);
  return (ids, field) => {
    const repeated = firstRepeat(ids, String);
    if (repeated >= 0) throw new InputError(field, `"${ids[repeated]}" is listed twice`);
    return ids.map((id) => find(id, field));
  };
}
