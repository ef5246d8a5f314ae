import { z } from 'zod';
import { sumBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { wholeReleases } from '../capacity.js';
import { leastWork, solveLeg } from '../leg/leg-dp.js';
import { legOf } from '../leg/leg.js';
import { defineMethod, EVERY_KIND } from '../method.js';
import type { Problem } from '../problem.js';
import { prorated } from './outlook.js';

const MOST_WORK = 1e10;

function solveLegs(problem: Problem, from: number) {
  return prorated(problem).map((claims, resource) => {
    const rewarded = claims.map(({ product, units, value }) => ({ product, units, reward: units * value }));
    return solveLeg(problem.demand, rewarded, problem.resources[resource].capacity, from);
  });
}

export const singleLegDp = defineMethod({
  name: 'single-leg-dp',
  title: 'Single-leg dynamic programme',
  summary:
    'The best possible policy for one leg, night or show. On a network it splits each fare evenly between its legs.',
  source: 'Lee and Hersh 1993; Bertsimas and de Boer 2005, section 4.3',
  purpose: 'limits',
  appliesTo: EVERY_KIND,
  options: z.strictObject({}),
  check(problem) {
    const { resources, demand } = problem;
    const work = sumBy(prorated(problem).entries(), ([at, claims]) =>
      leastWork(legOf(demand, claims), resources[at].capacity),
    );
    if (work > MOST_WORK || resources.some(({ capacity }) => capacity > 1e6)) {
      throw new InputError('method', 'the problem is too large for a dynamic programme; "emsr-b" fits it');
    }
  },
  solve: (problem) => ({ bound: sumBy(solveLegs(problem, 0), ({ values }) => values[values.length - 1]) }),
  policy: {
    planner: (problem) => ({
      plan: ({ time, releases }) => ({
        kind: 'bid-price-tables',
        tables: solveLegs(problem, time).map(({ table }) => table),
        releases: wholeReleases({ releases }),
      }),
    }),
  },
});
