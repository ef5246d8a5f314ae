import type { Need, Placed } from '#libs/inventory/need';
import type { Grounds, RequestedTrip, SaleRefusalCode } from '../state/events.js';
import type { InventoryState } from '../state/inventory-state.js';
import type { Fare } from '../state/offering.js';

/** A want at one of its fares. */
export interface Part {
  readonly state: InventoryState;
  readonly fare: Fare;
  readonly trip: RequestedTrip;
  readonly need: Need;
}

export interface Granted extends Part {
  readonly placed: Placed;
  readonly grounds: Grounds;
  /** On the first part of a sale only. */
  readonly product?: string;
}

export interface Refused {
  readonly code: SaleRefusalCode | 'SEAT_UNAVAILABLE';
  readonly message: string;
  readonly cause: Part;
  readonly placesLeft?: number;
  readonly grounds?: Grounds;
  /** An exact search, on the inventory as it stands, showed that the party does not fit. */
  readonly proved?: boolean;
}

export interface Weighing {
  /** Every want, at the fare that was sold or else the last that was tried. */
  readonly parts: readonly Part[];
  readonly outcome: Granted[] | Refused;
}
