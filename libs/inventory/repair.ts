import { sum } from '#libs/common/arrays';
import type { CapacityMatrix } from './capacity-matrix.js';
import { EjectionChain } from './ejection-chain.js';
import type { Need, Placement } from './need.js';
import { Reshuffle } from './reshuffle.js';

/**
 * Bounds the search by kinds of party looked at in sections, not by the clock: it stays within a few milliseconds on
 * any train, and gives the same answer on any machine.
 */
const MOST_WORK = 400_000;
const MOST_EJECTIONS = 400;

/** Tries to make room by moving parties whose section is not yet final. Quick but not exact. Changes nothing. */
export function repair(matrix: CapacityMatrix, need: Need): Placement {
  const reshuffle = new Reshuffle(matrix, need);
  const { space, kinds, newcomer } = reshuffle;
  const alike = sum(reshuffle.loading[newcomer]);
  if (reshuffle.emptied().holds(need) <= alike) return { outcome: 'full' };

  const loading = reshuffle.loading.map((counts) => [...counts]);
  const ejections = Math.min(MOST_EJECTIONS, MOST_WORK / (kinds.length * space.binCount));
  const homeless = new EjectionChain(space.copy(), kinds, loading).settle([newcomer], ejections);
  return homeless.length === 0 ? reshuffle.reach(loading) : { outcome: 'unsettled' };
}
