import { z } from 'zod';
import { sumBy } from '#libs/common/arrays';
import { capacitiesOf, roomIn } from '../capacity.js';
import { type Context, defineMethod, type Planner } from '../method.js';
import type { Problem } from '../problem.js';
import { evenSolves, solvesOption } from '../schedule.js';
import { checkDecomposition, decompose } from './decompose.js';
import { CHOICE_METHOD, MOST_LISTED, refuse } from './family.js';
import { glueTimetables } from './glue-timetables.js';
import { checkListable, groupsOf, isForest } from './groups.js';
import { marketsOf } from './markets.js';
import { type Cuts, cutSetsOf, SegmentLp } from './segment-lp.js';
import { inTurn, widestFirst } from './timetable.js';

const MOST_CUT_ENTRIES = 3e6;
const MOST_FLOW_SETS = 100;

export const sdcp = defineMethod({
  ...CHOICE_METHOD,
  name: 'sdcp',
  title: 'Prices planned by customer type',
  summary:
    'Prices each leg or night as if each type of customer could be shown fares of its own, then shows everyone the ' +
    'best offer by time and stock. Quick under any choice model; its ceiling is loose where types want the same fares.',
  source: 'Strauss and Talluri 2012, section 3.2',
  options: z.strictObject({ solves: solvesOption(1) }),
  check(problem) {
    checkListable(problem, 'sdcp');
    checkDecomposition(problem, 'sdcp');
  },
  solve: (problem) => solve(problem, { largest: 0 }),
  policy: { schedule: evenSolves, planner: (problem, _options, context) => planner(problem, { largest: 0 }, context) },
});

const plusOptions = z.strictObject({
  cutSize: z
    .int()
    .min(1)
    .max(MOST_LISTED)
    .default(MOST_LISTED)
    .describe('The most fares whose joint opening time customer types must agree on. Smaller is quicker and looser'),
  cycleCuts: z
    .enum(['none', 'flow', 'synchronisation', 'both'])
    .default('none')
    .describe('Further cuts, which narrow the gap where customer types overlap in a ring'),
  control: z
    .enum(['best-offer', 'timetable'])
    .default('best-offer')
    .describe('Show the best offer by time and stock, or the planned offers in turn (only without rings)'),
  solves: solvesOption(1),
});

export const sdcpPlus = defineMethod({
  ...CHOICE_METHOD,
  name: 'sdcp-plus',
  title: 'Prices planned by customer type, made to agree',
  summary:
    'Plans by customer type, but makes the types agree on when shared fares are open. It says when its ceiling is as ' +
    'tight as that of planned offers, and needs no search.',
  source: 'Strauss and Talluri 2012, sections 3 and 6',
  options: plusOptions,
  check(problem, options) {
    checkListable(problem, 'sdcp-plus');
    if (options.control === 'best-offer') checkDecomposition(problem, 'sdcp-plus');
    const cuts = cutsOf(options);
    let entries = 0;
    for (const groups of mergedGroups(problem)) {
      const sets = cutSetsOf(groups, cuts.largest);
      entries += sumBy(sets, (set) =>
        sumBy(set.groups, (at) => 2 ** (groups[at].products.length - set.products.length)),
      );
      if (entries > MOST_CUT_ENTRIES || (cuts.flow && sets.length > MOST_FLOW_SETS)) {
        refuse('sdcp-plus', `would need too many cuts of size ${cuts.largest}, as segments share many products`);
      }
    }
    if (options.control === 'timetable' && !isExact(problem, cuts)) {
      refuse('sdcp-plus', 'gives a timetable only with cuts of every size and segments that overlap in no ring');
    }
  },
  solve: (problem, options) => solve(problem, cutsOf(options)),
  policy: {
    schedule: evenSolves,
    planner: (problem, options, context) => planner(problem, cutsOf(options), context, options.control === 'timetable'),
  },
});

function cutsOf({ cutSize, cycleCuts }: z.infer<typeof plusOptions>): Cuts {
  const wants = (family: typeof cycleCuts) => cycleCuts === family || cycleCuts === 'both';
  return { largest: cutSize, flow: wants('flow'), synchronisation: wants('synchronisation') };
}

function mergedGroups(problem: Problem) {
  return marketsOf(problem).cohorts.map(({ mixture }) => groupsOf(mixture, true));
}

/** Whether the value is known to be that of the choice-based programme. */
function isExact(problem: Problem, { largest }: Cuts): boolean {
  if (largest === 0) return marketsOf(problem).cohorts.every(({ mixture }) => mixture.members.length === 1);
  return mergedGroups(problem).every(
    (groups) => isForest(groups) && cutSetsOf(groups, largest + 1).every(({ products }) => products.length <= largest),
  );
}

function solve(problem: Problem, cuts: Cuts) {
  using lp = new SegmentLp(problem, cuts);
  const { revenue, prices } = lp.solve(0, capacitiesOf(problem));
  const forest = mergedGroups(problem).every(isForest);
  return { bound: revenue, details: { forest, knownToEqualCdlp: isExact(problem, cuts), bidPrices: [...prices] } };
}

function planner(problem: Problem, cuts: Cuts, context: Context, timetable = false): Planner {
  const lp = new SegmentLp(problem, cuts);
  return {
    plan(situation) {
      const [time, room] = [situation.time, roomIn(situation)];
      const { revenue, prices, shoppers } = lp.solve(time, room);
      if (!timetable) return { kind: 'best-offer', tables: decompose(problem, prices, time, context).tables };
      const showings = marketsOf(problem).cohorts.map(({ mixture }, at) =>
        widestFirst(glueTimetables(mixture.products, lp.blocks[at], shoppers)),
      );
      return inTurn(problem, { revenue, prices, showings }, time);
    },
    [Symbol.dispose]: () => lp[Symbol.dispose](),
  };
}
