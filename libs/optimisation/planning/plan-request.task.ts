import { LRUCache } from 'lru-cache';
import type { Controls } from '#libs/policies/controls/decide';
import type { Planner } from '#libs/policies/method';
import type { Problem } from '#libs/policies/problem';
import { choosePolicy, type MethodChoice } from '#libs/policies/registry';
import { type SituationData, situationFrom } from '#libs/sales/networks/situation-data';
import { defineTask } from '../threads/task.js';

interface RequestInput {
  readonly planId: string;
  readonly choice: MethodChoice;
  readonly situation: SituationData;
  /** Sent only once this thread has said that it lacks it. */
  readonly problem?: Problem;
}

const warm = new LRUCache<string, Planner>({ max: 32, dispose: (planner) => planner[Symbol.dispose]?.() });

/** Plans for one request, with a planner that stays warm for as long as its plan is in use. */
export const task = defineTask(import.meta.url, (input: RequestInput, { stopped }): Controls | 'cold' | undefined => {
  const { planId, choice, situation, problem } = input;
  if (problem && !warm.has(planId)) {
    const { policy, options } = choosePolicy(choice, problem);
    warm.set(planId, policy.planner(problem, options, { seed: 1 }));
  }
  const planner = warm.get(planId);
  if (!planner) return 'cold';
  return stopped() ? undefined : planner.plan(situationFrom(situation));
});
