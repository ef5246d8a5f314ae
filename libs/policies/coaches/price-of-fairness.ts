import { z } from 'zod';
import { groupBy, range, sumBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { Random } from '#libs/common/random';
import { capacitiesOf } from '../capacity.js';
import { defineMethod, timeLimit } from '../method.js';
import type { Problem, Sale } from '../problem.js';
import { requestSampler } from '../request-sampler.js';
import { emptyMatrices } from '../resources.js';
import { checkSampling } from './checks.js';
import { fairOptimum } from './fair-optimum.js';
import { claimsOf, lotsOf } from './lots.js';
import { pack, type PackingLimits, shareLimits } from './pack.js';

/** The true figure lies between the two, which meet unless a limit ended the search. */
export interface Bracket {
  readonly best: number;
  readonly bound: number;
}

export interface Fairness {
  /** The hindsight revenue of a seller who may refuse anyone. */
  readonly unrestricted: Bracket;
  /** The same for a seller who must take everyone who fits. */
  readonly fair: Bracket;
  /** The share of the unrestricted revenue that fairness gives up. */
  readonly price: { readonly least: number; readonly most: number };
}

/** What first come, first served costs on these requests, in this order. Each must have a single need. */
export function fairnessOf(
  problem: Pick<Problem, 'inventories' | 'resources'>,
  sales: readonly Sale[],
  limits: PackingLimits & { cuts?: boolean },
): Fairness {
  const nextLimits = shareLimits(limits);
  const spent = { nodes: 0 };
  const matrices = emptyMatrices(problem);
  const remaining = capacitiesOf(problem);
  const packing = pack({ matrices, remaining }, lotsOf(sales), nextLimits(0.5) ?? spent);
  const requests = claimsOf(matrices, sales).map(([claim], index) => ({ ...claim, fare: sales[index].fare }));
  const pools = [...groupBy(requests, ({ bins }) => bins)].map(([bins, own], done, all) => {
    const applicants = own.map(({ party, fare }) => ({ ...party, fare }));
    return fairOptimum(bins.space, applicants, nextLimits(1 / (all.length - done)) ?? spent);
  });
  const fair = total(pools);
  return compare(
    { best: Math.max(packing.worth, fair.best), bound: packing.bound },
    { best: fair.best, bound: Math.min(fair.bound, packing.bound) },
  );
}

function total(brackets: readonly Bracket[], scale = 1): Bracket {
  return { best: scale * sumBy(brackets, ({ best }) => best), bound: scale * sumBy(brackets, ({ bound }) => bound) };
}

function compare(unrestricted: Bracket, fair: Bracket): Fairness {
  const givenUp = (kept: number, whole: number) => (whole > kept ? 1 - kept / whole : 0);
  const price = { least: givenUp(fair.bound, unrestricted.best), most: givenUp(fair.best, unrestricted.bound) };
  return { unrestricted, fair, price };
}

export const priceOfFairness = defineMethod({
  name: 'price-of-fairness',
  title: 'Price of fairness',
  summary: 'How much revenue a promise of first come, first served gives up, even with perfect knowledge of demand.',
  source: 'Cardonha and Raghunathan 2024, sections 4.1, 5.1 and 6.1',
  purpose: 'analysis',
  appliesTo: ['departure'],
  options: z.strictObject({
    runs: z.int().min(1).max(1000).default(3).describe('How many sales periods to draw from the forecast'),
    seconds: timeLimit,
    cuts: z.boolean().default(true).describe('Add the inequalities that tighten the bound on fair revenue'),
  }),
  check(problem) {
    checkSampling(problem);
    const connection = problem.products.find(({ needs }) => needs?.length !== 1);
    if (!connection) return;
    throw new InputError(
      'method',
      `"${connection.name}" takes several trains; compare "first-come" in a what-if instead`,
    );
  },
  solve(problem, { runs, seconds, cuts }, { seed, progress, stopped }) {
    const sample = requestSampler(problem.demand);
    const nextLimits = shareLimits({ seconds, stopped });
    const results = range(0, runs).map((run) => {
      const random = new Random(seed, run);
      const sales: Sale[] = [];
      sample(random, 0, (_, product) => {
        const sale = problem.products[product];
        if (!sale.cancellation || random.uniform() >= sale.cancellation) sales.push(sale);
      });
      progress?.(run / runs);
      return fairnessOf(problem, sales, { ...(nextLimits(1 / (runs - run)) ?? { nodes: 0 }), cuts });
    });
    const mean = (side: 'unrestricted' | 'fair') =>
      total(
        results.map((result) => result[side]),
        1 / runs,
      );
    const fairness = compare(mean('unrestricted'), mean('fair'));
    return { bound: fairness.fair.bound, details: { ...fairness } };
  },
});
