import { z } from 'zod';
import { roomIn } from '../capacity.js';
import { expectedDemand } from '../demand.js';
import { defineMethod, EVERY_KIND } from '../method.js';
import { evenSolves, solvesOption } from '../schedule.js';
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
    schedule: evenSolves,
    planner: (problem) =>
      fluidPlanner(problem, (lp, situation) => ({
        kind: 'bid-prices',
        prices: lp.solve(roomIn(situation), expectedDemand(problem.demand, situation.time)).prices,
      })),
  },
});
