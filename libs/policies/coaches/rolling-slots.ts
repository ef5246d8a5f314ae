import { z } from 'zod';
import { range } from '#libs/common/arrays';
import { DemandClock } from '../demand-clock.js';
import { defineMethod } from '../method.js';
import { scheduleByDemand } from '../schedule.js';
import { checkPlaces } from './checks.js';
import { pack } from './pack.js';
import { rationedPlan, slotLots } from './slots.js';

export const rollingSlots = defineMethod({
  name: 'rolling-slots',
  title: 'Rolling coach plan',
  summary:
    'Reserves a coach for each party it expects, and plans again ever more often as sales run out. ' +
    'The best choice when coaches are named at booking and parties may be refused.',
  source: 'Re-solves the A-Priori programme of Cardonha and Raghunathan 2024, section 4.3.5',
  purpose: 'seating',
  appliesTo: ['departure'],
  options: z.strictObject({
    solves: z
      .int()
      .min(1)
      .max(200)
      .default(20)
      .describe('How many times to plan; most plans come late in the sales period'),
  }),
  check: checkPlaces,
  policy: {
    // A plan goes stale as the demand it has left shrinks, so each lasts for the same share of what is to come.
    schedule({ demand }, { solves }) {
      const total = new DemandClock(demand).toCome(0);
      return scheduleByDemand(
        demand,
        range(1, solves).map((solve) => (1 + total) ** (-solve / solves)),
      );
    },
    planner: (problem) => ({
      plan(situation) {
        const lots = slotLots(problem, situation, 0.1);
        return rationedPlan(lots, pack(situation, lots, { nodes: 0 }), situation);
      },
    }),
  },
});
