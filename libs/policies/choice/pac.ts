import { z } from 'zod';
import { range } from '#libs/common/arrays';
import { capacitiesOf, roomIn } from '../capacity.js';
import { DemandClock } from '../demand-clock.js';
import { defineMethod } from '../method.js';
import type { Problem } from '../problem.js';
import { scheduleByDemand } from '../schedule.js';
import { ChoiceLp } from './choice-lp.js';
import { courseOf, hasStrayed, leewayOf } from './drift.js';
import { CHOICE_METHOD } from './family.js';
import { choiceOf } from './model.js';
import { byLottery } from './timetable.js';

/** How often an endogenous schedule looks at sales. A look that finds them on course solves nothing. */
const LOOKS = 200;

export const pac = defineMethod({
  ...CHOICE_METHOD,
  name: 'pac',
  title: 'Offers by lottery',
  summary:
    'Plans a mix of offers and draws one for each customer, planning again as departure nears. ' +
    'Its loss stays small however large the network, but two customers may see different fares at one moment.',
  source: 'Jasin and Kumar 2012, sections 2.3, 5 and 6',
  options: z.strictObject({
    schedule: z
      .enum(['mid-point', 'periodic', 'endogenous'])
      .default('mid-point')
      .describe('Plan again whenever the demand to come has halved, at even steps of demand, or when sales stray'),
    solves: z
      .int()
      .min(1)
      .max(1000)
      .default(10)
      .describe('The number of plans on a periodic schedule, and the most on an endogenous one, counting the first'),
  }),
  policy: {
    schedule(problem, { schedule, solves }) {
      const { demand } = choiceOf(problem);
      const steps = (count: number) => range(1, count).map((step) => 1 - step / count);
      if (schedule === 'periodic') return scheduleByDemand(demand, steps(solves));
      const halves = range(1, Math.ceil(Math.log2(scaleOf(problem))) + 1).map((halving) => 2 ** -halving);
      return scheduleByDemand(demand, schedule === 'mid-point' ? halves : [...steps(LOOKS), ...halves]);
    },
    planner(problem, { schedule, solves }, context) {
      const lp = new ChoiceLp(problem, context);
      const clock = new DemandClock(choiceOf(problem).demand);
      return {
        plan(situation) {
          const { time, controls } = situation;
          const remaining = roomIn(situation);
          if (schedule !== 'endogenous') return byLottery(problem, lp.solve(time, remaining), time);
          const present = { remaining, toCome: clock.toCome(time) / clock.toCome(0) || 0 };
          const before = controls?.kind === 'offer-sets' ? controls : undefined;
          if (before?.course && !hasStrayed(problem, before.course, present, solves - 1)) return before;
          const plan = lp.solve(time, remaining);
          const leeway = before?.course ? before.course.leeway : leewayOf(problem, lp, plan, time, remaining);
          return {
            ...byLottery(problem, plan, time),
            course: courseOf(problem, plan, present, leeway, before?.course),
          };
        },
        [Symbol.dispose]: () => lp[Symbol.dispose](),
      };
    },
  },
});

/** The scale of the problem: k in Jasin and Kumar 2012. */
function scaleOf(problem: Problem): number {
  return capacitiesOf(problem).reduce((most, capacity) => Math.max(most, capacity), 1);
}
