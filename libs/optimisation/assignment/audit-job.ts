import { readHistory } from '#libs/event-store/log';
import type { InventoryEvent } from '#libs/sales/state/events';
import { inventoryStream } from '#libs/sales/state/inventory-state';
import { defineJob } from '../queue/job-kind.js';
import { task as auditTask } from './audit.task.js';

const MOST_FINDINGS = 100;

export const auditJob = defineJob({
  name: 'fairness-audit',
  lane: 'optimisation',
  async run({ departureId }: { departureId: string }, { database, solve }) {
    const events = await readHistory<InventoryEvent>(database.pool, [inventoryStream(departureId).name]);
    const { refusals, unfair, unproved } = await solve(auditTask, { id: departureId, events });
    return {
      __typename: 'FairnessAudit',
      fair: unfair.length + unproved.length === 0,
      refusals,
      unfair: unfair.length,
      unproved: unproved.length,
      findings: [...unfair, ...unproved].slice(0, MOST_FINDINGS),
    };
  },
});
