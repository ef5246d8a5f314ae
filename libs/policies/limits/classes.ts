import { groupBy, sumBy } from '#libs/common/arrays';
import type { Nest } from '../controls/nested-limits.js';
import type { Claim, Outlook } from './outlook.js';

const TOLERANCE = 1e-9;

/**
 * Clusters claims, dearest first, into at most `most` virtual classes, and one more for those that are worth less
 * than nothing (Bertsimas and de Boer 2005, appendix).
 */
export function virtualClasses(claims: readonly Claim[], most: number): Claim[][] {
  const classes: Claim[][] = [];
  let floor = Infinity;
  for (const claim of claims) {
    if (claim.value < floor - TOLERANCE) {
      const left = most - classes.length;
      floor = isWorthless(claim) ? -Infinity : (Math.max(0, claim.value) * (left - 1)) / left;
      classes.push([]);
    }
    classes[classes.length - 1].push(claim);
  }
  return classes;
}

/** A class for each fare, unless there are more than `most`. */
export function fareClasses(claims: readonly Claim[], most: number): Claim[][] {
  const classes = [...groupBy(claims, (claim) => (isWorthless(claim) ? 'none' : claim.value.toPrecision(10))).values()];
  return classes.length <= most ? classes : virtualClasses(claims, most);
}

function isWorthless({ value }: Claim): boolean {
  return value < -TOLERANCE;
}

/** A class's demand, in units. */
export interface ClassDemand {
  readonly fare: number;
  readonly mean: number;
  readonly variance: number;
}

export function demandOf(claims: readonly Claim[], { means, variances }: Outlook): ClassDemand {
  const mean = sumBy(claims, ({ product, units }) => units * means[product]);
  const variance = sumBy(claims, ({ product, units }) => units * units * variances[product]);
  const earned = sumBy(claims, ({ product, units, value }) => units * means[product] * value);
  return { mean, variance, fare: mean > 0 ? earned / mean : sumBy(claims, ({ value }) => value) / claims.length };
}

/** `protections[i]` units are kept for classes 0 to i. A class that is worth less than nothing is closed. */
export function legNest(
  resource: number,
  classes: readonly Claim[][],
  room: number,
  protections: readonly number[],
): Nest {
  let limit = room;
  const limits = classes.map(([first], rank) => {
    if (rank > 0)
      limit = isWorthless(first) ? 0 : Math.max(0, Math.min(limit, Math.floor(room - protections[rank - 1] + 1e-7)));
    return limit;
  });
  return { resource, classes: classes.map((claims) => claims.map(({ product }) => product)), limits };
}

/** Protects what a plan means to sell of each class (Bertsimas and de Boer 2005, appendix: LP-BL). */
export function plannedProtections(classes: readonly Claim[][], sales: ArrayLike<number>): number[] {
  let planned = 0;
  return classes.map((claims) => (planned += sumBy(claims, ({ product, units }) => units * sales[product])));
}
