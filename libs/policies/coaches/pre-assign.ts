import { z } from 'zod';
import { sumBy } from '#libs/common/arrays';
import { hasRoom, nextSlot, type PlacementPlan, type Slot } from '../controls/placement-plan.js';
import { defineMethod, type Situation } from '../method.js';
import type { Problem, Sale } from '../problem.js';
import { evenSolves, solvesOption } from '../schedule.js';
import { checkPlaces } from './checks.js';
import { type Lot, worthOf } from './lots.js';
import { pack } from './pack.js';
import { slotLots, slotsOf } from './slots.js';

const GRAIN = 0.2;

export const preAssign = defineMethod({
  name: 'pre-assign',
  title: 'First come, first served, with a coach plan',
  summary: 'Sells to everyone who fits, in the coach that suits the demand still expected.',
  source: 'Cardonha and Raghunathan 2024, Algorithm 2',
  purpose: 'seating',
  appliesTo: ['departure'],
  options: z.strictObject({ solves: solvesOption(30) }),
  check: checkPlaces,
  policy: {
    perRequest: true,
    schedule: evenSolves,
    planner: (problem) => ({
      plan(situation) {
        const { request } = situation;
        if (!request) return publish(problem, situation);
        const hints = plannedSlot(situation) ?? forcedSlot(problem, situation, request);
        return { kind: 'placement-plan', ruling: { accept: true, hints } };
      },
    }),
  },
});

function publish(problem: Problem, situation: Situation): PlacementPlan {
  const planned = slotsOf(pack(situation, slotLots(problem, situation, GRAIN), { nodes: 0 }));
  const quotas = planned.map((slots, product) => ({ slots, sold: situation.sold[product], strict: false }));
  return { kind: 'placement-plan', quotas, fit: { rule: 'tightest' } };
}

/** The request's slot in the published plan, unless parties without one have taken that room since. */
function plannedSlot({ controls, request, sold, matrices }: Situation): Slot | undefined {
  if (controls?.kind !== 'placement-plan' || !controls.quotas || request?.product === undefined) return undefined;
  const { product, needs = [] } = request;
  const slot = nextSlot(controls.quotas[product], sold[product], needs, matrices);
  return slot && hasRoom(slot, needs, matrices) ? slot : undefined;
}

/** Plans again with the request worth more than all the slots together. */
function forcedSlot(problem: Problem, situation: Situation, sale: Sale): Slot | undefined {
  const lots = slotLots(problem, situation, GRAIN);
  const forced: Lot = { sale, tiers: [{ count: 1, worth: 1 + sumBy(lots, (lot) => worthOf(lot, Infinity)) }] };
  return slotsOf(pack(situation, [forced, ...lots], { nodes: 0 }))[0][0];
}
