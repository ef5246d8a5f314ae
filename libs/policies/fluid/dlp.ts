import { z } from 'zod';
import { roomIn } from '../capacity.js';
import { expectedDemand } from '../demand.js';
import { defineMethod, EVERY_KIND } from '../method.js';
import { evenSchedule, solvesOption } from '../periods.js';
import { fluidBound, fluidPlanner } from './fluid-lp.js';

export const dlp = defineMethod({
  name: 'dlp',
  title: 'Linear-programme bid prices',
  summary: 'Prices each leg or night from mean demand, and sells when the fare covers those prices. Quick and plain.',
  source: 'Topaloglu 2009, section 6.1',
  purpose: 'network',
  appliesTo: EVERY_KIND,
  options: z.strictObject({ solves: solvesOption(5) }),
  solve: fluidBound,
  policy: {
    schedule: ({ demand }, { solves }) => evenSchedule(demand, solves),
    planner: (problem) =>
      fluidPlanner(problem, (lp, situation) => ({
        kind: 'bid-prices',
        prices: lp.solve(roomIn(situation), expectedDemand(problem.demand, situation.time)).prices,
      })),
  },
});
