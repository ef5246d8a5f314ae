import { inventoryNamed, inventoryStream } from '#libs/sales/state/inventory-state';
import { historyOf, runNamed } from '../history/line-history.js';
import { defineJob } from '../queue/job-kind.js';
import { propertyHistory } from './property-history.js';
import { task as reportTask } from './report.task.js';

export const reportJob = defineJob({
  name: 'forecast-backtest',
  lane: 'optimisation',
  async run({ inventoryId: id }: { inventoryId: string }, context) {
    const { store, database, solve } = context;
    const now = store.clock();
    const definition = await store.read(
      [inventoryStream(id)],
      (view) => inventoryNamed(view, id, 'inventoryId').definition,
    );
    const evidence =
      definition.kind === 'property'
        ? await propertyHistory(database.pool, id, definition, now)
        : { history: await historyOf(context, await runNamed(database.pool, id), now), now };
    return { __typename: 'ForecastReport', ...(await solve(reportTask, evidence)) };
  },
});
