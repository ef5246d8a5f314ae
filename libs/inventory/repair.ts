import { sum } from '#libs/common/arrays';
import type { CapacityMatrix } from './capacity-matrix.js';
import type { Need, Placement } from './need.js';
import { Reshuffle } from './reshuffle.js';

/** About ten milliseconds, which the event loop can spare now and then. */
const MOST_WORK = 200_000;

/** Tries to make room by moving parties whose section is not yet final. Quick but not exact. Changes nothing. */
export function repair(matrix: CapacityMatrix, need: Need): Placement {
  const reshuffle = new Reshuffle(matrix, need);
  const alike = sum(reshuffle.loading[reshuffle.newcomer]);
  if (reshuffle.emptied().holds(need) <= alike) return { outcome: 'full' };
  return reshuffle.eject(MOST_WORK) ?? { outcome: 'unsettled' };
}
