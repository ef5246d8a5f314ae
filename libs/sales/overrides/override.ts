import { overlap, type Span } from '#libs/inventory/layout';
import type { Nesting } from '#libs/policies/controls/nested-limits';
import type { FaredTrip } from '../networks/forecast.js';
import type { Counted } from '../state/tally.js';

/** Which sales an override is about. What is left out matches everything. */
export interface Scope {
  /** Exactly this trip. */
  readonly trip?: Span;
  /** Any trip that uses one of these segments. */
  readonly segments?: Span;
  readonly pool?: string;
  readonly family?: string;
}

export type Ruling =
  | { readonly kind: 'CLOSE' | 'OPEN' }
  /** The least that a sale must pay for each place on each segment in scope. */
  | { readonly kind: 'BID_PRICE_FLOOR'; readonly floor: number }
  /** The most places that sales in scope may hold. */
  | { readonly kind: 'LIMIT'; readonly limit: number }
  | BookingLimit;

/**
 * Stands in for one of the policy's nested limits, on the leg, night or trip of its scope. It names fares rather than a
 * class, because the next plan may rank them otherwise.
 */
export interface BookingLimit {
  readonly kind: 'BOOKING_LIMIT';
  /** The most places that `fares` and `cheaperFares` may hold together. */
  readonly limit: number;
  readonly nesting: Nesting;
  /** Those of the class itself. Each is a trip, or the trips of a connection. */
  readonly fares: readonly (readonly FaredTrip[])[];
  /** Those of the classes below it. */
  readonly cheaperFares: readonly (readonly FaredTrip[])[];
}

/** A decision by staff that outranks the policy, though never the capacity. */
export type Override = Ruling & {
  readonly id: string;
  readonly scope: Scope;
  readonly actor: string;
  readonly reason: string;
  readonly expiresAt: number;
};

/** Places on every segment that one channel alone may sell, and beyond which it may not, until they are released. */
export interface Allotment {
  readonly channel: string;
  readonly pool: string;
  readonly places: number;
  readonly releaseAt?: number;
}

export function inScope({ trip, segments, pool, family }: Scope, sale: Counted): boolean {
  return (
    (!trip || (trip.from === sale.from && trip.to === sale.to)) &&
    (!segments || overlap(segments, sale)) &&
    (pool === undefined || pool === sale.pool) &&
    (family === undefined || family === sale.family)
  );
}
