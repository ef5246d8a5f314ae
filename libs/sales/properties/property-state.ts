import { InputError } from '#libs/common/input-error';
import type { View } from '#libs/event-store/command';
import { type InventoryState, inventoryNamed, type StateOf } from '../state/inventory-state.js';
import type { PropertyOffering } from './property-offering.js';

export type PropertyState = StateOf<'property'> & { readonly offering: PropertyOffering };

export function isProperty(state: InventoryState): state is PropertyState {
  return state.definition.kind === 'property';
}

export function propertyNamed(view: View, id: string, field = 'propertyId'): PropertyState {
  return inventoryNamed(view, id, field, 'property') as PropertyState;
}

/** The place of the room with this number. */
export function roomNamed({ layout }: InventoryState, number: string, field: string): number {
  const place = layout.places.findIndex((room) => room.number === number);
  if (place >= 0) return place;
  throw new InputError(field, `there is no room "${number}"`);
}
