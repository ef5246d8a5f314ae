import { z } from 'zod';
import { code, optional, orDefault } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import { faresWanted, partySize, type Wish } from '../selling/want.js';
import { inventoryNamed } from '../state/inventory-state.js';

export const journeyInput = z.object({
  departureId: z.string(),
  from: code,
  to: code,
  partySize: orDefault(partySize, 1),
  class: optional(code),
  family: optional(code),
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
      const fares = faresWanted(state, { from, to }, { pool: journey.class, family: journey.family }, field);
      return { state, from, to, size: journey.partySize, fares };
    },
  };
}
