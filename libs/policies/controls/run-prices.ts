import { sumBy } from '#libs/common/arrays';
import { choosePlaces, type RunCost } from '#libs/inventory/choose-places';
import { freeRuns } from '#libs/inventory/free-runs';
import type { Span } from '#libs/inventory/layout';
import type { InventoryNeed } from '../problem.js';
import { againstBidPrice } from './bid-prices.js';
import type { Request, Stock, Verdict } from './request.js';

/** The planned segments of one pool of one inventory. The spans within it are numbered on from `first`. */
export interface Line extends Span {
  readonly inventory: number;
  readonly pool: number;
  readonly first: number;
}

/** A price for each free run that a place could have, by the number of its span. */
export interface RunPrices {
  readonly kind: 'run-prices';
  readonly lines: readonly Line[];
  readonly prices: Float64Array;
  /** The price of a run is a sum over its segments, so a sale costs its own segments and what is left is not valued. */
  readonly additive?: boolean;
}

/** What a plan sells and refuses of each product, and from which runs it takes the places for each trip. */
export interface RunPlan extends Omit<RunPrices, 'kind' | 'additive'> {
  readonly kind: 'run-plan';
  readonly sales: Float64Array;
  readonly refusals: Float64Array;
  /** By the number of a trip's span: the share of its places that comes from each run, by the number of that span. */
  readonly sources: Readonly<Record<number, Readonly<Record<number, number>> | undefined>>;
}

/** Solvers leave noise in the last digits, which would otherwise settle ties in place of the tie rule. */
const GRAIN = 1e-6;

export function lineOf(lines: readonly Line[], need: InventoryNeed): Line {
  return lines.find(({ inventory, pool }) => inventory === need.inventory && pool === need.pool) as Line;
}

/** The number of the part of a span that lies within the line, or -1 if no part does. */
export function spanNumber(line: Line, from: number, to: number): number {
  const start = Math.max(from, line.from) - line.from;
  const end = Math.min(to, line.to) - line.from;
  return start < end ? line.first + (end * (end - 1)) / 2 + start : -1;
}

/** Sells into the runs that lose least, if the fare covers the loss (Zhu et al., SSRN 3477339, Algorithms 2 and 3). */
export function decideByRunPrices(controls: Omit<RunPrices, 'kind'>, request: Request, stock: Stock): Verdict {
  const { bidPrice, hints } = seat(controls, request, stock, (_, loss) => loss);
  return { ...againstBidPrice(request.fare, bidPrice), hints };
}

/** Follows the largest part of the plan for this product, be it a run or refusal (the same paper, Algorithm 4). */
export function decideByRunPlan(controls: RunPlan, request: Request, stock: Stock): Verdict {
  const { product, needs = [] } = request;
  const { lines, sales, refusals, sources } = controls;
  if (product === undefined || sales[product] + refusals[product] < GRAIN) {
    return decideByRunPrices(controls, request, stock);
  }
  const sharesOf = (need: InventoryNeed) => sources[spanNumber(lineOf(lines, need), need.from, need.to)] ?? {};
  const largest = Math.min(1, ...needs.map((need) => Math.max(0, ...Object.values(sharesOf(need)))));
  if (sales[product] * largest < refusals[product] - GRAIN) {
    return { accept: false, note: 'The plan keeps these places for other trips.' };
  }
  const { hints } = seat(controls, request, stock, (need, loss) => {
    const [line, shares] = [lineOf(lines, need), sharesOf(need)];
    return (run) => -(shares[spanNumber(line, run.from, run.to)] ?? -loss(run));
  });
  return { accept: true, hints };
}

/**
 * Chooses places as for a party with no wishes, so that picking a seat never closes a fare that was offered. The bid
 * price is the loss on the places chosen, member by member.
 */
function seat(
  controls: Omit<RunPrices, 'kind'>,
  { needs = [] }: Request,
  { matrices }: Stock,
  rank: (need: InventoryNeed, loss: RunCost) => RunCost,
): { bidPrice: number; hints: Verdict['hints'] } {
  let bidPrice = 0;
  const hints = needs.map((need) => {
    const { inventory, pool, from, to, size } = need;
    const matrix = matrices[inventory];
    const loss = lossOf(controls, need);
    const cost = rank(need, loss);
    const sections = matrix.layout.sectionsOf(pool);
    const places = choosePlaces(matrix, { pool, from, to, size }, sections, (run) => Math.round(cost(run) / GRAIN));
    if (!places) return undefined;
    const runs = freeRuns(matrix, matrix.layout.setOf(places), need);
    bidPrice += sumBy(runs, (run) => run.places.size * loss(run));
    return { places };
  });
  return { bidPrice, hints };
}

function lossOf({ lines, prices, additive }: Omit<RunPrices, 'kind'>, need: InventoryNeed): RunCost {
  const line = lineOf(lines, need);
  const price = (from: number, to: number) => prices[spanNumber(line, from, to)] ?? 0;
  return additive
    ? (run) => price(run.from, need.to) - price(run.from, need.from)
    : (run) => price(run.from, run.to) - price(run.from, need.from) - price(need.to, run.to);
}
