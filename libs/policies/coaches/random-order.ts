import { z } from 'zod';
import { groupBy, sum, sumBy } from '#libs/common/arrays';
import { capacitiesOf } from '../capacity.js';
import { requestsToCome } from '../demand.js';
import { FluidLp } from '../fluid/fluid-lp.js';
import { defineMethod, type Planner, type Situation } from '../method.js';
import type { Problem, Sale } from '../problem.js';
import { checkPlaces } from './checks.js';
import { largestParty } from './fits.js';

/**
 * The share of requests that is only watched, when the largest party takes `delta` of a coach (Cardonha and Raghunathan
 * 2024, Theorem 1).
 */
export function watchedShare(delta: number): number {
  return 1 / (2 - delta);
}

/** The share of hindsight that Theorem 1 claims. Its proof rests on a remark that fails with several legs. */
export function competitiveRatio(delta: number): number {
  return 1 - Math.log(2 - delta) / (1 - delta);
}

/** The chance to accept a product, when the LP sells `sales` of the `demand` on its itinerary, in places. */
type Chance = (lp: { sales: number; demand: number; size: number }, product: number, situation: Situation) => number;

const sizeOf = ({ uses }: Sale) => uses[0]?.units ?? 1;

/**
 * Refuses the first requests, and then solves the LP of all those seen so far at full capacity. Parties that pay the
 * same for each member on the same legs tie in that LP, so they are one column.
 */
function watchingPlanner(problem: Problem, chance: Chance): Planner {
  const { resources, products, demand, inventories = [] } = problem;
  const perPlace = products.map((sale) => ({
    fare: sale.fare / sizeOf(sale),
    uses: sale.uses.map(({ resource, units }) => ({ resource, units: units / sizeOf(sale) })),
  }));
  const itineraries = [...groupBy(products.keys(), (product) => JSON.stringify(perPlace[product])).values()];
  const lp = new FluidLp({ resources, products: itineraries.map(([product]) => perPlace[product]) });
  const capacity = capacitiesOf(problem);
  const largestCoach = Math.max(...inventories.flatMap(({ sections }) => sections.map(({ size }) => size)));
  const watched = watchedShare(Math.min(1, largestParty(problem) / largestCoach)) * requestsToCome(demand);
  return {
    plan(situation) {
      const { request, asked = [] } = situation;
      const product = request?.product;
      const probabilities = new Float64Array(products.length);
      if (product !== undefined && sum(Array.from(asked)) > watched) {
        const seen = itineraries.map((alike) => sumBy(alike, (other) => asked[other] * sizeOf(products[other])));
        const own = itineraries.findIndex((alike) => alike.includes(product));
        const sales = lp.solve(capacity, seen).sales[own];
        const share = chance({ sales, demand: seen[own], size: sizeOf(products[product]) }, product, situation);
        probabilities[product] = share > 0 ? Math.min(1, share) : 0;
      }
      return { kind: 'acceptance', probabilities, prices: new Float64Array(resources.length) };
    },
    [Symbol.dispose]: () => lp[Symbol.dispose](),
  };
}

export const randomOrder = defineMethod({
  name: 'random-order',
  title: 'Watch, then sample (ROM)',
  summary: 'Refuses the first half of all requests to learn the demand. A yardstick for selling without a forecast.',
  source: 'Cardonha and Raghunathan 2024, Algorithm 1',
  purpose: 'seating',
  appliesTo: ['departure'],
  options: z.strictObject({
    ties: z
      .enum(['shared', 'earliest'])
      .default('shared')
      .describe('Whether like requests share the places that the LP gives them, or the earliest get them'),
  }),
  check: checkPlaces,
  policy: {
    perRequest: true,
    benchmarkOnly: true,
    planner: (problem, { ties }) =>
      watchingPlanner(problem, ({ sales, demand, size }) =>
        ties === 'shared' ? sales / demand : (sales - (demand - size)) / size,
      ),
  },
});

export const adaptiveRandomOrder = defineMethod({
  name: 'adaptive-random-order',
  title: 'Watch, then catch up (AdaptiveROM)',
  summary: 'Refuses the first half of all requests, then sells until each product has its share. Also a yardstick.',
  source: 'Cardonha and Raghunathan 2024, section 6.2',
  purpose: 'seating',
  appliesTo: ['departure'],
  options: z.strictObject({}),
  check: checkPlaces,
  policy: {
    perRequest: true,
    benchmarkOnly: true,
    planner: (problem) =>
      watchingPlanner(
        problem,
        ({ sales, demand }, product, { asked = [], sold }) => (asked[product] * sales) / demand - sold[product],
      ),
  },
});
