import type { Problem } from '#libs/policies/problem';
import type { MethodChoice } from '#libs/policies/registry';
import { type SituationData, situationFrom } from '#libs/sales/networks/situation-data';
import { parseProblem } from '#libs/simulation/files/read-problem';
import { chooseSolver, whatIsLeft } from '#libs/simulation/solve';
import { defineTask } from '../threads/task.js';

interface SolveInput {
  /** The text of a problem file, or a live network. */
  readonly subject: string | { readonly problem: Problem; readonly situation: SituationData };
  readonly method: MethodChoice;
  readonly seed: number;
}

export const task = defineTask(import.meta.url, ({ subject, method, seed }: SolveInput, context) => {
  if (typeof subject === 'string') return chooseSolver(method, parseProblem(subject))({ seed, ...context });
  const situation = situationFrom(subject.situation);
  return chooseSolver(method, whatIsLeft(subject.problem, situation))({ seed, ...context }, { ...situation, time: 0 });
});
