import { groupBy, sumBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import type { Segment } from '#libs/policies/choice/model';

/** What one shopper, or `count` alike, was offered and did. Without those who left, no model can be told apart. */
export interface Observation {
  readonly offered: readonly number[];
  /** Undefined for a shopper who bought nothing. */
  readonly bought?: number;
  readonly count?: number;
}

export interface FittedChoice {
  /** The shares add up to 1 or less. The rest would buy nothing that was ever offered. */
  readonly segments: readonly { readonly segment: Segment; readonly share: number }[];
  readonly logLikelihood: number;
}

export type Tally = Observation & { readonly count: number };

/** Checks observations and counts the alike together: a long log has few distinct ones. */
export function tally(observations: readonly Observation[]): Tally[] {
  const sorted = observations.map(({ offered, bought, count = 1 }, at) => {
    if (bought !== undefined && !offered.includes(bought)) {
      throw new InputError(`observations[${at}].bought`, `product ${bought} was not on offer`);
    }
    if (!(count >= 0 && count < Infinity)) throw new InputError(`observations[${at}].count`, 'must not be negative');
    return { offered: [...new Set(offered)].sort((a, b) => a - b), bought, count };
  });
  const alike = groupBy(sorted, ({ offered, bought }) => `${offered.join()}:${bought}`);
  const tallies = [...alike.values()].map((group) => ({ ...group[0], count: sumBy(group, ({ count }) => count) }));
  return tallies.filter(({ count }) => count > 0);
}

export function productsIn(observations: readonly Observation[]): number[] {
  return [...new Set(observations.flatMap(({ offered }) => offered))].sort((a, b) => a - b);
}
