import { sum } from '#libs/common/arrays';
import type { Recorded } from '#libs/event-store/stream';
import type { Allocation } from '#libs/inventory/capacity-matrix';
import type { Layout } from '#libs/inventory/layout';
import type { Definition, InventoryEvent, Sold } from './events.js';
import type { Item } from './item.js';
import type { Offering } from './offering.js';

/** As much of an inventory as its items depend on. */
export interface ItemContext {
  readonly id: string;
  readonly definition: Definition;
  readonly offering: Offering;
  readonly layout: Layout;
  item(id: string): Item;
}

type Occurrence = Pick<Recorded<InventoryEvent>, 'event' | 'at' | 'version'>;

/** The items that an event touches, as they are afterwards. Pure, so that a command can answer with its own effect. */
export function itemsAfter(inventory: ItemContext, { event, at, version }: Occurrence): Item[] {
  const change = (item: Item, changes: Partial<Item>): Item => ({
    ...item,
    ...changes,
    versions: [...item.versions, version],
  });
  const seated = (allocation?: Allocation) => describePlaces(inventory.layout, allocation);

  switch (event.type) {
    case 'Booked':
      return [newItem(inventory, event, at, version, { paymentReference: event.paymentReference })];
    case 'Held':
      return [newItem(inventory, event, at, version, { heldUntil: event.until })];
    case 'HoldConfirmed': {
      const item = inventory.item(event.item);
      const { paymentReference } = event;
      return [change(item, { status: 'CONFIRMED', heldUntil: undefined, paid: item.price, paymentReference })];
    }
    case 'HoldExpired':
      return [change(inventory.item(event.item), { status: 'EXPIRED', ...seated() })];
    case 'BookingCancelled': {
      const item = inventory.item(event.item);
      const exchanged = event.cause === 'EXCHANGE' || undefined;
      return [
        change(item, {
          status: 'CANCELLED',
          endedAt: at,
          exchanged,
          refunded: item.refunded + event.refund,
          ...seated(),
        }),
      ];
    }
    case 'PartyReduced': {
      const item = inventory.item(event.item);
      const { size, price } = event;
      return [change(item, { size, price, refunded: item.refunded + event.refund, ...seated(event.allocation) })];
    }
    case 'RefundOwed': {
      const { ended, paymentReference } = event;
      return [change(ended, { paid: ended.price, refunded: ended.price, paymentReference })];
    }
    case 'PlacesAssigned':
      return event.moves.map(([id, allocation]) => change(inventory.item(id), seated(allocation)));
    case 'PlacesRearranged':
      return [
        ...event.moves.map(([id, allocation]) => change(inventory.item(id), seated(allocation))),
        ...event.unseated.map((id) => change(inventory.item(id), seated())),
      ];
    case 'CheckedIn':
      return [change(inventory.item(event.item), { progress: 'IN_HOUSE', ...seated(event.allocation) })];
    case 'StayExtended': {
      const item = inventory.item(event.item);
      const { allocation, price, nightly } = event;
      const longer = withNights(item, [...(item.nightly ?? []), ...nightly], inventory.offering);
      return [change(item, { ...longer, paid: item.paid + price, allocation })];
    }
    case 'StayEnded': {
      const item = inventory.item(event.item);
      const stayed = withNights(item, item.nightly?.slice(0, event.to - item.from) ?? [], inventory.offering);
      const refunded = item.refunded + event.refund;
      return [change(item, { ...stayed, progress: event.outcome, refunded, allocation: undefined })];
    }
    default:
      return [];
  }
}

function withNights({ from, size }: Item, nightly: readonly number[], offering: Offering): Partial<Item> {
  const to = from + nightly.length;
  return { to, destination: offering.labelOf(to), nightly, price: sum(nightly) * size };
}

function newItem(
  { id, definition, offering, layout }: ItemContext,
  sold: Sold,
  at: number,
  version: number,
  { heldUntil, paymentReference }: Pick<Item, 'heldUntil' | 'paymentReference'>,
): Item {
  const { bookingId, position, reference, channel, from, to, size, pool, family, price, rules } = sold;
  const { allocation, section, places } = describePlaces(layout, sold.allocation);
  return {
    bookingId,
    position,
    reference,
    channel,
    inventoryId: id,
    kind: definition.kind,
    from,
    to,
    origin: offering.labelOf(from),
    destination: offering.labelOf(to),
    startsAt: offering.timeOf(from),
    size,
    pool,
    family,
    status: heldUntil === undefined ? 'CONFIRMED' : 'HELD',
    bookedAt: sold.bookedAt ?? at,
    heldUntil,
    currency: definition.currency,
    price,
    nightly: sold.nightly,
    rules,
    paid: heldUntil === undefined ? price : 0,
    refunded: 0,
    paymentReference,
    product: sold.product,
    preferences: sold.preferences,
    allocation,
    section,
    places,
    versions: [version],
  };
}

function describePlaces(layout: Layout, allocation?: Allocation): Pick<Item, 'allocation' | 'section' | 'places'> {
  if (!allocation || allocation.movable) return { allocation, section: undefined, places: [] };
  const places = allocation.places?.map((place) => layout.places[place].number) ?? [];
  return { allocation, section: layout.sections[allocation.section].code, places };
}
