import { z } from 'zod';
import { roomIn } from '../capacity.js';
import { decideByBidPrices } from '../controls/bid-prices.js';
import type { Controls } from '../controls/decide.js';
import { fluidPlanner, type FluidSolution } from '../fluid/fluid-lp.js';
import { keptDemand } from '../kept-demand.js';
import { defineMethod, EVERY_KIND, type Policy } from '../method.js';
import { everyRequest, PAPER } from './family.js';

const onCounts = { purpose: 'network', appliesTo: EVERY_KIND, options: z.strictObject({}) } as const;

export const bpcA = defineMethod({
  ...onCounts,
  name: 'bpc-a',
  title: 'Bid prices at every request',
  summary: 'Prices each leg or night afresh for every request, from head counts. For places named after sales close.',
  source: `${PAPER}, Algorithm 5`,
  policy: reSolving(({ prices }) => ({ kind: 'bid-prices', prices })),
});

export const rdpA = defineMethod({
  ...onCounts,
  name: 'rdp-a',
  title: 'Re-solved sales plan',
  summary:
    'Plans the sales still to come at every request, from head counts, and sells if the plan serves at least half ' +
    'of such requests. For places named after sales close, when the forecast is good.',
  source: `${PAPER}, Algorithm 6`,
  policy: reSolving(({ sales, prices }, demand, covers) => ({
    kind: 'acceptance',
    probabilities: sales.map((sold, product) =>
      Number(demand[product] > 0 ? sold >= demand[product] / 2 - 1e-6 : covers(product)),
    ),
    prices,
  })),
});

function reSolving(
  controlsOf: (solution: FluidSolution, demand: Float64Array, covers: (product: number) => boolean) => Controls,
): Policy {
  return {
    ...everyRequest,
    planner: (problem) =>
      fluidPlanner(problem, (lp, situation) => {
        const demand = keptDemand(problem, situation);
        const solution = lp.solve(roomIn(situation), demand);
        return controlsOf(solution, demand, (product) => decideByBidPrices(solution, problem.products[product]).accept);
      }),
  };
}
