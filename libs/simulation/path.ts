import type { Sale } from '#libs/policies/problem';

/** One request of a sampled or recorded history. */
export interface Arrival {
  readonly time: number;
  readonly product: number | undefined;
  readonly sale: Sale;
  /** What happens later if it is accepted. No policy sees this. */
  readonly cancellation?: { readonly time: number; readonly refund: number };
}

/** Requests in order of time. Policies that are run on one path meet the same requests and the same draws. */
export interface Path {
  readonly arrivals: readonly Arrival[];
  readonly seed: number;
}
