import { sumBy } from '#libs/common/arrays';
import { readHistory, readLog } from '#libs/event-store/log';
import type { MethodChoice } from '#libs/policies/registry';
import { type NetworkEvent, networkLookup, networkNamed, networkStream } from '#libs/sales/networks/network-state';
import type { InventoryEvent } from '#libs/sales/state/events';
import { inventoryStream } from '#libs/sales/state/inventory-state';
import { defineJob } from '../queue/job-kind.js';
import { task as replayTask } from './replay.task.js';

export interface WhatIf {
  readonly networkId: string;
  readonly policies: readonly MethodChoice[];
  readonly seed: number;
}

/** Reads the log and writes nothing to it. */
export const whatIfJob = defineJob({
  name: 'what-if',
  lane: 'optimisation',
  async run({ networkId, policies, seed }: WhatIf, { store, database, solve }) {
    const live = await store.read(networkLookup(networkId), (view) => {
      const { state, members } = networkNamed(view, networkId);
      const { currency } = members[0].definition;
      return {
        id: state.id,
        inventoryIds: state.inventoryIds,
        currency,
        revenue: sumBy(members, ({ revenue }) => revenue),
      };
    });
    const { inventoryIds } = live;
    const events = await readHistory<InventoryEvent>(
      database.pool,
      inventoryIds.map((id) => inventoryStream(id).name),
    );
    const firstForecast = { streams: [networkStream(live.id).name], types: ['ForecastSet'], limit: 1 };
    const [forecast] = await readLog<Extract<NetworkEvent, { type: 'ForecastSet' }>>(database.pool, firstForecast);
    const replay = await solve(replayTask, {
      inventoryIds,
      events,
      forecast: forecast?.event.forecast,
      policies,
      seed,
    });

    const money = (minor: number) => ({ minor, currency: live.currency });
    const outcome = (policy: string, revenue: number, accepted: number) => {
      return { policy, revenue: money(revenue), accepted, refused: replay.requests - accepted };
    };
    return {
      __typename: 'WhatIfResult',
      requests: replay.requests,
      actual: outcome('actual', live.revenue, replay.accepted),
      policies: replay.outcomes.map(({ policy, revenue, accepted }) => outcome(policy, revenue, accepted)),
      hindsight: money(replay.hindsight.best),
      hindsightBound: money(replay.hindsight.bound),
      assumptions: [
        forecast
          ? 'Policies plan from the first forecast that was set.'
          : 'No forecast was set, so policies plan from the totals of the recorded requests, which flatters them.',
        'Only requests to book are replayed. A party that was refused is assumed never to cancel.',
        'Overrides, allotments and partial cancellations are not replayed.',
      ],
    };
  },
});
