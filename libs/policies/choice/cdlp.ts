import { z } from 'zod';
import { Random } from '#libs/common/random';
import { capacitiesOf, roomIn } from '../capacity.js';
import { tablesByTime } from '../controls/best-offer.js';
import { type Context, defineMethod } from '../method.js';
import type { Problem } from '../problem.js';
import { evenSolves, solvesOption } from '../schedule.js';
import { ChoiceLp, type Showing } from './choice-lp.js';
import { checkClosing, ClosingProgramme } from './closing-programme.js';
import { checkChoice, CHOICE_METHOD } from './family.js';
import { marketsOf } from './markets.js';
import { inTurn, salesOf, upToSales, widestFirst } from './timetable.js';

export const cdlp = defineMethod({
  ...CHOICE_METHOD,
  name: 'cdlp',
  title: 'Planned offers',
  summary:
    'Plans which fares to show, and for how long, when customers switch between fares and departures. ' +
    'It copes with the largest networks, and gives the usual ceiling on revenue.',
  source: 'Miranda Bront, Méndez-Díaz and Vulcano 2009, sections 3, 4 and 6',
  options: z.strictObject({
    control: z
      .enum(['timetable', 'shuffled', 'best-offer', 'sales-limits'])
      .default('timetable')
      .describe(
        'Show the planned offers in turn, widest first or in random order; show the best offer at the planned prices; ' +
          'or sell each fare up to its planned number',
      ),
    solves: solvesOption(10),
    startFromClosing: z.boolean().default(false).describe('Start the search from the offers of a closing-time plan'),
  }),
  check(problem, { startFromClosing }) {
    checkChoice(problem);
    if (startFromClosing) checkClosing(problem);
  },
  solve(problem, { startFromClosing }, context) {
    using lp = programme(problem, startFromClosing, context);
    const solution = lp.solve(0, capacitiesOf(problem));
    const { bound, revenue, prices, rounds, showings } = solution;
    const offers = marketsOf(problem).cohorts.flatMap(({ mixture }, cohort) =>
      widestFirst(showings[cohort]).map(({ offered, shoppers }) => ({
        products: mixture.products.filter((_, at) => offered[at]).map((product) => problem.products[product].name),
        shoppers,
      })),
    );
    const sales = [...salesOf(problem, solution)];
    return { bound, details: { plannedRevenue: revenue, rounds, bidPrices: [...prices], sales, offers } };
  },
  policy: {
    schedule: evenSolves,
    planner(problem, { control, startFromClosing }, context) {
      const lp = programme(problem, startFromClosing, context);
      const random = new Random(context.seed);
      const shuffled = (showings: readonly Showing[]) =>
        showings
          .map((showing) => ({ showing, rank: random.uniform() }))
          .sort((a, b) => a.rank - b.rank)
          .map(({ showing }) => showing);
      return {
        plan(situation) {
          const plan = lp.solve(situation.time, roomIn(situation));
          if (control === 'best-offer') return { kind: 'best-offer', tables: tablesByTime([], [plan.prices]) };
          if (control === 'sales-limits') return upToSales(problem, salesOf(problem, plan), plan.prices, situation);
          const showings = plan.showings.map(control === 'shuffled' ? shuffled : widestFirst);
          return inTurn(problem, { ...plan, showings }, situation.time);
        },
        [Symbol.dispose]: () => lp[Symbol.dispose](),
      };
    },
  },
});

/** Starting from closing times is the CDPC of Barbier et al., section 4.3. */
function programme(problem: Problem, startFromClosing: boolean, context: Context): ChoiceLp {
  const lp = new ChoiceLp(problem, context);
  if (startFromClosing) {
    const { shares } = new ClosingProgramme(problem, 0, capacitiesOf(problem)).underHierarchy('fare');
    marketsOf(problem).cohorts.forEach(({ mixture: { products } }, cohort) => {
      for (const last of products) {
        const stillOpen = products.map((product) => shares[product] >= shares[last]);
        lp.add(cohort, stillOpen);
      }
    });
  }
  return lp;
}
