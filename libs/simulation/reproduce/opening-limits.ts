import type { Nest } from '#libs/policies/controls/nested-limits';
import type { Problem } from '#libs/policies/problem';
import { openingPlan } from './trial.js';

/** The limits that a policy of the registry opens with. */
export function openingLimits(problem: Problem, name: string, given: object = {}): readonly Nest[] {
  const controls = openingPlan(problem, name, given);
  if (controls.kind !== 'nested-limits') throw new Error(`"${name}" sets no booking limits`);
  return controls.nests;
}
