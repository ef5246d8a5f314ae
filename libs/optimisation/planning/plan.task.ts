import { MINUTE } from '#libs/common/clock';
import { planOnce } from '#libs/policies/plan-once';
import { choosePolicy, type MethodChoice } from '#libs/policies/registry';
import { calendarTime, type PlanningBasis } from '#libs/sales/networks/planning-basis';
import { packPlan } from '#libs/sales/networks/plans';
import { type SituationData, situationFrom } from '#libs/sales/networks/situation-data';
import { defineTask } from '../threads/task.js';

interface PlanInput {
  readonly basis: PlanningBasis;
  readonly choice: MethodChoice;
  readonly situation: SituationData;
  readonly seed: number;
}

/** More are queued with each plan, so a policy that plans thousands of times does not fill the queue. */
const MOST_QUEUED = 20;

export const task = defineTask(import.meta.url, ({ basis, choice, situation, seed }: PlanInput, context) => {
  const chosen = choosePolicy(choice, basis.problem);
  const controls = planOnce(chosen, basis.problem, situationFrom(situation), { seed, ...context });
  const due = (chosen.policy.schedule?.(basis.problem, chosen.options) ?? []).filter((time) => time > situation.time);
  return {
    packed: packPlan(basis, controls),
    kind: controls.kind,
    replanAt: upcoming(
      due.map((time) => calendarTime(basis, time)),
      basis.rolling?.nextAt,
    ),
  };
});

/** Of plans that fall in the same minute, the last is made. Once a window rolls on, it has a schedule of its own. */
function upcoming(due: readonly number[], rollsAt?: number): number[] {
  const instants = rollsAt ? [...due.filter((instant) => instant < rollsAt), rollsAt] : due;
  const minute = (instant: number) => Math.floor(instant / MINUTE);
  return instants.filter((instant, index) => minute(instant) !== minute(instants[index + 1])).slice(0, MOST_QUEUED);
}
