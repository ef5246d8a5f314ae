import { z } from 'zod';
import { Programme, shadowPrices } from '#libs/solver/programme';
import { capacitiesOf, roomIn } from '../capacity.js';
import { tablesByTime } from '../controls/best-offer.js';
import { defineMethod } from '../method.js';
import type { Problem } from '../problem.js';
import { evenSolves, solvesOption } from '../schedule.js';
import { CHOICE_METHOD, refuse } from './family.js';
import { marketsOf } from './markets.js';
import { addSalesVariables, countSalesRows, type SalesCuts } from './sales-variables.js';

const MOST_ROWS = 100_000;

export function cutsOption(usual: SalesCuts) {
  return z
    .enum(['none', 'printed', 'linked'])
    .default(usual)
    .describe('Cuts that make overlapping customer types agree: as published, or a tighter form');
}

export const sblp = defineMethod({
  ...CHOICE_METHOD,
  name: 'sblp',
  title: 'Prices from planned sales',
  summary:
    'Prices each leg or night from one small programme of sales to each type of customer, and shows the best offer at ' +
    'those prices. The quickest method for logit customers.',
  source: 'Kunnumkal and Talluri 2019 (Transportation Science), sections 2.4 and 5.2',
  options: z.strictObject({ cuts: cutsOption('none'), solves: solvesOption(5) }),
  check(problem, { cuts }) {
    const rows = countSalesRows(problem, 'sblp', cuts);
    if (rows > MOST_ROWS) refuse('sblp', `handles ${MOST_ROWS} rows, and this problem needs ${rows}`);
  },
  solve(problem, { cuts }) {
    const { bound, prices } = solveSalesLp(problem, 0, capacitiesOf(problem), cuts);
    return { bound, details: { bidPrices: [...prices] } };
  },
  policy: {
    schedule: evenSolves,
    planner: (problem, { cuts }) => ({
      plan: (situation) => ({
        kind: 'best-offer',
        tables: tablesByTime([], [solveSalesLp(problem, situation.time, roomIn(situation), cuts).prices]),
      }),
    }),
  },
});

function solveSalesLp(problem: Problem, time: number, capacity: ArrayLike<number>, cuts: SalesCuts) {
  using programme = new Programme('maximise');
  programme.addLimits(capacity);
  for (const cohort of marketsOf(problem).cohorts) {
    const crowd = { mixture: cohort.mixture, shoppers: cohort.shoppers(time) };
    if (crowd.shoppers > 0)
      addSalesVariables(programme, problem, crowd, (use, count) => [[use.resource, use.units * count]], cuts);
  }
  const { objective, duals } = programme.solve();
  return { bound: objective, prices: shadowPrices(duals, capacity.length) };
}
