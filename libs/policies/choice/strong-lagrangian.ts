import { z } from 'zod';
import { sumBy } from '#libs/common/arrays';
import { capacitiesOf, roomIn } from '../capacity.js';
import { horizonOf } from '../demand.js';
import { type Context, defineMethod } from '../method.js';
import type { Problem } from '../problem.js';
import { unitsOn } from '../sale.js';
import { evenSolves, solvesOption } from '../schedule.js';
import { statesVisited } from './decompose.js';
import { CHOICE_METHOD, MOST_LISTED, refuse } from './family.js';
import { checkListable } from './groups.js';
import { marketsOf, resourcesOf } from './markets.js';
import { exactMultipliers, productMultiplierBound, searchMultipliers } from './offer-multipliers.js';
import { type Grouping, OfferRelaxation } from './offer-relaxation.js';
import { SegmentLp } from './segment-lp.js';
import { stagesOf, stagesOption, stageTimes } from './stages.js';

const SOURCE = 'Kunnumkal and Talluri 2019 (Computational Optimization and Applications)';
/** `work` counts the states that all passes of a search visit. */
const MOST = { multipliers: 2e6, work: 2e10, exactRows: 50_000, quickRows: 10_000 };

const options = z.strictObject({
  grouping: z
    .enum(['segment', 'market', 'network'])
    .default('segment')
    .describe('Which customers must see the same offer in the relaxation. Larger groups are tighter and slower'),
  solver: z
    .enum(['auto', 'subgradient', 'exact'])
    .default('auto')
    .describe('Search for multipliers, or find the best by linear programme (a few periods and places only)'),
  rounds: z.int().min(0).max(100_000).default(200).describe('The most rounds of the search for multipliers'),
  step: z
    .number()
    .positive()
    .max(10)
    .default(0.05)
    .describe("The search's first step, as a share of an offer's revenue"),
  stages: stagesOption(20),
  solves: solvesOption(1),
});

type Options = z.infer<typeof options>;

export const strongLagrangian = defineMethod({
  ...CHOICE_METHOD,
  name: 'strong-lagrangian',
  title: 'Best offer, with offers shared out among legs',
  summary:
    'Values each seat or room by time and stock, tuning what every offer pays each leg or night. Often the tightest ' +
    'ceiling when places are few. Each type of customer may consider only a few fares.',
  source: `${SOURCE}, sections 4 to 7`,
  options,
  check(problem, { grouping, solver, stages, rounds }) {
    const slots = checkGroups(problem, 'strong-lagrangian', grouping);
    const multipliers = slots * stageTimes(problem, 0, stages).length;
    if (multipliers > MOST.multipliers) {
      refuse(
        'strong-lagrangian',
        `handles ${MOST.multipliers} multipliers, not ${multipliers}`,
        'choice-decomposition',
      );
    }
    if (solver === 'exact') checkExact(problem, 'strong-lagrangian', slots);
    else if (rounds * statesVisited(problem) > MOST.work) {
      refuse('strong-lagrangian', `would take too long for ${rounds} rounds`, 'choice-decomposition');
    }
  },
  solve(problem, chosen, context) {
    const { bound, exact } = relax(problem, 0, capacitiesOf(problem), chosen, context);
    return { bound, details: { leastPossible: exact } };
  },
  policy: {
    schedule: evenSolves,
    planner: (problem, chosen, context) => ({
      plan(situation) {
        const [time, room] = [situation.time, roomIn(situation)];
        const { relaxation, multipliers } = relax(problem, time, room, chosen, context);
        return { kind: 'best-offer', tables: relaxation.tables(multipliers) };
      },
    }),
  },
});

export const productLagrangian = defineMethod({
  ...CHOICE_METHOD,
  name: 'product-lagrangian',
  title: 'Ceiling from splitting fares among legs',
  summary:
    'The ceiling that splitting each fare among its legs gives when customers choose. For comparison on very small ' +
    'problems: it can be looser even than that of planned offers.',
  source: `${SOURCE}, Appendix`,
  purpose: 'bound',
  options: z.strictObject({}),
  check: (problem) => checkExact(problem, 'product-lagrangian', checkGroups(problem, 'product-lagrangian', 'market')),
  solve(problem) {
    const relaxation = new OfferRelaxation(problem, stagesOf(problem, 0, horizonOf(problem.demand)), 'market');
    return { bound: productMultiplierBound(problem, relaxation, capacitiesOf(problem)) };
  },
});

function relax(problem: Problem, time: number, capacity: ArrayLike<number>, chosen: Options, context: Context) {
  const { grouping, solver } = chosen;
  const exact =
    solver === 'exact' || (solver === 'auto' && exactRows(problem, slotsOf(problem, grouping)) <= MOST.quickRows);
  const stages = stagesOf(problem, time, exact ? horizonOf(problem.demand) : chosen.stages);
  const relaxation = new OfferRelaxation(problem, stages, grouping);
  if (exact) return { relaxation, exact, ...exactMultipliers(relaxation, capacity) };
  using lp = new SegmentLp(problem, { largest: 0 });
  const { prices } = lp.solve(time, capacity);
  return { relaxation, exact, ...searchMultipliers(problem, relaxation, capacity, { ...chosen, prices }, context) };
}

function groupedProducts(problem: Problem, grouping: Grouping): (readonly number[])[] {
  const { all } = marketsOf(problem);
  if (grouping === 'network') return [all.flatMap(({ products }) => products)];
  if (grouping === 'market') return all.map(({ products }) => products);
  const members = all.flatMap(({ cohorts }) => cohorts.flatMap(({ mixture }) => mixture.members));
  return [...new Set(members.map(({ segment }) => segment.products))];
}

/** At most so many multipliers in each stage. */
function slotsOf(problem: Problem, grouping: Grouping): number {
  return sumBy(groupedProducts(problem, grouping), (group) => 2 ** group.length * resourcesOf(problem, group).length);
}

/** About how many rows the linear programme has. It exists only for demand in periods. */
function exactRows(problem: Problem, slots: number): number {
  const { demand, resources } = problem;
  const meanCapacity = sumBy(resources, ({ capacity }) => capacity) / resources.length;
  return demand.arrivals === 'periods' ? slots * meanCapacity * horizonOf(demand) : Infinity;
}

function checkGroups(problem: Problem, method: string, grouping: Grouping): number {
  checkListable(problem, method);
  for (const group of groupedProducts(problem, grouping)) {
    if (group.length > MOST_LISTED) {
      refuse(method, `lists offers of up to ${MOST_LISTED} products, and a ${grouping} has ${group.length}`);
    }
    for (const resource of resourcesOf(problem, group)) {
      const sizes = new Set(group.map((product) => unitsOn(problem.products[product], resource))).add(0);
      if (sizes.size > 2) refuse(method, `needs the products of a ${grouping} to be for parties of one size`);
    }
  }
  return slotsOf(problem, grouping);
}

function checkExact(problem: Problem, method: string, slots: number): void {
  if (exactRows(problem, slots) <= MOST.exactRows) return;
  refuse(method, 'is solved exactly only for demand in a few periods and resources of a few places');
}
