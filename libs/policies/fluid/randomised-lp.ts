import { z } from 'zod';
import { Random } from '#libs/common/random';
import { estimate } from '#libs/common/statistics';
import { capacitiesOf, roomIn } from '../capacity.js';
import { type Context, defineMethod, EVERY_KIND, type Solution } from '../method.js';
import type { Problem } from '../problem.js';
import { countSampler } from '../request-sampler.js';
import { evenSolves, solvesOption } from '../schedule.js';
import { choiceCaveat, FluidLp, fluidPlanner } from './fluid-lp.js';

const samplesOption = (usual: number) =>
  z.int().min(1).max(1_000_000).default(usual).describe('How many draws of demand to average over');

export const randomisedLp = defineMethod({
  name: 'randomised-lp',
  title: 'Randomised linear-programme bid prices',
  summary: 'As "dlp", but averages the prices over draws of demand, and so allows for its spread.',
  source: 'Talluri and van Ryzin 1999, as run in Topaloglu 2009, section 6.1',
  purpose: 'network',
  appliesTo: EVERY_KIND,
  options: z.strictObject({ samples: samplesOption(50), solves: solvesOption(5) }),
  solve: (problem, options, context) => sampledBound(problem, options, context),
  policy: {
    schedule: evenSolves,
    planner: (problem, { samples }, { seed }) =>
      fluidPlanner(problem, (lp, situation) => {
        const draw = countSampler(problem.demand, situation.time, new Random(seed));
        return { kind: 'bid-prices', prices: average(lp, roomIn(situation), draw, samples).prices };
      }),
  },
});

export const hindsight = defineMethod({
  name: 'hindsight',
  title: 'Hindsight bound',
  summary: 'What a seller who knew every request in advance would earn on average. Estimated by sampling.',
  source: 'Bumpensanti and Wang 2020, eq. 3',
  purpose: 'bound',
  appliesTo: EVERY_KIND,
  options: z.strictObject({ samples: samplesOption(10_000) }),
  solve: sampledBound,
});

function sampledBound(problem: Problem, { samples }: { samples: number }, context: Context): Solution {
  using lp = new FluidLp(problem);
  const draw = countSampler(problem.demand, 0, new Random(context.seed));
  const { revenues, prices } = average(lp, capacitiesOf(problem), draw, samples, context);
  const { mean, standardError } = estimate(revenues);
  return {
    bound: mean,
    details: { standardError, samples: revenues.length, bidPrices: [...prices], ...choiceCaveat(problem) },
  };
}

function average(
  lp: FluidLp,
  capacity: ArrayLike<number>,
  draw: () => Float64Array,
  samples: number,
  { progress, stopped }: Omit<Context, 'seed'> = {},
) {
  const revenues: number[] = [];
  const totals = new Float64Array(capacity.length);
  do {
    const { revenue, prices } = lp.solve(capacity, draw());
    revenues.push(revenue);
    prices.forEach((price, resource) => (totals[resource] += price));
    progress?.(revenues.length / samples, 'Sampling demand');
  } while (revenues.length < samples && !stopped?.());
  return { revenues, prices: totals.map((total) => total / revenues.length) };
}
