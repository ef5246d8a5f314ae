import { type InventoryTerms, stopNames } from './inventory';

/** Its trips run between dates rather than stops. */
export const isDated = ({ __typename }: InventoryTerms) => __typename === 'Property';

/** Puts the names of stops in place of their codes. */
export const tripNames = (inventory: InventoryTerms) => stopNames('stops' in inventory ? inventory.stops : []);
