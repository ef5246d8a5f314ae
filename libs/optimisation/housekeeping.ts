import { HOUR } from '#libs/common/clock';
import { forgetOldRecords } from '#libs/event-store/idempotency';
import { defineJob } from './queue/job-kind.js';

/** Expires holds and serves the waiting list on an inventory that no request is touching. */
export const settleJob = defineJob({
  name: 'settle',
  lane: 'housekeeping',
  run: ({ inventoryId }: { inventoryId: string }, { floor }) => floor.settle(inventoryId),
});

export const retentionJob = defineJob({
  name: 'retention',
  lane: 'housekeeping',
  every: HOUR,
  async run(_: undefined, { database, store, plans, demandLog }) {
    const now = store.clock();
    await forgetOldRecords(database.pool, now);
    await plans.forgetOld(now);
    await demandLog.forgetOld(now);
  },
});
