import { z } from 'zod';
import { sum, sumBy } from '#libs/common/arrays';
import { code, firstRepeat, optional, orDefault, text } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import { oneOf } from '../departures/tariff-input.js';
import { faresWanted } from '../selling/want.js';
import type { InventoryState } from '../state/inventory-state.js';
import { type CustomerSegment, type FaredTrip, fareName, type Forecast } from './forecast.js';

const MOST_PRODUCTS = 200_000;
const MOST_USES = 2_000_000;

const shares = (most: number) =>
  orDefault(
    z
      .array(z.number().min(0).max(1e9))
      .max(most)
      .refine((weights) => sum(weights) > 0, 'needs at least one weight above zero')
      .transform((weights) => weights.map((weight) => weight / sum(weights))),
    [1],
  );

const tripInput = z.object({
  inventoryId: optional(z.string()),
  from: code,
  to: code,
  class: optional(code),
  family: optional(code),
});

const tripsInput = tripInput.extend({ onward: orDefault(z.array(tripInput).max(5), []) });

const shapeOfDemand = {
  partySizes: shares(50),
  curve: shares(60),
  cancellationRate: orDefault(z.number().min(0).max(1), 0),
};

const requestCount = z.number().min(0).max(1e7);
const rangeInput = z
  .object({ low: requestCount, high: requestCount })
  .refine(({ low, high }) => low <= high, 'has a low above its high');
const entryInput = tripsInput.extend({
  requests: optional(requestCount),
  range: optional(rangeInput),
  ...shapeOfDemand,
});

const weight = z.number().min(-1e9).max(1e9);

const segmentInput = z.object({
  name: text(),
  model: orDefault(z.enum(['LOGIT', 'RANKING', 'EXPONOMIAL']), 'LOGIT'),
  alternatives: z
    .array(tripsInput.extend({ weight: orDefault(weight, 1) }))
    .min(1)
    .max(100),
  noPurchaseWeight: orDefault(weight, 1),
  shoppers: z.number().min(0).max(1e7),
  ...shapeOfDemand,
});

export const forecastInput = z.object({
  networkId: z.string(),
  entries: z.array(entryInput).max(20_000),
  segments: orDefault(z.array(segmentInput).max(2000), []),
});

export function readForecast(
  input: z.output<typeof forecastInput>,
  members: readonly InventoryState[],
  now: number,
): Forecast {
  const entries = input.entries.map((entry, index) => {
    const { range, partySizes, curve, cancellationRate, requests = range && (range.low + range.high) / 2 } = entry;
    if (requests === undefined) throw new InputError(`entries[${index}].requests`, 'is needed unless a range is given');
    // A range is spread over time as its requests are, so without any it would be lost.
    if (requests === 0 && range?.high)
      throw new InputError(`entries[${index}].requests`, 'cannot be 0 while its range has a high above 0');
    return {
      trips: readTrips(entry, members, `entries[${index}]`),
      requests,
      range,
      partySizes,
      curve,
      cancellationRate,
    };
  });
  const repeated = firstRepeat(entries, ({ trips }) => fareName(trips));
  if (repeated >= 0) throw new InputError(`entries[${repeated}]`, 'an earlier entry is for the same trip and fare');
  const segments = input.segments.map((segment, index) => readSegment(segment, members, `segments[${index}]`));
  checkSize(entries, segments);
  return { from: now, entries, ...(segments.length > 0 && { segments }) };
}

/** Each size of party is a product of its own, and a plan holds every leg or night of each. */
function checkSize(entries: Forecast['entries'], segments: readonly CustomerSegment[]): void {
  const wanted = segments.flatMap(({ alternatives, partySizes }) =>
    alternatives.map(({ trips }) => ({ trips, partySizes })),
  );
  const sizes = ({ partySizes }: (typeof wanted)[number]) => partySizes.filter(Boolean).length;
  const all = [...entries, ...wanted];
  const uses = sumBy(all, (demand) => sizes(demand) * sumBy(demand.trips, ({ from, to }) => to - from));
  if (sumBy(all, sizes) <= MOST_PRODUCTS && uses <= MOST_USES) return;
  const [products, legs] = [MOST_PRODUCTS, MOST_USES].map((most) => most.toLocaleString('en'));
  throw new InputError(
    segments.length > 0 ? 'segments' : 'entries',
    `counting each size of party, there can be at most ${products} trips, and at most ${legs} legs or nights in them all`,
  );
}

function readSegment(
  { alternatives: listed, ...segment }: z.output<typeof segmentInput>,
  members: readonly InventoryState[],
  field: string,
): CustomerSegment {
  const { model, noPurchaseWeight } = segment;
  if (model === 'LOGIT' && noPurchaseWeight < 0)
    throw new InputError(`${field}.noPurchaseWeight`, 'must not be negative');
  const alternatives = listed.map((alternative, at) => {
    const place = `${field}.alternatives[${at}]`;
    if (model !== 'EXPONOMIAL' && alternative.weight <= 0)
      throw new InputError(`${place}.weight`, 'must be above zero');
    if (model === 'RANKING' && alternative.weight > (listed[at - 1]?.weight ?? 1)) {
      throw new InputError(
        `${place}.weight`,
        'is the share who go this far down the list, so it cannot rise or exceed 1',
      );
    }
    return { trips: readTrips(alternative, members, place), weight: alternative.weight };
  });
  const repeated = firstRepeat(alternatives, ({ trips }) => fareName(trips));
  if (repeated >= 0) throw new InputError(`${field}.alternatives[${repeated}]`, 'is listed twice');
  return { ...segment, alternatives };
}

function readTrips(first: z.output<typeof tripsInput>, members: readonly InventoryState[], field: string): FaredTrip[] {
  const onward = first.onward.map((trip, step) => readTrip(trip, members, `${field}.onward[${step}]`));
  return [readTrip(first, members, field), ...onward];
}

export function readTrip(
  trip: z.output<typeof tripInput>,
  members: readonly InventoryState[],
  field: string,
): FaredTrip {
  const inventoryId = oneOf(
    members.map(({ id }) => id),
    trip.inventoryId,
    `${field}.inventoryId`,
  );
  const state = members.find(({ id }) => id === inventoryId) as InventoryState;
  const span = state.offering.spanOf(trip.from, trip.to, field);
  const fares = faresWanted(state, span, { pool: trip.class, family: trip.family }, field);
  const family = oneOf(
    fares.map((fare) => fare.family.code),
    trip.family,
    `${field}.family`,
  );
  return { inventoryId, ...span, pool: fares[0].pool, family };
}
