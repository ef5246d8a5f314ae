import { networkLookup, networkNamed } from '#libs/sales/networks/network-state';
import { defineJob } from '../queue/job-kind.js';
import { task as auditTask } from './audit-decisions.task.js';
import { readNetworkLog, readPlans } from './network-log.js';

export const auditDecisionsJob = defineJob({
  name: 'decision-audit',
  lane: 'optimisation',
  async run({ networkId }: { networkId: string }, { store, database: { pool }, solve }) {
    const { inventoryIds } = await store.read(networkLookup(networkId), (view) => {
      return { inventoryIds: networkNamed(view, networkId).state.inventoryIds };
    });
    const events = await readNetworkLog(pool, inventoryIds);
    const audit = await solve(auditTask, { inventoryIds, events, plans: await readPlans(pool, events) });
    return { __typename: 'DecisionAudit', ...audit };
  },
});
