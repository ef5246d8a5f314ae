import type { Section } from '#libs/inventory/layout';
import { choosePolicy, type MethodChoice } from '#libs/policies/registry';
import { StayBacktest } from '#libs/simulation/replay/stay-backtest';
import { defineTask } from '../threads/task.js';
import type { PropertyHistory } from './property-history.js';

interface PickInput extends PropertyHistory {
  readonly choice: MethodChoice;
  readonly sections: readonly Section[];
}

export const task = defineTask(import.meta.url, ({ choice, sections, stays, today }: PickInput, { stopped }) => {
  const chosen = choosePolicy(choice);
  const firstDay = stays.reduce((first, { arrival }) => Math.min(first, arrival), today);
  const tested = new StayBacktest(sections, chosen, { seed: 1, stopped }).review(today, firstDay, () => stays);
  return tested ?? chosen.policy.picker?.pick([{ policy: { name: 'first-come' }, revenues: [] }], '', chosen.options);
});
