import { readHistory } from '#libs/event-store/log';
import type { InventoryEvent } from '#libs/sales/state/events';
import { inventoryNamed, inventoryStream } from '#libs/sales/state/inventory-state';
import { defineJob } from '../queue/job-kind.js';
import { task as fairnessTask } from './fairness-price.task.js';

/** Reads the log and writes nothing to it. */
export const fairnessPriceJob = defineJob({
  name: 'price-of-fairness',
  lane: 'optimisation',
  async run({ departureId, seconds }: { departureId: string; seconds: number }, { store, database, solve }) {
    const stream = inventoryStream(departureId);
    const { currency, train } = await store.read([stream], (view) => {
      const { definition, offering } = inventoryNamed(view, departureId, 'departureId', 'departure');
      const { kind, assignment, sections } = definition;
      return { currency: definition.currency, train: { kind, assignment, sections, extent: offering.extent } };
    });
    const events = await readHistory<InventoryEvent>(database.pool, [stream.name]);
    const { requests, unrestricted, fair, price } = await solve(fairnessTask, { train, events, seconds });
    const money = (minor: number) => ({ minor, currency });
    return {
      __typename: 'PriceOfFairness',
      requests,
      hindsight: money(unrestricted.best),
      hindsightBound: money(unrestricted.bound),
      fair: money(fair.best),
      fairBound: money(fair.bound),
      atLeast: price.least,
      atMost: price.most,
    };
  },
});
