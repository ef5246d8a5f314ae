import { z } from 'zod';
import { sum, sumBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { expectedDemand, horizonOf, requestsToCome } from '../demand.js';
import { defineMethod, EVERY_KIND, type Method } from '../method.js';
import type { Demand, Problem } from '../problem.js';
import { evenSchedule } from '../schedule.js';
import { fareSplitDescent, subgradientDescent } from './descents.js';
import { lagrangianBound, planTables } from './plan-tables.js';
import { Relaxation } from './relaxation.js';
import type { Descent } from './search.js';

/** About a minute and half a gigabyte. */
const MOST_WORK = 1e10;
const MOST_SHARES = 4e6;

const optionsWith = (rounds: number, rehearsals: number) =>
  z.strictObject({
    rounds: z
      .int()
      .min(1)
      .max(100_000)
      .default(rounds)
      .describe('The most rounds of the search for how to share fares'),
    rehearsals: z
      .int()
      .min(0)
      .max(20)
      .default(rehearsals)
      .describe('How many times to revise prices on sampled demand'),
    solves: z
      .int()
      .min(0)
      .max(1000)
      .default(0)
      .describe('How many times to plan. With 0, once, or 8 times if over 500 requests are expected'),
  });

export const lagrangian = defineMethod({
  name: 'lagrangian',
  title: 'Lagrangian bid prices',
  summary:
    'Prices every leg or night for each time and number of places left, so prices follow sales between plans. ' +
    'A strong choice wherever long and short trips compete.',
  source: 'Topaloglu 2009, sections 3 to 5; Shao 2025',
  ...byDescent(optionsWith(30, 2), ({ rounds }) => fareSplitDescent(rounds)),
});

export const lagrangianSubgradient = defineMethod({
  name: 'lagrangian-subgradient',
  title: 'Lagrangian bid prices by subgradient',
  summary: 'Bid prices by time and places left, exactly as published. "lagrangian" is far quicker, and earns more.',
  source: 'Shao 2025, Algorithm 4',
  ...byDescent(
    optionsWith(10_000, 0).extend({
      step: z.number().positive().max(1e9).default(100).describe('The size of the first step, in the units of fares'),
    }),
    ({ rounds, step }) => subgradientDescent(rounds, step),
  ),
});

function byDescent<Options extends { solves: number; rehearsals: number }>(
  options: z.ZodType<Options>,
  descentOf: (options: Options) => Descent,
) {
  return {
    purpose: 'network',
    appliesTo: EVERY_KIND,
    options,
    check: checkSize,
    solve: (problem, chosen, context) => lagrangianBound(new Relaxation(problem), descentOf(chosen), context),
    policy: {
      schedule: ({ demand }, { solves }) => evenSchedule(demand, solves || usualSolves(demand)),
      planner(problem, chosen, context) {
        const relaxation = new Relaxation(problem);
        return {
          plan: (situation) => planTables(relaxation, descentOf(chosen), chosen.rehearsals, situation, context),
        };
      },
    },
  } satisfies Partial<Method<Options>>;
}

/** On large legs prices barely move with the places left, so only a new plan brings legs that drift apart back in step. */
function usualSolves(demand: Demand): number {
  return requestsToCome(demand) > 500 ? 8 : 1;
}

function checkSize({ resources, products, demand }: Problem): void {
  const refuse = (reason: string) => new InputError('method', `the problem is too large: ${reason}; "irt" fits it`);
  const shares = sumBy(demand.phases, ({ rates }) =>
    rates.reduce((count, rate, product) => (rate > 0 ? count + products[product].uses.length : count), 0),
  );
  if (shares > MOST_SHARES) throw refuse(`it has ${shares} multipliers, and the limit is ${MOST_SHARES}`);
  if (demand.phases.length * resources.length > MOST_SHARES / 10) throw refuse('it has too many phases for its legs');

  const expected = expectedDemand(demand, 0);
  if (sum(expected) > 1e6) throw refuse('it expects over a million requests');

  const steps = resources.map(() => (demand.arrivals === 'periods' ? horizonOf(demand) : 1));
  const sizes = resources.map(() => new Set([1]));
  expected.forEach((requests, product) => {
    for (const { resource, units } of requests > 0 ? products[product].uses : []) {
      if (demand.arrivals === 'poisson') steps[resource] += 2 * requests;
      sizes[resource].add(units);
    }
  });
  const work = sumBy(resources.entries(), ([at, { capacity }]) => steps[at] * (capacity + 1) * sizes[at].size);
  if (work > MOST_WORK) throw refuse(`its tables need ${work.toExponential(0)} steps, and the limit is 1e+10`);
  const vast = resources.find(({ capacity }) => capacity > 1e6);
  if (vast) throw refuse(`"${vast.name}" has over a million units`);
}
