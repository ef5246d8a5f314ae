import type { TableSegment } from '#libs/policies/choice/model';
import type { Sale } from '#libs/policies/problem';

/** One request of a sampled or recorded history. */
export interface Arrival {
  readonly time: number;
  readonly product: number | undefined;
  readonly sale: Sale;
  /** What happens later if it is accepted. No policy sees this. */
  readonly cancellation?: { readonly time: number; readonly refund: number };
  /** What a choosing shopper takes instead when this is not on offer, in order of preference. */
  readonly fallbacks?: readonly Arrival[];
  /** For a shopper who has no order of preference, but picks from all that is on offer by a table and this draw. */
  readonly lottery?: { readonly segment: TableSegment; readonly draw: number };
}

/** Everything that a shopper might buy. */
export function alternativesOf(arrival: Arrival): readonly Arrival[] {
  return arrival.fallbacks ? [arrival, ...arrival.fallbacks] : [arrival];
}

/** Requests in order of time. Policies that are run on one path meet the same requests and the same draws. */
export interface Path {
  readonly arrivals: readonly Arrival[];
  readonly seed: number;
}
