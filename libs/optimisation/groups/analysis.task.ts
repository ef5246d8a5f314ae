import type { Problem } from '#libs/policies/problem';
import type { MethodChoice } from '#libs/policies/registry';
import { type SituationData, situationFrom } from '#libs/sales/networks/situation-data';
import { chooseSolver } from '#libs/simulation/solve';
import { defineTask } from '../threads/task.js';

export interface Analysis {
  readonly choice: MethodChoice;
  readonly problem: Problem;
  readonly situation: SituationData;
}

/** Runs an analysis of the registry on a stock as it stands. */
export const task = defineTask(import.meta.url, ({ choice, problem, situation }: Analysis, context) => {
  return chooseSolver(choice, problem)({ seed: 1, ...context }, situationFrom(situation));
});
