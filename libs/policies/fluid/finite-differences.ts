import { z } from 'zod';
import { groupBy, range } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { Random } from '#libs/common/random';
import { roomIn } from '../capacity.js';
import type { Acceptance } from '../controls/acceptance.js';
import { againstBidPrice } from '../controls/bid-prices.js';
import { expectedDemand } from '../demand.js';
import { defineMethod, EVERY_KIND } from '../method.js';
import type { Product, Use } from '../problem.js';
import { countSampler } from '../request-sampler.js';
import { costAt, fitsIn } from '../sale.js';
import { evenSolves, solvesOption } from '../schedule.js';
import { type FluidLp, fluidPlanner } from './fluid-lp.js';

/** Programmes solved times their columns: about a minute. */
const MOST_WORK = 1e8;

export const finiteDifferences = defineMethod({
  name: 'finite-differences',
  title: 'Finite differences',
  summary:
    'Charges each trip what the linear programme loses without its places. Sounder than "dlp" for parties and ' +
    'nearly full legs, and slower.',
  source: 'Bertsimas and Popescu 2003, as run in Topaloglu 2009, section 6.1 (DFD and RFD)',
  purpose: 'network',
  appliesTo: EVERY_KIND,
  options: z.strictObject({
    samples: z.int().min(0).max(1000).default(0).describe('How many draws of demand to average over; 0 uses the mean'),
    solves: solvesOption(5),
  }),
  check({ products }, { samples }) {
    const programmes = tripsOf(products).length * Math.max(1, samples);
    if (programmes * products.length <= MOST_WORK) return;
    throw new InputError('method', `each plan would solve ${programmes} large programmes; "randomised-lp" fits`);
  },
  policy: {
    schedule: evenSolves,
    planner(problem, { samples }, { seed }) {
      const trips = tripsOf(problem.products);
      return fluidPlanner(problem, (lp, situation) => {
        const demands = samples
          ? range(0, samples).map(countSampler(problem.demand, situation.time, new Random(seed)))
          : [expectedDemand(problem.demand, situation.time)];
        return openProducts(lp, problem.products, trips, roomIn(situation), demands);
      });
    },
  },
});

/** Products that take the same units, and so displace the same revenue. */
function tripsOf(products: readonly Product[]): number[][] {
  const keyOf = (product: number) => products[product].uses.map(({ resource, units }) => [resource, units]).join(' ');
  return [...groupBy(products.keys(), keyOf).values()];
}

function openProducts(
  lp: FluidLp,
  products: readonly Product[],
  trips: readonly (readonly number[])[],
  room: ArrayLike<number>,
  demands: readonly Float64Array[],
): Acceptance {
  const losses = new Float64Array(trips.length);
  const prices = new Float64Array(room.length);
  for (const demand of demands) {
    const whole = lp.solve(room, demand);
    whole.prices.forEach((price, resource) => (prices[resource] += price / demands.length));
    trips.forEach(([product], trip) => {
      const sale = products[product];
      // A trip that does not fit now may fit after a cancellation, and must then cover its prices.
      const loss = fitsIn(sale, room)
        ? whole.revenue - lp.solve(without(room, sale.uses), demand).revenue
        : costAt(sale, whole.prices);
      losses[trip] += loss / demands.length;
    });
  }
  const probabilities = new Float64Array(products.length);
  trips.forEach((alike, trip) => {
    for (const product of alike)
      probabilities[product] = Number(againstBidPrice(products[product].fare, losses[trip]).accept);
  });
  return { kind: 'acceptance', probabilities, prices };
}

function without(room: ArrayLike<number>, uses: readonly Use[]): Float64Array {
  const left = Float64Array.from(room);
  for (const { resource, units } of uses) left[resource] -= units;
  return left;
}
