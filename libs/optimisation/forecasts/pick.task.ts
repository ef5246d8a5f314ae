import { choosePolicy, type MethodChoice } from '#libs/policies/registry';
import type { PlanningBasis } from '#libs/sales/networks/planning-basis';
import type { Definition } from '#libs/sales/state/events';
import { labelsOf } from '../history/markets.js';
import { type PackedHistory, servicesOf } from '../history/packed-record.js';
import { defineTask } from '../threads/task.js';
import { emptyInventory } from '../what-if/network-script.js';
import { pickPolicy } from './pick-policy.js';

interface PickInput {
  readonly choice: MethodChoice;
  readonly basis: PlanningBasis;
  /** In the order of the basis's inventories. */
  readonly definitions: readonly Definition[];
  readonly supplied: boolean;
  readonly history: PackedHistory;
  readonly now: number;
}

export const task = defineTask(
  import.meta.url,
  ({ choice, basis, definitions, history, ...rest }: PickInput, context) => {
    const members = definitions.map((definition, at) => emptyInventory(basis.inventoryIds[at], definition));
    const evidence = {
      ...rest,
      members,
      problem: basis.problem,
      history: servicesOf(history, labelsOf(members[0].offering)),
    };
    return pickPolicy(choosePolicy(choice, basis.problem), evidence, { seed: 1, ...context });
  },
);
