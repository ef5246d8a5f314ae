import { z } from 'zod';
import { sumBy } from '#libs/common/arrays';
import { capacitiesOf, roomIn } from '../capacity.js';
import type { OfferSets } from '../controls/offer-sets.js';
import { horizonOf } from '../demand.js';
import { type Context, defineMethod, type Situation } from '../method.js';
import type { Problem } from '../problem.js';
import { evenSolves, solvesOption } from '../schedule.js';
import { ChoiceLp } from './choice-lp.js';
import { checkClosing, type ClosingPlan, ClosingProgramme } from './closing-programme.js';
import { checkDecomposition, decompose } from './decompose.js';
import { CHOICE_METHOD } from './family.js';
import { type Market, marketsOf } from './markets.js';
import { upToSales } from './timetable.js';

const options = z.strictObject({
  hierarchy: z
    .enum(['best', 'fare', 'fare-per-resource'])
    .default('best')
    .describe('Which fares stay open longest: whichever earn most, the dearest, or the dearest for each leg or night'),
  control: z
    .enum(['closing-times', 'sales-limits', 'best-offer'])
    .default('closing-times')
    .describe('Close each fare at its time, or after its planned sales; or show the best offer by time and stock'),
  reopen: z.boolean().default(false).describe('Whether a later plan for the same forecast may reopen a closed fare'),
  nodes: z.int().min(0).max(1_000_000).default(200).describe('How far to search for the best hierarchy'),
  solves: solvesOption(10),
});

export const productClosing = defineMethod({
  ...CHOICE_METHOD,
  name: 'product-closing',
  title: 'Closing times',
  summary:
    'Gives each fare one time at which it closes, so that a fare which has gone does not come back. ' +
    'Easy to explain to customers, and suited to ranked lists of what they want.',
  source: 'Barbier, Anjos, Cirinei and Savard 2020, sections 4 and 5',
  options,
  check(problem, { control }) {
    checkClosing(problem);
    if (control === 'best-offer') checkDecomposition(problem, 'product-closing');
  },
  solve(problem, chosen, context) {
    using lp = new ChoiceLp(problem, context);
    const { plan, bound } = optimise(problem, lp, { time: 0, remaining: capacitiesOf(problem) }, [], chosen, context);
    const horizon = horizonOf(problem.demand);
    const closingTimes = closingTimesOf(problem, plan, 0).map((time) => Math.min(time ?? horizon, horizon));
    const limits = 'fluid plans of closing times, not every policy';
    return { bound, details: { limits, plannedRevenue: plan.revenue, closingTimes, sales: [...plan.sales] } };
  },
  policy: {
    schedule: evenSolves,
    planner(problem, chosen, context) {
      const lp = new ChoiceLp(problem, context);
      return {
        plan(situation) {
          const { time } = situation;
          const closed = chosen.reopen ? [] : closedBefore(situation);
          const { plan } = optimise(problem, lp, { time, remaining: roomIn(situation) }, closed, chosen, context);
          if (chosen.control === 'sales-limits') return upToSales(problem, plan.sales, plan.prices, situation);
          if (chosen.control === 'best-offer') {
            return { kind: 'best-offer', tables: decompose(problem, plan.prices, time, context).tables };
          }
          const openings = closingTimesOf(problem, plan, time).map((until) =>
            until === null ? null : [{ from: 0, until }],
          );
          return { kind: 'offer-sets', openings, prices: plan.prices } satisfies OfferSets;
        },
        [Symbol.dispose]: () => lp[Symbol.dispose](),
      };
    },
  },
});

function optimise(
  problem: Problem,
  lp: ChoiceLp,
  { time, remaining }: Pick<Situation, 'time' | 'remaining'>,
  closed: readonly boolean[],
  { hierarchy, nodes }: z.infer<typeof options>,
  { stopped }: Context,
): { plan: ClosingPlan; bound: number } {
  const programme = new ClosingProgramme(problem, time, remaining, closed);
  if (hierarchy !== 'best') {
    const plan = programme.underHierarchy(hierarchy);
    return { plan, bound: plan.revenue };
  }
  // The order in which free offers keep products open longest is often the best, and their revenue then proves it.
  const { showings, bound: ceiling } = lp.solve(time, remaining);
  const exposure = new Float64Array(problem.products.length);
  marketsOf(problem).cohorts.forEach(({ mixture }, cohort) => {
    for (const { offered, shoppers } of showings[cohort]) {
      mixture.products.forEach((product, at) => (exposure[product] += offered[at] ? shoppers : 0));
    }
  });
  const [byFare, byExposure] = [programme.underHierarchy('fare'), programme.underHierarchy(exposure)];
  const start = byFare.revenue >= byExposure.revenue * (1 - 1e-9) ? byFare : byExposure;
  if (nodes === 0 || start.revenue >= ceiling * (1 - 1e-9)) return { plan: start, bound: ceiling };
  const { plan, bound } = programme.search(start, { nodes, stopped });
  return { plan, bound: Math.min(bound, ceiling) };
}

function closedBefore({ controls, time }: Situation): boolean[] {
  if (controls?.kind !== 'offer-sets') return [];
  return controls.openings.map((openings) => openings?.every(({ until }) => until <= time) ?? false);
}

function closingTimesOf(problem: Problem, { shares }: ClosingPlan, time: number): (number | null)[] {
  return marketsOf(problem).ofProduct.map((market, product) =>
    market ? timeAtShare(market, time, shares[product]) : null,
  );
}

/** Exact when a market's segments share a booking curve. Otherwise the plan takes their mix to be its average. */
function timeAtShare({ cohorts }: Market, time: number, share: number): number {
  if (share <= 1e-9) return time;
  let left = share * sumBy(cohorts, (cohort) => cohort.shoppers(time));
  for (const cohort of cohorts) {
    if (left < cohort.shoppers(time)) return cohort.timeAfter(time, left);
    left -= cohort.shoppers(time);
  }
  return Infinity;
}
