import { z } from 'zod';
import { range } from '#libs/common/arrays';
import { expectedDemand, horizonOf } from '../demand.js';
import { defineMethod, EVERY_KIND } from '../method.js';
import { FluidLp } from './fluid-lp.js';

export const dlp = defineMethod({
  name: 'dlp',
  title: 'Linear-programme bid prices',
  summary: 'Prices each leg or night from mean demand, and sells when the fare covers those prices. Quick and plain.',
  source: 'Topaloglu 2009, section 6.1',
  purpose: 'network',
  appliesTo: EVERY_KIND,
  options: z.strictObject({
    solves: z.int().min(1).max(1000).default(5).describe('How many times to plan, evenly spaced over the sales period'),
  }),
  solve(problem) {
    using lp = new FluidLp(problem);
    const capacity = problem.resources.map((resource) => resource.capacity);
    const { revenue, sales, prices } = lp.solve(capacity, expectedDemand(problem.demand, 0));
    return { bound: revenue, details: { sales: [...sales], bidPrices: [...prices] } };
  },
  policy: {
    schedule: ({ demand }, { solves }) => range(1, solves).map((solve) => (solve * horizonOf(demand)) / solves),
    planner(problem) {
      const lp = new FluidLp(problem);
      return {
        plan: ({ time, remaining }) => ({
          kind: 'bid-prices',
          prices: lp.solve(remaining, expectedDemand(problem.demand, time)).prices,
        }),
        [Symbol.dispose]: () => lp[Symbol.dispose](),
      };
    },
  },
});
