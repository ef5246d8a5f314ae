import type { InventoryView } from '#libs/projections/catalogue';
import type { PropertyDefinition } from '#libs/sales/properties/definition';
import type { Item } from '#libs/sales/state/item';

export function presentProperty({ definition, revenue, ...view }: InventoryView<PropertyDefinition>) {
  return { __typename: 'Property', ...view, ...definition, revenue: { minor: revenue, currency: definition.currency } };
}

export function presentStay(item: Item) {
  return { ...item, propertyId: item.inventoryId, arrival: item.origin, departure: item.destination };
}
