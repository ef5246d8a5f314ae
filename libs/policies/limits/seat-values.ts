import { range, sum, sumBy } from '#libs/common/arrays';
import { poissonTails } from '../count-tails.js';
import type { UpsellClass } from './upsell.js';

/** What an itinerary would do with a block of each size. */
export interface BlockValues {
  /** What the first seat adds, the second, and so on. */
  readonly slopes: readonly number[];
  limitsAt(seats: number): number[];
}

/** Pun et al., Algorithm 6. Without upsell it is the recursion of Wollmer 1992, and exactly optimal. */
export function fareAdjustedValues(classes: readonly UpsellClass[], most: number): BlockValues {
  let slopes = range(0, most).map(() => 0);
  const protections: number[] = [];
  classes.forEach((one, rank) => {
    const kept = rank === 0 ? 0 : protectionAgainst(one, classes.slice(0, rank), slopes, protections[rank - 1]);
    protections.push(kept);
    slopes = withClass(slopes, one, kept);
  });
  return { slopes, limitsAt: (seats) => protections.map((kept) => Math.max(0, seats - kept)) };
}

function protectionAgainst(
  { fare, upsell }: UpsellClass,
  dearer: readonly UpsellClass[],
  slopes: readonly number[],
  least: number,
): number {
  const demand = sumBy(dearer, ({ mean }) => mean);
  const dearFare = demand > 0 ? sumBy(dearer, (one) => one.fare * one.mean) / demand : dearer[dearer.length - 1].fare;
  const share = sum(upsell);
  const kept = slopes.findIndex((slope, seat) => seat >= least && fare - share * dearFare >= (1 - share) * slope);
  return kept < 0 ? slopes.length : kept;
}

/** The value of each seat once a class may book all but `kept` of them first. */
function withClass(slopes: readonly number[], { fare, mean }: UpsellClass, kept: number): number[] {
  const atLeast = [1, ...poissonTails(mean), 0];
  return slopes.map((slope, seat) => {
    if (seat < kept) return slope;
    let value = fare * (atLeast.at(seat - kept + 1) ?? 0);
    for (let booked = Math.min(seat - kept, atLeast.length - 2); booked >= 0; booked--)
      value += (atLeast[booked] - atLeast[booked + 1]) * slopes[seat - booked];
    return value;
  });
}
