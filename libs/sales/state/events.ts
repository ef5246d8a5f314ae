import type { Allocation } from '#libs/inventory/capacity-matrix';
import type { Section } from '#libs/inventory/layout';
import type { Move, Need } from '#libs/inventory/need';
import type { DepartureDefinition, Tariff } from '../departures/definition.js';
import type { Allotment, Override } from '../overrides/override.js';
import type { PropertyDefinition } from '../properties/definition.js';
import type { PropertyEvent, StayEvent } from '../properties/events.js';
import type { Block } from '../seating/block.js';
import type { ShowDefinition } from '../shows/definition.js';
import type { WaitingParty } from '../waiting-list/waiting-party.js';
import type { Item, Trip } from './item.js';
import type { FareRules } from './offering.js';

export type Definition = DepartureDefinition | PropertyDefinition | ShowDefinition;
export type DefinitionOf<Kind> = Extract<Definition, { kind: Kind }>;

/** Why a sale was made or refused, as it was known then. */
export interface Grounds {
  readonly policy: string;
  readonly controlsVersion?: number;
  /** What was weighed: for a connection, the fare of all its parts. */
  readonly fare: number;
  readonly bidPrice?: number;
  readonly probability?: number;
  readonly draw?: number;
  readonly note?: string;
  /** The staff decision that outranked the policy. */
  readonly override?: Pick<Override, 'id' | 'kind' | 'actor' | 'reason'>;
}

export interface RequestedTrip extends Trip {
  readonly position: number;
  /** Trips that were weighed together, as a connection is, share this: the position of the first. */
  readonly sale: number;
}

export interface Sold extends RequestedTrip {
  readonly bookingId: string;
  readonly reference: string;
  readonly channel: string;
  /** A keyed hash: it tells one shopper's retries from many shoppers, and nothing else. */
  readonly shopper: string;
  /** If that was before the event, in another system. */
  readonly bookedAt?: number;
  readonly product?: string;
  readonly rules: FareRules;
  readonly preferences?: readonly string[];
  readonly allocation: Allocation;
  readonly grounds: Grounds;
}

export type SaleRefusalCode = 'SOLD_OUT' | 'FARE_CLOSED' | 'SALES_CLOSED' | 'UNDECIDED';

/** Written to every inventory of the request, each with its own trips. */
export interface BookingRefused {
  readonly type: 'BookingRefused';
  readonly requestId: string;
  readonly shopper: string;
  readonly trips: readonly RequestedTrip[];
  readonly code: SaleRefusalCode;
  readonly message: string;
  /** The position of the trip that was refused, which may be on another inventory. */
  readonly cause: number;
  readonly grounds?: Grounds;
}

export interface BookingCancelled {
  readonly type: 'BookingCancelled';
  readonly item: string;
  readonly refund: number;
  readonly cause: 'CUSTOMER' | 'EXCHANGE' | 'OPERATOR';
}

/** Places went out of use or came back, or the layout changed, and the parties were re-seated to suit. */
export interface PlacesRearranged {
  readonly type: 'PlacesRearranged';
  readonly reason: string;
  /** A new layout. Every party that keeps places is then among the moves, as the indexes of places are new. */
  readonly sections?: readonly Section[];
  /** All that are in force from here on. */
  readonly blocks: readonly Block[];
  readonly moves: readonly Move[];
  /** Items that lose their places. They stay booked. */
  readonly unseated: readonly string[];
}

export type ItemEvent =
  | PlacesRearranged
  | StayEvent
  | (Sold & { readonly type: 'Booked'; readonly paymentReference?: string })
  | (Sold & { readonly type: 'Held'; readonly until: number })
  | { readonly type: 'HoldConfirmed'; readonly item: string; readonly paymentReference?: string }
  | { readonly type: 'HoldExpired'; readonly item: string }
  | BookingCancelled
  /** Some of the party left. `price` and `allocation` are those of the rest. */
  | {
      readonly type: 'PartyReduced';
      readonly item: string;
      readonly refund: number;
      readonly size: number;
      readonly price: number;
      readonly allocation?: Allocation;
    }
  /** Payment came for a hold that had ended. States forget ended items, so the event carries it. */
  | { readonly type: 'RefundOwed'; readonly ended: Item; readonly paymentReference: string }
  /**
   * `ROOM`: parties whose coach is still open were moved to let another in. `RESEATED`: a party that had lost its
   * places has some again. `REQUEST`: the customer asked for others.
   */
  | {
      readonly type: 'PlacesAssigned';
      readonly moves: readonly Move[];
      readonly cause: 'ROOM' | 'FINAL' | 'RESEATED' | 'REQUEST';
    };

export type InventoryEvent =
  | ItemEvent
  | PropertyEvent
  | BookingRefused
  | { readonly type: 'InventoryCreated'; readonly definition: Definition }
  | { readonly type: 'FaresSet'; readonly tariff: Tariff }
  | { readonly type: 'InventoryCancelled'; readonly reason: string }
  /** From here on, every sale gets its seats at once. */
  | { readonly type: 'AssignmentFinalised' }
  | { readonly type: 'RoomCheckRequested'; readonly need: Need }
  | { readonly type: 'NoRoomProved'; readonly need: Need }
  /** An inventory that leaves a network joins its own again. */
  | { readonly type: 'NetworkJoined'; readonly networkId: string }
  | { readonly type: 'OverrideSet'; readonly override: Override }
  | { readonly type: 'OverrideLifted'; readonly overrideId: string }
  | { readonly type: 'AllotmentSet'; readonly allotment: Allotment }
  | { readonly type: 'WaitingListJoined'; readonly party: WaitingParty }
  | { readonly type: 'WaitingListLeft'; readonly partyId: string; readonly cause: 'OFFERED' | 'WITHDRAWN' }
  /** Nobody who is still waiting can be served. */
  | { readonly type: 'WaitingListChecked' };

export type EventOf<Type extends InventoryEvent['type']> = Extract<InventoryEvent, { type: Type }>;
