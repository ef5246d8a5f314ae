import type { CapacityMatrix } from '#libs/inventory/capacity-matrix';
import type { PlacementHint } from '#libs/inventory/need';
import type { Problem, Sale } from '../problem.js';
import type { Nest } from './nested-limits.js';

export interface Request extends Sale {
  readonly time: number;
  /** Undefined for a request that the forecast did not foresee, such as an unusually large party. */
  readonly product: number | undefined;
  /**
   * Uniform in [0, 1), and always the same for one shopper, subject and version of the controls, so that an offer
   * and its booking agree. The subject is usually the product; a constant gives one draw for all a shopper sees.
   */
  readonly draw: (subject: number) => number;
  /** Whether staff have put a limit of their own in the place of this class's. Theirs is checked apart. */
  readonly exempt?: (nest: Nest, rank: number) => boolean;
}

/** What controls may read of the present when they decide. */
export interface Stock {
  /** The problem that the controls were planned for. */
  readonly problem: Problem;
  readonly matrices: readonly CapacityMatrix[];
  remaining(resource: number): number;
  /** Sales so far, less cancellations. */
  sold(product: number): number;
  /**
   * The same in people, where parties can shrink or be of a size that was not forecast. All who travel at one fare on
   * one trip may be counted under any one of its products.
   */
  heads?(product: number): number;
}

/** A decision and its grounds, which the log keeps and explanations quote. */
export interface Verdict {
  readonly accept: boolean;
  /** What the places were expected to earn if kept, for the whole party. */
  readonly bidPrice?: number;
  readonly probability?: number;
  readonly draw?: number;
  /** Other grounds, as a plain sentence with no money in it. */
  readonly note?: string;
  /** What the controls charge instead of the listed fare. */
  readonly price?: {
    /** For one unit of each of the request's uses, before its rate plan. NaN where the listed rate stands. */
    readonly nightly: readonly number[];
    readonly fare: number;
    /** How many would buy at this price for each one who would at the listed fare. */
    readonly demand: number;
  };
  /** One for each of the request's needs. */
  readonly hints?: readonly (PlacementHint | undefined)[];
}
