import type { View } from '#libs/event-store/command';
import type { FaredTrip } from '#libs/sales/networks/forecast';
import type { Override } from '#libs/sales/overrides/override';
import { type InventoryState, inventoryStream } from '#libs/sales/state/inventory-state';
import { moneyIfAny } from './present-money.js';

export function presentOverride(override: Override, { offering, definition }: InventoryState, view: View) {
  const { trip, segments, pool, family } = override.scope;
  const span = trip ?? segments;
  return {
    ...override,
    from: span && offering.labelOf(span.from),
    to: span && offering.labelOf(span.to),
    match: segments ? 'SEGMENTS' : 'TRIP',
    class: pool,
    family,
    floor: moneyIfAny('floor' in override ? override.floor : undefined, definition.currency),
    fares:
      override.kind === 'BOOKING_LIMIT'
        ? [...override.fares, ...override.cheaperFares].map((trips) => presentTrips(trips, view))
        : undefined,
  };
}

export function presentTrips(trips: readonly FaredTrip[], view: View) {
  return trips.map(({ inventoryId, from, to, pool, family }) => {
    const { offering } = view.state(inventoryStream(inventoryId));
    return { inventoryId, from: offering.labelOf(from), to: offering.labelOf(to), class: pool, family };
  });
}
