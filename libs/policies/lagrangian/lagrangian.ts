import { z } from 'zod';
import { range, sumBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { capacitiesOf, roomIn } from '../capacity.js';
import type { BidPriceTables } from '../controls/bid-price-tables.js';
import { expectedDemand, horizonOf } from '../demand.js';
import { choiceCaveat } from '../fluid/fluid-lp.js';
import { LegDp, type LegSolution } from '../leg/leg-dp.js';
import { type Context, defineMethod, EVERY_KIND, type Method, type Planner, type Solution } from '../method.js';
import { DemandClock, scheduleAt } from '../periods.js';
import type { Demand, Problem } from '../problem.js';
import { fareSplitDescent, subgradientDescent } from './descents.js';
import { Relaxation } from './relaxation.js';
import { type Descent, Search } from './search.js';

/** Spent on finer steps through calendar demand, over all legs. */
const TABLE_WORK = 2e7;
/** About a minute and half a gigabyte. */
const MOST_WORK = 1e10;
const MOST_SHARES = 6e6;

const rounds = (usual: number) =>
  z.int().min(1).max(100_000).default(usual).describe('The most rounds of the search for how to share fares');

const solves = z
  .int()
  .min(0)
  .max(1000)
  .default(0)
  .describe('How many times to plan, evenly spaced in demand; 0 means 8 in calendar time, and once over periods');

export const lagrangian = defineMethod({
  name: 'lagrangian',
  title: 'Lagrangian bid prices',
  summary:
    'Prices every leg or night for each time and number of places left, so prices follow sales between plans. ' +
    'A strong choice wherever long and short trips compete.',
  source: 'Topaloglu 2009, sections 3 to 5; Shao 2025',
  options: z.strictObject({ rounds: rounds(40), solves }),
  ...byDescent((options: { rounds: number; solves: number }) => fareSplitDescent(options.rounds)),
});

export const lagrangianSubgradient = defineMethod({
  name: 'lagrangian-subgradient',
  title: 'Lagrangian bid prices by subgradient',
  summary: 'The same prices as "lagrangian", found by the published search. Far slower, and for a looser bound.',
  source: 'Shao 2025, Algorithm 4',
  options: z.strictObject({
    rounds: rounds(10_000),
    solves,
    step: z.number().positive().max(1e9).default(100).describe('The size of the first step, in the units of fares'),
  }),
  ...byDescent((options: { rounds: number; solves: number; step: number }) =>
    subgradientDescent(options.rounds, options.step),
  ),
});

function byDescent<Options extends { solves: number }>(descentOf: (options: Options) => Descent) {
  return {
    purpose: 'network',
    appliesTo: EVERY_KIND,
    check: checkSize,
    solve: (problem, options, context) => solve(problem, descentOf(options), context),
    policy: {
      schedule: ({ demand }, options) => schedule(demand, options.solves || (demand.arrivals === 'poisson' ? 8 : 1)),
      planner: (problem, options, context) => planner(problem, descentOf(options), context),
    },
  } satisfies Partial<Method<Options>>;
}

function checkSize({ resources, products, demand }: Problem): void {
  const refuse = (reason: string) => new InputError('method', `the problem is too large: ${reason}; "irt" fits it`);
  const shares = sumBy(demand.phases, ({ rates }) =>
    rates.reduce((count, rate, product) => (rate > 0 ? count + products[product].uses.length : count), 0),
  );
  if (shares > MOST_SHARES) throw refuse(`it has ${shares} multipliers, and the limit is ${MOST_SHARES}`);

  const steps = resources.map(() => (demand.arrivals === 'periods' ? horizonOf(demand) : 1));
  const sizes = resources.map(() => new Set([1]));
  expectedDemand(demand, 0).forEach((requests, product) => {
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

function schedule(demand: Demand, plans: number): number[] {
  const clock = new DemandClock(demand);
  return scheduleAt(
    demand,
    range(1, plans).map((plan) => clock.timeWhen(clock.toCome(0) * (1 - plan / plans))),
  );
}

function solve(problem: Problem, descent: Descent, context: Context): Solution {
  const relaxation = new Relaxation(problem);
  const capacities = capacitiesOf(problem);
  const search = new Search(relaxation, 0, capacities);
  const shares = search.descend(relaxation.equalShares(), descent, context);
  const values = solveLegs(relaxation, shares, 0).map((leg) => leg.values);
  return {
    bound: sumBy(values, (row) => row[row.length - 1]) + relaxation.unshared(shares, search.requests),
    details: {
      bidPrices: values.map((row) => (row.length > 1 ? row[row.length - 1] - row[row.length - 2] : 0)),
      ...choiceCaveat(problem),
    },
  };
}

function planner(problem: Problem, descent: Descent, context: Context): Planner {
  const relaxation = new Relaxation(problem);
  return {
    plan(situation): BidPriceTables {
      const search = new Search(relaxation, situation.time, roomIn(situation));
      const shares = search.descend(relaxation.equalShares(), descent, context);
      return {
        kind: 'bid-price-tables',
        tables: solveLegs(relaxation, shares, situation.time).map((leg) => leg.table),
        ...(situation.releases && { releases: Int32Array.from(situation.releases, Math.round) }),
      };
    },
  };
}

/** Up to full capacity, and not to what is left now, since a cancellation may raise that again. */
function solveLegs(relaxation: Relaxation, shares: Float64Array, time: number): LegSolution[] {
  const work = TABLE_WORK / relaxation.legs.length;
  return relaxation.legs.map((leg, resource) =>
    new LegDp(leg, relaxation.problem.resources[resource].capacity, time, work).tabulate(
      relaxation.ofLeg(shares, resource),
    ),
  );
}
