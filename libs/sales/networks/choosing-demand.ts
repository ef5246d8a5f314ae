import type { Flow } from '#libs/forecasting/phases';
import { loyalSegment, type Segment } from '#libs/policies/choice/model';
import type { Product } from '#libs/policies/problem';
import type { CustomerSegment, Forecast, ForecastEntry } from './forecast.js';

/** A product for one size of party, with its requests over the time for which it is on sale. */
export interface ProductFlow {
  readonly product: Product;
  readonly flow: Flow;
}

/** A segment's alternatives leave sale at different times. Beyond this many changes, some are rounded to others. */
const MOST_WINDOWS = 8;

/**
 * A forecast with customer segments as a choice model. Each size of party chooses apart, and so does each window of
 * time in which the same alternatives are on sale: nobody can be moved to a train that has left.
 */
export function choosingDemand(
  { entries, segments: customers = [] }: Forecast,
  productsOf: (entry: ForecastEntry) => ProductFlow[],
  timeOf: (instant: number) => number,
): { products: Product[]; segments: Segment[]; flows: Flow[] } {
  const products: Product[] = [];
  const indexes = new Map<string, number>();
  const indexOf = (product: Product) => {
    if (!indexes.has(product.name)) indexes.set(product.name, products.push(product) - 1);
    return indexes.get(product.name) as number;
  };

  const crowds: { segment: Segment; flow: Flow }[] = entries
    .flatMap(productsOf)
    .map(({ product, flow }) => ({ segment: loyalSegment(product.name, indexOf(product)), flow }));
  for (const customer of customers) {
    const bySize = customer.alternatives
      .map(({ trips, weight }) =>
        productsOf({ ...customer, trips, requests: customer.shoppers }).map((one) => ({ ...one, weight })),
      )
      .filter((sizes) => sizes.length > 0);
    for (const size of bySize[0]?.keys() ?? []) {
      const choices = bySize.map((sizes) => ({ ...sizes[size], index: indexOf(sizes[size].product) }));
      const opens = Math.max(timeOf(customer.from ?? 0), Math.min(...choices.map(({ flow }) => flow.opens)));
      const closes = customer.until ? timeOf(customer.until) : Math.max(...choices.map(({ flow }) => flow.closes));
      for (const during of windowsOf(choices, opens, closes)) {
        const middle = (during[0] + during[1]) / 2;
        const onSale = choices.filter(({ flow }) => flow.opens <= middle && middle < flow.closes);
        const flow = { ...choices[0].flow, opens, closes, during };
        if (onSale.length > 0) crowds.push({ segment: segmentOf(customer, onSale), flow });
      }
    }
  }
  return { products, segments: crowds.map(({ segment }) => segment), flows: crowds.map(({ flow }) => flow) };
}

function windowsOf(choices: readonly ProductFlow[], opens: number, closes: number): [number, number][] {
  if (closes <= opens) return [];
  const changes = new Set(choices.flatMap(({ flow }) => [flow.opens, flow.closes]));
  const all = [...changes].filter((time) => time > opens && time < closes).sort((a, b) => a - b);
  const stride = Math.ceil(all.length / (MOST_WINDOWS - 1));
  const starts = [opens, ...all.filter((_, at) => at % stride === 0)];
  return starts.map((start, at) => [start, starts[at + 1] ?? closes]);
}

function segmentOf(
  { name, model, noPurchaseWeight: noPurchase }: CustomerSegment,
  choices: readonly { index: number; weight: number }[],
): Segment {
  const products = choices.map(({ index }) => index);
  const weights = choices.map(({ weight }) => weight);
  switch (model) {
    case 'LOGIT':
      return { name, model: 'logit', products, weights, noPurchase };
    case 'RANKING':
      return { name, model: 'ranking', products, reach: weights };
    case 'EXPONOMIAL':
      return { name, model: 'exponomial', products, utilities: weights, noPurchase };
  }
}
