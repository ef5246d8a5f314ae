import { z } from 'zod';
import { defineMethod, type Situation } from '../method.js';
import type { Problem } from '../problem.js';
import { checkPlaces } from './checks.js';
import { pack } from './pack.js';
import { rationedPlan, slotLots } from './slots.js';

/** Counted in nodes, so that every machine makes the same plan. */
const LIMITS = { nodes: 200, relativeGap: 5e-5 };

/** The A-Priori programme. Its worth is what the plan can be expected to earn. */
export function aPriori(problem: Problem, situation: Situation) {
  const lots = slotLots(problem, situation, 0.001);
  return { lots, packing: pack(situation, lots, LIMITS) };
}

export const fixedSlots = defineMethod({
  name: 'fixed-slots',
  title: 'Fixed coach plan',
  summary: 'Reserves a coach for each party it expects, once, and refuses the rest. Staff can read the whole plan.',
  source: 'Cardonha and Raghunathan 2024, section 4.3.5 (A-Priori and Fixed)',
  purpose: 'seating',
  appliesTo: ['departure'],
  options: z.strictObject({}),
  check: checkPlaces,
  policy: {
    planner: (problem) => ({
      plan(situation) {
        const { lots, packing } = aPriori(problem, situation);
        return rationedPlan(lots, packing, situation);
      },
    }),
  },
});
