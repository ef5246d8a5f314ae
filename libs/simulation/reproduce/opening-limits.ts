import type { Nest } from '#libs/policies/controls/nested-limits';
import type { Problem } from '#libs/policies/problem';
import { choosePolicy } from '#libs/policies/registry';
import { SimulatedStock } from '../simulated-stock.js';

/** The limits that a policy of the registry opens with. */
export function openingLimits(problem: Problem, name: string, given: object = {}): readonly Nest[] {
  const { policy, options } = choosePolicy({ name, options: given }, problem);
  const planner = policy.planner(problem, options, { seed: 1 });
  const controls = planner.plan(new SimulatedStock(problem).situation(0));
  planner[Symbol.dispose]?.();
  if (controls.kind !== 'nested-limits') throw new Error(`"${name}" sets no booking limits`);
  return controls.nests;
}
