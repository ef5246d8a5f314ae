import { z } from 'zod';
import { optional, orDefault } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import type { EventStore } from '#libs/event-store/event-store';
import { readHistory } from '#libs/event-store/log';
import type { Origin } from '#libs/event-store/stream';
import { networkLookup, networkNamed } from '#libs/sales/networks/network-state';
import { Networks } from '#libs/sales/networks/networks';
import { readOffersShown } from '#libs/sales/selling/offer-log';
import type { InventoryEvent } from '#libs/sales/state/events';
import { inventoryStream } from '#libs/sales/state/inventory-state';
import { defineJob, jobFor, type JobRequest } from '../queue/job-kind.js';
import { type Departure, task } from './estimate-choice.task.js';
import { type EstimatedModel, LEAST_PURCHASES } from './fit-segments.js';

interface ChoiceRequest {
  readonly origin: Origin;
  readonly networkId: string;
  readonly sourceId: string;
  readonly model: EstimatedModel;
}

/** Fits customer segments to logged searches and sales, and puts them into the network's forecast. */
export const estimateChoiceJob = defineJob({
  name: 'estimate-choice',
  lane: 'optimisation',
  async run({ origin, networkId, sourceId, model }: ChoiceRequest, { store, database, demandLog, solve }) {
    const { departures: targets } = await departuresOf(store, networkId, 'networkId');
    const { departures: sources } = await departuresOf(store, sourceId, 'sourceId');
    const ids = sources.map(({ id }) => id);
    await demandLog.flush();
    const searches = await readOffersShown(database.pool, ids);
    const streams = ids.map((id) => inventoryStream(id).name);
    const events = await readHistory<InventoryEvent>(database.pool, streams);
    const { segments, ...counts } = await solve(task, {
      model,
      now: store.clock(),
      targets,
      sources,
      searches,
      events,
    });
    if (segments.length === 0) {
      throw new InputError(
        'sourceId',
        `no trip that is still on sale has ${LEAST_PURCHASES} sales that follow a search: of ${counts.sales} sales, ` +
          `${counts.purchases} do. Channels must give "offers" and "book" the same shopperId`,
      );
    }
    await new Networks(store).setSegments(origin, networkId, segments);
    return { __typename: 'ChoiceEstimate', ...counts, segments: segments.length };
  },
});

const estimateInput = z.object({
  networkId: z.string(),
  sourceId: optional(z.string()),
  model: orDefault(z.enum(['LOGIT', 'RANKING'], 'must be LOGIT or RANKING'), 'RANKING'),
});

export async function requestChoiceEstimate(
  store: EventStore,
  { actor, channel }: Origin,
  raw: unknown,
): Promise<JobRequest> {
  const input = parseInput(estimateInput, raw);
  const { id: networkId } = await departuresOf(store, input.networkId, 'networkId');
  const { id: sourceId } = await departuresOf(store, input.sourceId ?? networkId, 'sourceId');
  const request = { origin: { actor, channel }, networkId, sourceId, model: input.model };
  return jobFor(estimateChoiceJob, request, { subjectId: networkId });
}

function departuresOf(store: EventStore, networkId: string, field: string) {
  return store.read(networkLookup(networkId), (view) => {
    const { state, members } = networkNamed(view, networkId, field);
    const departures = members.map(({ id, definition }): Departure => {
      if (definition.kind === 'departure') return { id, definition };
      throw new InputError(field, `only searches for departures are logged, and this has a ${definition.kind}`);
    });
    return { id: state.id, departures };
  });
}
