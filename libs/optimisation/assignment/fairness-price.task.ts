import { sumBy } from '#libs/common/arrays';
import type { Logged } from '#libs/event-store/stream';
import { Layout } from '#libs/inventory/layout';
import { fairnessOf } from '#libs/policies/coaches/price-of-fairness';
import type { InventoryShape, Sale } from '#libs/policies/problem';
import { layOut, usesOf } from '#libs/policies/resources';
import type { InventoryEvent } from '#libs/sales/state/events';
import { requestsToBook } from '../history/recorded-requests.js';
import { defineTask } from '../threads/task.js';

interface FairnessInput {
  readonly train: Omit<InventoryShape, 'firstResource'>;
  readonly events: readonly Logged<InventoryEvent>[];
  readonly seconds: number;
}

/** The offline models know no cancellations, so a request that was cancelled is left out. */
export const task = defineTask(import.meta.url, ({ train, events, seconds }: FairnessInput, { stopped }) => {
  const { inventories, resources } = layOut([{ ...train, name: 'train' }]);
  const { pools } = new Layout(train.sections);
  const standing = requestsToBook(events).filter(({ cancellation }) => !cancellation);
  const sales = standing.flatMap(({ trips, size, fare }) => {
    const legs = sumBy(trips, ({ from, to }) => to - from);
    return trips
      .filter(({ pool }) => pools.includes(pool))
      .map(({ from, to, pool }): Sale => {
        const needs = [{ inventory: 0, pool: pools.indexOf(pool), from, to, size }];
        return { fare: Math.round((fare * (to - from)) / legs), needs, uses: usesOf(inventories, needs) };
      });
  });
  return { requests: sales.length, ...fairnessOf({ inventories, resources }, sales, { seconds, stopped }) };
});
