import { z } from 'zod';
import { code, optional, orDefault } from '#libs/common/fields';
import { oneOf } from '../departures/tariff-input.js';
import { faresMatching, type Wish } from '../selling/want.js';
import { inventoryNamed } from '../state/inventory-state.js';
import { MOST_NIGHTS } from './definition.js';
import { nightsBetween } from './property-offering.js';

export const stayInput = z.object({
  propertyId: z.string(),
  arrival: z.string(),
  departure: z.string(),
  rooms: orDefault(z.int().min(1, 'a stay takes at least one room').max(1000), 1),
  roomType: optional(code),
  ratePlan: optional(code),
});

export function stayWish(stay: z.output<typeof stayInput>, field: string): Wish {
  const at = (name: string) => (field ? `${field}.${name}` : name);
  const span = nightsBetween(stay.arrival, stay.departure, [at('arrival'), at('departure')], MOST_NIGHTS);
  return {
    field,
    inventoryId: stay.propertyId,
    resolve(view) {
      const state = inventoryNamed(view, stay.propertyId, at('propertyId'), 'property');
      const plans = state.definition.families.map((plan) => plan.code);
      const pool = stay.roomType && oneOf(state.layout.pools, stay.roomType, at('roomType'));
      const family = stay.ratePlan && oneOf(plans, stay.ratePlan, at('ratePlan'));
      return { state, ...span, size: stay.rooms, fares: faresMatching(state, span, { pool, family }) };
    },
  };
}
