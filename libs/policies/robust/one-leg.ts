import { sumBy } from '#libs/common/arrays';

/** A fare class of one leg, dearest first, with its demand in units. */
export interface RangedClass {
  readonly fare: number;
  readonly low: number;
  readonly high: number;
}

/** The nested limits, unrounded, with the least worst-case regret (Perakis and Roels 2010, eq. 12). */
export function minimaxRegretLimits(classes: readonly RangedClass[], capacity: number): number[] {
  // The most that the classes from `first` on can earn, when their demand is high and that of dearer ones low.
  const hindsight = classes.map((_, first) => {
    let left = capacity - sumBy(classes.slice(0, first), ({ low }) => low);
    return sumBy(classes.slice(first), ({ fare, high }) => {
      const sold = Math.min(high, Math.max(0, left));
      left -= high;
      return fare * sold;
    });
  });
  let limit = capacity;
  return classes.map((_, rank) => {
    if (rank > 0) limit = Math.max(0, limit - (hindsight[rank - 1] - hindsight[rank]) / classes[rank - 1].fare);
    return limit;
  });
}
