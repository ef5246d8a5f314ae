import type { Controls } from './controls/decide.js';
import type { Context, Situation } from './method.js';
import type { Problem } from './problem.js';
import type { ChosenPolicy } from './registry.js';

/** One plan from a fresh planner, which is then disposed of. */
export function planOnce(
  { policy, options }: ChosenPolicy,
  problem: Problem,
  situation: Situation,
  context: Context,
): Controls {
  const planner = policy.planner(problem, options, context);
  try {
    return planner.plan(situation);
  } finally {
    planner[Symbol.dispose]?.();
  }
}
