import { sumBy } from '#libs/common/arrays';
import type { Span } from '#libs/inventory/layout';
import { type Incumbent, Programme } from '#libs/solver/programme';
import { type Group, stretchesOf } from './group.js';

export interface ValuedGroup extends Group {
  readonly worth: number;
}

/** The seats that are free on the fullest leg of a span. */
export type FreeSeats = (span: Span) => number;

/** Bound U1 of Clausen et al. (2010, eq. 18), which is also their U2: groups may be split and may change seats. */
export function splitBound(groups: readonly ValuedGroup[], free: FreeSeats): Incumbent {
  using programme = new Programme('maximise');
  for (const { worth } of groups) programme.addColumn({ cost: worth, upper: 1 });
  for (const stretch of stretchesOf(groups)) {
    programme.addRow({ upper: free(stretch), entries: stretch.aboard.map((group) => [group, groups[group].size]) });
  }
  return programme.solve();
}

/**
 * Bound U4 (the same paper, section 3.1): groups stay whole but are chosen anew on each leg. A group's worth is spread
 * evenly over its legs, so where it is the seat-legs, each knapsack is the paper's subset sum.
 */
export function legBound(groups: readonly ValuedGroup[], free: FreeSeats): number {
  return sumBy(stretchesOf(groups), (stretch) => {
    const seats = free(stretch);
    const best = new Float64Array(seats + 1);
    for (const group of stretch.aboard) {
      const { from, to, size, worth } = groups[group];
      for (let used = seats; used >= size; used--)
        best[used] = Math.max(best[used], best[used - size] + worth / (to - from));
    }
    return best[seats] * (stretch.to - stretch.from);
  });
}
