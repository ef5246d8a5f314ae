import { z } from 'zod';
import { sum } from '#libs/common/arrays';
import { code, firstRepeat, optional, orDefault } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import { oneOf } from '../departures/tariff-input.js';
import { faresWanted } from '../selling/want.js';
import type { InventoryState } from '../state/inventory-state.js';
import { type FaredTrip, type Forecast, productName } from './forecast.js';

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

const entryInput = tripInput.extend({
  onward: orDefault(z.array(tripInput).max(5), []),
  requests: z.number().min(0).max(1e7),
  partySizes: shares(50),
  curve: shares(60),
  cancellationRate: orDefault(z.number().min(0).max(1), 0),
});

export const forecastInput = z.object({ networkId: z.string(), entries: z.array(entryInput).max(20_000) });

export function readForecast(
  input: z.output<typeof forecastInput>,
  members: readonly InventoryState[],
  now: number,
): Forecast {
  const entries = input.entries.map((entry, index) => {
    const field = `entries[${index}]`;
    const onward = entry.onward.map((trip, step) => readTrip(trip, members, `${field}.onward[${step}]`));
    const { requests, partySizes, curve, cancellationRate } = entry;
    return { trips: [readTrip(entry, members, field), ...onward], requests, partySizes, curve, cancellationRate };
  });
  const repeated = firstRepeat(entries, ({ trips }) => productName(trips, 1));
  if (repeated >= 0) throw new InputError(`entries[${repeated}]`, 'an earlier entry is for the same trip and fare');
  return { from: now, entries };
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
