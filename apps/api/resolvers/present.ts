import { idOfStream, type Logged } from '#libs/event-store/stream';
import type { InventoryView } from '#libs/projections/catalogue';
import type { Booking } from '#libs/sales/bookings/booking';
import type { DepartureDefinition } from '#libs/sales/departures/definition';
import type { Offer } from '#libs/sales/selling/offers';
import { isRefusal, type Refusal } from '#libs/sales/selling/refusal';
import { isUnseated, type Item } from '#libs/sales/state/item';
import { presentFamily } from './present-money.js';
import { presentProperty, presentStay } from './present-property.js';
import { presentShow, presentTicket } from './present-show.js';

/** The core speaks of pools, sections and items. These give each kind of inventory its own trade's words. */

export function presentInventory({ definition, ...view }: InventoryView) {
  switch (definition.kind) {
    case 'departure':
      return presentDeparture({ ...view, definition });
    case 'property':
      return presentProperty({ ...view, definition });
    case 'show':
      return presentShow({ ...view, definition });
  }
}

export type Departure = ReturnType<typeof presentDeparture>;

export function presentDeparture({
  definition,
  startsAt,
  finalised,
  revenue,
  ...view
}: InventoryView<DepartureDefinition>) {
  const { currency } = definition;
  return {
    __typename: 'Departure',
    ...view,
    ...definition,
    departsAt: startsAt,
    assignmentFinal: finalised,
    fareFamilies: definition.families.map((family) => presentFamily(family, currency)),
    revenue: { minor: revenue, currency },
  };
}

export function presentOffer({ pool, family, total, placesLeft }: Offer) {
  return { class: pool, family: presentFamily(family, total.currency), total, placesLeft };
}

export function presentBooking(booking: Booking) {
  const itemsOn = (kind: Item['kind']) => booking.items.filter((item) => item.kind === kind);
  return {
    journeys: itemsOn('departure').map(presentJourney),
    stays: itemsOn('property').map(presentStay),
    tickets: itemsOn('show').map(presentTicket),
    ...booking,
  };
}

export function presentSale(answer: Booking | Refusal) {
  return isRefusal(answer) ? answer : presentBooking(answer);
}

function presentJourney(item: Item) {
  return {
    position: item.position,
    status: item.status,
    departureId: item.inventoryId,
    from: item.origin,
    to: item.destination,
    departsAt: item.startsAt,
    partySize: item.size,
    class: item.pool,
    family: item.family,
    price: { minor: item.price, currency: item.currency },
    coach: item.section,
    seats: item.places.map((number) => ({ coach: item.section, number })),
    preferences: item.preferences ?? [],
    unseated: isUnseated(item),
  };
}

export function presentLogEntry({ event: { type, ...data }, position, stream, ...entry }: Logged) {
  return { id: position, ...entry, subjectId: idOfStream(stream), type, data };
}
