import { z } from 'zod';
import type { Entry } from '#libs/solver/programme';
import { capacitiesOf, roomIn } from '../capacity.js';
import { tablesByTime } from '../controls/best-offer.js';
import { horizonOf } from '../demand.js';
import { defineMethod } from '../method.js';
import type { Problem, Use } from '../problem.js';
import { unitsOn } from '../sale.js';
import { evenSolves, solvesOption } from '../schedule.js';
import { ChoiceLp } from './choice-lp.js';
import { CHOICE_METHOD, refuse } from './family.js';
import { resourcesOf } from './markets.js';
import { addOddsRow, addSalesVariables, countSalesRows, type SalesCuts } from './sales-variables.js';
import { cutsOption } from './sblp.js';
import { type Stage, stagesOf, stagesOption, stageTimes } from './stages.js';
import { affineControls, type AffineSolution, affineSolution, Staircase } from './staircase.js';

const MOST_ROWS = 40_000;

export const weakAffine = defineMethod({
  ...CHOICE_METHOD,
  name: 'weak-affine',
  title: 'Prices that fall towards departure',
  summary:
    'Plans a price for each leg or night that falls as time runs out, and shows the best offer at those prices. ' +
    'For logit customers; it gains most when few places are left.',
  source: 'Kunnumkal and Talluri 2019 (Transportation Science), sections 4 and 5',
  options: z.strictObject({
    cuts: cutsOption('none'),
    stages: stagesOption(40),
    solves: solvesOption(5),
    flatUntil: z
      .number()
      .min(0)
      .max(1)
      .default(0)
      .describe('The share of the sales period in which the quicker, flat prices of planned offers are used instead'),
  }),
  check(problem, { cuts, stages }) {
    const perStage = countSalesRows(problem, 'weak-affine', cuts) + 2 * problem.resources.length;
    const rows = perStage * stageTimes(problem, 0, stages).length;
    if (rows > MOST_ROWS) refuse('weak-affine', `handles ${MOST_ROWS} rows, and ${stages} stages need ${rows}`, 'sblp');
  },
  solve(problem, { cuts, stages: count }) {
    const stages = stagesOf(problem, 0, count);
    return affineSolution(stages, solveWeakAffine(problem, stages, capacitiesOf(problem), cuts));
  },
  policy: {
    schedule: evenSolves,
    planner: (problem, { cuts, stages: count, flatUntil }, context) => ({
      plan(situation) {
        const [time, room] = [situation.time, roomIn(situation)];
        if (time < flatUntil * horizonOf(problem.demand)) {
          using lp = new ChoiceLp(problem, context);
          return { kind: 'best-offer', tables: tablesByTime([], [lp.solve(time, room).prices]) };
        }
        const stages = stagesOf(problem, time, count);
        return affineControls(stages, solveWeakAffine(problem, stages, room, cuts));
      },
    }),
  },
});

/** The programme dswAR of Kunnumkal and Talluri 2019, section 5.1. */
function solveWeakAffine(
  problem: Problem,
  stages: readonly Stage[],
  capacity: ArrayLike<number>,
  cuts: SalesCuts,
): AffineSolution {
  using staircase = new Staircase(stages, capacity);
  const { programme } = staircase;
  stages.forEach(({ crowds }, stage) => {
    const interested = new Float64Array(capacity.length);
    for (const { cohort, shoppers } of crowds) {
      for (const { segment, share } of cohort.mixture.members) {
        for (const resource of resourcesOf(problem, segment.products)) interested[resource] += shoppers * share;
      }
    }
    const offering = (resource: number, count: number): Entry => [
      staircase.offerRow(stage, resource),
      count / interested[resource],
    ];
    const entriesOf = ({ resource, units }: Use, count: number): Entry[] => [
      [staircase.useRow(stage, resource), units * count],
      offering(resource, count),
    ];
    for (const { cohort, shoppers } of crowds) {
      for (const variables of addSalesVariables(
        programme,
        problem,
        { mixture: cohort.mixture, shoppers },
        entriesOf,
        cuts,
      )) {
        const { products } = variables.segment;
        for (const resource of resourcesOf(problem, products)) {
          // The paper's x_0 - rho: those who leave while the resource is on offer.
          const leaving = programme.addColumn({ entries: [offering(resource, shoppers * variables.share)] });
          products.forEach((product, at) => {
            if (unitsOn(problem.products[product], resource)) addOddsRow(programme, variables, at, leaving);
          });
        }
      }
    }
  });
  const { objective, duals } = programme.solve();
  return { bound: objective, prices: staircase.pricesOf(duals) };
}
