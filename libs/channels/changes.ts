import { idOfStream } from '#libs/event-store/stream';
import type { Item } from '#libs/sales/state/item';

export const CHANGE_TYPES = [
  'booking.held',
  'booking.confirmed',
  'booking.changed',
  'booking.cancelled',
  'booking.expired',
  'booking.refund_owed',
  'availability.changed',
  'inventory.created',
  'inventory.cancelled',
] as const;

export type ChangeType = (typeof CHANGE_TYPES)[number];

/** Says what to look at again, and no more. With no prices, grounds or names in it, there is nothing to leak. */
export interface Change {
  readonly id: string;
  readonly type: ChangeType;
  readonly at: number;
  readonly inventoryId: string;
  /** Stops or dates. Absent if the whole inventory may be affected. */
  readonly from?: string;
  readonly to?: string;
  readonly bookingId?: string;
  readonly reference?: string;
  /** Of the item within its booking. */
  readonly position?: number;
}

/** As much of an event as changes are made from. */
export interface EventDigest {
  readonly position: number;
  readonly stream: string;
  readonly type: string;
  readonly at: Date;
  readonly cause: string | null;
  /** The ids of the booking items that it touches. */
  readonly items: readonly string[];
  /** For an event of a network. */
  readonly members: readonly string[];
}

export type ItemDigest = Pick<Item, 'bookingId' | 'position' | 'reference' | 'channel' | 'origin' | 'destination'>;

interface Meaning {
  /** What the channels of its items are told. */
  readonly booking?: ChangeType;
  /** What every channel is told. */
  readonly all?: ChangeType;
  /** Nothing changed outside the spans of its items. */
  readonly local?: boolean;
}

const onItsSpan = (booking: ChangeType): Meaning => ({ booking, all: 'availability.changed', local: true });

/** Safe for any other event of an inventory: a channel looks again at more than it needed to. */
const BY_DEFAULT: Meaning = { booking: 'booking.changed', all: 'availability.changed' };

/** By type, or by type and cause. */
const MEANINGS: Partial<Record<string, Meaning>> = {
  Booked: onItsSpan('booking.confirmed'),
  Held: onItsSpan('booking.held'),
  HoldConfirmed: { booking: 'booking.confirmed' },
  HoldExpired: onItsSpan('booking.expired'),
  BookingCancelled: onItsSpan('booking.cancelled'),
  'BookingCancelled EXCHANGE': onItsSpan('booking.changed'),
  PartyReduced: onItsSpan('booking.changed'),
  CheckedIn: { booking: 'booking.changed' },
  StayExtended: onItsSpan('booking.changed'),
  RefundOwed: { booking: 'booking.refund_owed' },
  'PlacesAssigned ROOM': {},
  InventoryCreated: { all: 'inventory.created' },
  InventoryCancelled: { all: 'inventory.cancelled' },
  BookingRefused: {},
  RoomCheckRequested: {},
  NoRoomProved: {},
  WaitingListJoined: {},
  WaitingListLeft: {},
  WaitingListChecked: {},
  HistoryImported: {},
  CoachTypeSaved: {},
  CoachTypeDeleted: {},
  VenueSaved: {},
  VenueDeleted: {},
};

/** What one event means to a channel, or to staff if there is no `channel`. Ids are the same for both. */
export function changesOf(event: EventDigest, items: ReadonlyMap<string, ItemDigest>, channel?: string): Change[] {
  const { booking, all, local } = MEANINGS[`${event.type} ${event.cause}`] ?? MEANINGS[event.type] ?? BY_DEFAULT;
  const at = event.at.getTime();
  const inventoryId = idOfStream(event.stream);
  const touched = event.items.flatMap((id) => items.get(id) ?? []);
  const changes: Change[] = [];
  for (const [
    index,
    { bookingId, position, reference, origin: from, destination: to, channel: owner },
  ] of touched.entries()) {
    if (!booking || owner !== (channel ?? owner)) continue;
    changes.push({
      id: `${event.position}-b${index}`,
      type: booking,
      at,
      inventoryId,
      from,
      to,
      bookingId,
      reference,
      position,
    });
  }
  if (!all) return changes;
  const span = local && touched.length === 1 ? { from: touched[0].origin, to: touched[0].destination } : {};
  const inventories = event.stream.startsWith('network/') ? event.members : [inventoryId];
  return [
    ...changes,
    ...inventories.map((id, index) => ({ id: `${event.position}-${index}`, type: all, at, inventoryId: id, ...span })),
  ];
}

/** Of the availability changes that say the same, only the last is worth telling. */
export function withoutEchoes(changes: readonly Change[]): Change[] {
  const keyOf = ({ id, type, inventoryId, from, to }: Change) =>
    type === 'availability.changed' ? JSON.stringify([inventoryId, from, to]) : id;
  const last = new Map(changes.map((change) => [keyOf(change), change]));
  return changes.filter((change) => last.get(keyOf(change)) === change);
}
