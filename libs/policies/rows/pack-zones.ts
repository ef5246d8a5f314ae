import { groupBy, sumBy } from '#libs/common/arrays';
import type { CapacityMatrix } from '#libs/inventory/capacity-matrix';
import { claimsOf, type Lot } from '../coaches/lots.js';
import { packRows } from './multiple-knapsack.js';
import { PatternLp } from './pattern-lp.js';

/** A second or two. */
const MOST_STEPS = 5_000_000;

/**
 * The best packing of lots of one tier, if each has one need on a single segment, as in a hall. Patterns give a far
 * tighter bound there than merging the rows, and do not mind how many rows are alike.
 */
export function packZones(matrices: readonly CapacityMatrix[], lots: readonly Lot[]) {
  const claims = claimsOf(
    matrices,
    lots.map(({ sale }) => sale),
  );
  const spansOne = ({ from, to }: { from: number; to: number }) => to - from === 1;
  if (!claims.every((needs) => needs.length === 1 && spansOne(needs[0].party) && spansOne(needs[0].bins.space.span)))
    return undefined;
  const plans = [...groupBy(lots.keys(), (lot) => claims[lot][0].bins)].map(([{ space }, own]) => {
    using lp = new PatternLp(
      own.map((lot) => ({ weight: claims[lot][0].party.size, profit: lots[lot].tiers[0].worth })),
    );
    return packRows(
      lp,
      space.rooms(),
      own.map((lot) => lots[lot].tiers[0].count),
      MOST_STEPS,
    );
  });
  return { worth: sumBy(plans, ({ worth }) => worth), bound: sumBy(plans, ({ bound }) => bound) };
}
