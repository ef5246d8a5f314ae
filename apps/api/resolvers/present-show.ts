import type { InventoryView } from '#libs/projections/catalogue';
import type { ShowDefinition } from '#libs/sales/shows/definition';
import type { Item } from '#libs/sales/state/item';
import { presentFamily } from './present-money.js';

export function presentShow({ definition, revenue, ...view }: InventoryView<ShowDefinition>) {
  const { currency, sections, families, fares } = definition;
  return {
    __typename: 'Show',
    ...view,
    ...definition,
    spacing: sections[0].spacing,
    fareFamilies: families.map((family) => presentFamily(family, currency)),
    prices: fares.map(({ pool, family, price }) => ({ zone: pool, family, price: { minor: price, currency } })),
    revenue: { minor: revenue, currency },
  };
}

export function presentTicket({ inventoryId, size, pool, price, currency, places, ...item }: Item) {
  return {
    ...item,
    showId: inventoryId,
    partySize: size,
    zone: pool,
    price: { minor: price, currency },
    seats: places,
  };
}
