import { minBy, sumBy } from '#libs/common/arrays';
import type { Problem, Sale } from '../problem.js';
import { decideByBidPrices } from './bid-prices.js';
import type { Request, Stock, Verdict } from './request.js';

/**
 * `standard`: a class's limit counts its own sales and cheaper ones. `theft`: it counts every sale, so what is
 * protected for dear classes stays protected however many of them book (Bertsimas and de Boer 2005, section 2.1).
 */
export type Nesting = 'standard' | 'theft';

/** Products ranked into classes, with a limit in units for each class together with those below it. */
export interface Nest {
  /** The leg or night whose units are counted. Without one, the nest is an itinerary's, and counts passengers. */
  readonly resource?: number;
  /** Dearest first. */
  readonly classes: readonly (readonly number[])[];
  /** They never rise. */
  readonly limits: readonly number[];
}

/** Booking limits by leg, virtual class or itinerary. They count sales since the plan, less cancellations. */
export interface NestedLimits {
  readonly kind: 'nested-limits';
  readonly nesting: Nesting;
  readonly nests: readonly Nest[];
  readonly headsAtPlan: Float64Array;
  readonly remainingAtPlan: Float64Array;
  /** Bid prices, for a request that is like none of the products. */
  readonly prices: Float64Array;
}

export function unitsIn({ resource }: Nest, { uses }: Sale): number {
  return (resource === undefined ? uses[0] : uses.find((use) => use.resource === resource))?.units ?? 0;
}

/** For each product, the nests that it is in and its class in each. */
export function ranksIn(nests: readonly Nest[], productCount: number): (readonly [nest: number, rank: number])[][] {
  const ranks = Array.from({ length: productCount }, () => [] as [number, number][]);
  nests.forEach(({ classes }, nest) =>
    classes.forEach((products, rank) => products.forEach((product) => ranks[product].push([nest, rank]))),
  );
  return ranks;
}

const ranksByControls = new WeakMap<NestedLimits, ReturnType<typeof ranksIn>>();

export function decideByNestedLimits(controls: NestedLimits, request: Request, stock: Stock): Verdict {
  const product = request.product ?? nearestProduct(stock.problem, request);
  if (product === undefined) return decideByBidPrices(controls, request);
  let ranks = ranksByControls.get(controls);
  if (!ranks) ranksByControls.set(controls, (ranks = ranksIn(controls.nests, controls.headsAtPlan.length)));

  for (const [index, rank] of ranks[product]) {
    const nest = controls.nests[index];
    const units = unitsIn(nest, request);
    const rooms = roomLeft(controls, nest, stock, rank);
    // A leg's first limit is its capacity, which is checked apart.
    const full = rooms.findIndex(
      (room, level) => units > room && (level > 0 || nest.resource === undefined) && !request.exempt?.(nest, level),
    );
    if (full < 0) continue;
    const left = Math.max(0, rooms[full]);
    return { accept: false, note: `The booking limit of class ${full + 1} and below has room for ${left}.` };
  }
  return { accept: true, note: 'Its booking limits had room.' };
}

/**
 * The room under each limit of a nest, down to `rank`, which may be less than none. On a leg, what counts is all that
 * has gone since the plan less what dearer classes took, so a sale that is no product counts against every limit.
 */
export function roomLeft(controls: NestedLimits, nest: Nest, stock: Stock, rank = nest.classes.length - 1): number[] {
  const { resource, classes } = nest;
  const soldIn = (products: readonly number[]) =>
    sumBy(products, (product) => {
      const sale = stock.problem.products[product];
      const size = sale.uses[0].units;
      const heads = stock.heads?.(product) ?? stock.sold(product) * size;
      return ((heads - controls.headsAtPlan[product]) * unitsIn(nest, sale)) / size;
    });
  const counted = [
    resource === undefined ? sumBy(classes, soldIn) : controls.remainingAtPlan[resource] - stock.remaining(resource),
  ];
  for (let level = 0; level < rank; level++)
    counted.push(counted[level] - (controls.nesting === 'theft' ? 0 : soldIn(classes[level])));
  return counted.map((count, level) => nest.limits[level] - count);
}

/** For a party of a size that was not forecast: the product on the same resources that pays most nearly the same a head. */
function nearestProduct({ products }: Problem, { uses, fare }: Sale): number | undefined {
  if (uses.length === 0) return undefined;
  return minBy(products.keys(), (product) => {
    const other = products[product];
    const alike =
      other.uses.length === uses.length && other.uses.every(({ resource }, at) => resource === uses[at].resource);
    return alike ? Math.abs(other.fare / other.uses[0].units - fare / uses[0].units) : Infinity;
  });
}
