import { z } from 'zod';
import { sumBy } from '#libs/common/arrays';
import type { Entry } from '#libs/solver/programme';
import { capacitiesOf, roomIn } from '../capacity.js';
import { type Context, defineMethod } from '../method.js';
import type { Problem } from '../problem.js';
import { unitsOn } from '../sale.js';
import { evenSolves, solvesOption } from '../schedule.js';
import { bestOffer } from './assortment.js';
import { checkChoice, CHOICE_METHOD, MOST_LISTED, refuse } from './family.js';
import { marginsAt, yieldOf } from './margins.js';
import { marketsOf, resourcesOf } from './markets.js';
import type { Offered } from './model.js';
import { type Stage, stagesOf, stagesOption, stageTimes } from './stages.js';
import { affineControls, type AffineSolution, affineSolution, Staircase } from './staircase.js';

/** The search is over sets of resources, and each round repeats it for every stage. */
const MOST = { resources: 12, products: 200, stages: 250, rounds: 300 };
const GAP = 1e-7;

export const choiceAffine = defineMethod({
  ...CHOICE_METHOD,
  name: 'choice-affine',
  title: 'Prices that fall towards departure, by full search',
  summary:
    'The best prices that depend on time alone, under any choice model. A little tighter than the weak form, ' +
    'but only for small networks.',
  source: 'Kunnumkal and Talluri 2019 (Transportation Science), sections 2.5 and 3',
  options: z.strictObject({ stages: stagesOption(20), solves: solvesOption(5) }),
  check(problem, { stages }) {
    checkChoice(problem);
    const markets = marketsOf(problem).all;
    const sizes = [
      ['resources', problem.resources.length, MOST.resources],
      ['products in demand', sumBy(markets, ({ products }) => products.length), MOST.products],
      [
        'products in one market',
        markets.reduce((most, { products }) => Math.max(most, products.length), 0),
        MOST_LISTED,
      ],
      ['stages', stageTimes(problem, 0, stages).length - 1, MOST.stages],
    ] as const;
    for (const [what, count, most] of sizes) {
      if (count > most) refuse('choice-affine', `handles ${most} ${what}, and this problem has ${count}`);
    }
  },
  solve(problem, { stages: count }, context) {
    const stages = stagesOf(problem, 0, count);
    return affineSolution(stages, solveAffine(problem, stages, capacitiesOf(problem), context));
  },
  policy: {
    schedule: evenSolves,
    planner: (problem, { stages: count }, context) => ({
      plan(situation) {
        const [time, room] = [situation.time, roomIn(situation)];
        const stages = stagesOf(problem, time, count);
        return affineControls(stages, solveAffine(problem, stages, room, context));
      },
    }),
  },
});

/** The dual of the reduced affine programme, by column generation. A column is an offer to the whole network. */
function solveAffine(
  problem: Problem,
  stages: readonly Stage[],
  capacity: ArrayLike<number>,
  { stopped }: Context,
): AffineSolution {
  using staircase = new Staircase(stages, capacity);
  const { programme } = staircase;
  const timeRows = stages.map(() => programme.addRow({ upper: 1 }));
  const addOffer = (stage: number, offers: readonly Offered[]) => {
    const { crowds } = stages[stage];
    const products = crowds.flatMap(({ cohort }) => cohort.mixture.products);
    const sales = crowds.flatMap(({ cohort, shoppers }, at) =>
      Array.from(cohort.mixture.sales(offers[at]), (share) => share * shoppers),
    );
    const offered = offers.flat();
    const open = products.filter((_, at) => offered[at]);
    const { revenue, use } = yieldOf(problem, products, sales);
    const entries = [
      ...use.map(([resource, units]): Entry => [staircase.useRow(stage, resource), units]),
      ...resourcesOf(problem, open).map((resource): Entry => [staircase.offerRow(stage, resource), 1]),
    ];
    programme.addColumn({ cost: revenue, entries: [...entries, [timeRows[stage], 1]] });
  };

  let bound = Infinity;
  for (let round = 1; ; round++) {
    const { objective, duals } = programme.solve();
    const prices = staircase.pricesOf(duals);
    let gain = 0;
    stages.forEach((stage, at) => {
      const charges = duals.subarray(staircase.offerRow(at, 0), staircase.offerRow(at + 1, 0));
      const { offers, value } = bestChargedOffer(problem, stage, prices[at], charges, duals[timeRows[at]]);
      gain += value - duals[timeRows[at]];
      if (offers) addOffer(at, offers);
    });
    bound = Math.min(bound, objective + gain);
    if (gain <= GAP * objective || round >= MOST.rounds || stopped?.()) return { bound, prices };
  }
}

/**
 * The best offer, if it beats `least`, when having a resource on offer at all carries a charge. That ties the markets
 * together, so the search branches on whether to pay each charge; those still undecided are free, which bounds it.
 */
function bestChargedOffer(
  problem: Problem,
  { crowds }: Stage,
  prices: Float64Array,
  charges: Float64Array,
  least: number,
) {
  let best: { offers?: Offered[]; value: number } = { value: least };
  const charged = [...charges.keys()].filter((at) => charges[at] > 1e-12).sort((a, b) => charges[b] - charges[a]);
  const offerTo = (crowd: number, margins: readonly number[]) => {
    const { offered, value } = bestOffer(crowds[crowd].cohort.mixture, margins, Infinity);
    return { margins, offered, value: value * crowds[crowd].shoppers };
  };
  const explore = (depth: number, paid: number, offers: readonly ReturnType<typeof offerTo>[]) => {
    const value = sumBy(offers, (offer) => offer.value) - paid;
    if (value <= best.value + 1e-9) return;
    if (depth === charged.length) {
      best = { offers: offers.map(({ offered }) => offered), value };
      return;
    }
    const resource = charged[depth];
    explore(depth + 1, paid + charges[resource], offers);
    const without = offers.map((offer, crowd) => {
      const uses = crowds[crowd].cohort.mixture.products.map((product) => unitsOn(problem.products[product], resource));
      const margins = offer.margins.map((margin, at) => (uses[at] ? -Infinity : margin));
      return uses.some(Boolean) ? offerTo(crowd, margins) : offer;
    });
    explore(depth + 1, paid, without);
  };
  const free = crowds.map(({ cohort }, crowd) => offerTo(crowd, marginsAt(problem, cohort.mixture.products, prices)));
  explore(0, 0, free);
  return best;
}
