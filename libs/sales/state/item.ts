import type { Allocation } from '#libs/inventory/capacity-matrix';
import type { InventoryKind, Span } from '#libs/inventory/layout';
import type { StayOutcome } from '../properties/events.js';
import type { FareRules } from './offering.js';

/** A party's span on one inventory, at one fare. */
export interface Trip extends Span {
  readonly size: number;
  readonly pool: string;
  readonly family: string;
  /** For the whole party. */
  readonly price: number;
  /** For one room, as each night was quoted. */
  readonly nightly?: readonly number[];
}

export type ItemStatus = 'HELD' | 'CONFIRMED' | 'CANCELLED' | 'EXPIRED';

/** The part of a booking that is on one inventory: a journey or a stay. */
export interface Item extends Trip {
  readonly bookingId: string;
  readonly position: number;
  readonly reference: string;
  /** The channel that owns the booking. */
  readonly channel: string;
  readonly inventoryId: string;
  readonly kind: InventoryKind;
  /** The labels of `from` and `to`. */
  readonly origin: string;
  readonly destination: string;
  readonly startsAt: number;
  readonly status: ItemStatus;
  readonly bookedAt: number;
  readonly heldUntil?: number;
  /** When it was cancelled. */
  readonly endedAt?: number;
  /** How far a confirmed stay has got. */
  readonly progress?: 'IN_HOUSE' | StayOutcome;
  /** It was cancelled in exchange for another item, and what it refunded went towards that. */
  readonly exchanged?: boolean;
  readonly currency: string;
  readonly rules: FareRules;
  readonly paid: number;
  readonly refunded: number;
  readonly paymentReference?: string;
  /** What planners count the sale as. Of the items of a connection, only the first has it. */
  readonly product?: string;
  readonly preferences?: readonly string[];
  /** Absent once the item has ended, and while a disruption leaves it no place. */
  readonly allocation?: Allocation;
  /** The allocation in words, as far as the customer has been told it. */
  readonly section?: string;
  readonly places: readonly string[];
  /** The events of the inventory's stream that made the item what it is. */
  readonly versions: readonly number[];
}

/** Names an item, and its allocation in the capacity matrix. */
export function itemId({ bookingId, position }: Pick<Item, 'bookingId' | 'position'>): string {
  return `${bookingId}/${position}`;
}

/** It was neither cancelled nor left to expire, though it may be over. */
export function stands({ status }: Pick<Item, 'status'>): boolean {
  return status === 'HELD' || status === 'CONFIRMED';
}

/** It has a claim to places, and so is in its inventory's state. */
export function isLive(item: Pick<Item, 'status' | 'progress'>): boolean {
  return stands(item) && (item.progress ?? 'IN_HOUSE') === 'IN_HOUSE';
}

export function isUnseated(item: Pick<Item, 'status' | 'progress' | 'allocation'>): boolean {
  return isLive(item) && !item.allocation;
}

/** Items of one inventory, in the order in which they were sold. */
export function byBooking(a: Item, b: Item): number {
  return a.versions[0] - b.versions[0];
}
