import { z } from 'zod';
import { code, optional, orDefault } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import { preferences, readPicked, seatNumbers, sectionNamed } from '../seating/picked-seats.js';
import { faresWanted, partySize, type Wish } from '../selling/want.js';
import { type InventoryState, inventoryNamed } from '../state/inventory-state.js';

export const journeyInput = z.object({
  departureId: z.string(),
  from: code,
  to: code,
  partySize: orDefault(partySize, 1),
  class: optional(code),
  family: optional(code),
  preferences,
  coach: optional(code),
  seats: optional(seatNumbers),
});

export function journeyWish(journey: z.output<typeof journeyInput>, field: string): Wish {
  return {
    field,
    inventoryId: journey.departureId,
    resolve(view) {
      const state = inventoryNamed(view, journey.departureId, `${field}.departureId`, 'departure');
      const { from, to } = state.offering.spanOf(journey.from, journey.to, field);
      const { stops } = state.definition;
      if (!stops[from].boarding) throw new InputError(`${field}.from`, `passengers may not board at "${journey.from}"`);
      if (!stops[to].alighting) throw new InputError(`${field}.to`, `passengers may not alight at "${journey.to}"`);
      const { pool, picked } = pickOf(state, journey, field);
      const fares = faresWanted(state, { from, to }, { pool, family: journey.family }, field);
      return { state, from, to, size: journey.partySize, fares, picked, preferences: journey.preferences };
    },
  };
}

/** Picked seats also settle the class. */
function pickOf({ layout, assignment }: InventoryState, journey: z.output<typeof journeyInput>, field: string) {
  const { coach, seats } = journey;
  if (coach === undefined && seats === undefined) return { pool: journey.class };
  if (coach === undefined) throw new InputError(`${field}.coach`, 'is needed to pick seats');
  if (seats === undefined) throw new InputError(`${field}.seats`, 'are needed with a coach');
  if (assignment !== 'SEAT_AT_BOOKING')
    throw new InputError(`${field}.seats`, 'cannot be picked until this departure names its seats');
  const section = sectionNamed(layout, coach, `${field}.coach`);
  const { pool } = layout.sections[section];
  if ((journey.class ?? pool) !== pool)
    throw new InputError(`${field}.class`, `coach "${coach}" is in class "${pool}"`);
  return { pool, picked: readPicked(layout, section, seats, journey.partySize, `${field}.seats`) };
}
