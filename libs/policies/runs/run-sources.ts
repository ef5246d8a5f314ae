import { sumBy } from '#libs/common/arrays';
import type { RunLp } from './run-lp.js';

const NEGLIGIBLE = 1e-9;

/**
 * Traces a plan's sales back to the runs that exist now. Returns a function from a trip to the share of its places
 * that each run supplies. Times the trip's sales, these are the paper's gamma in a solution of eq. 18 that obeys
 * eq. 20, since no place serves one trip twice (Zhu et al., SSRN 3477339, Lemma 3).
 */
export function traceSources({ cuts }: RunLp, made: Float64Array, supply: Float64Array, counts: Float64Array) {
  const used = cuts.flatMap((cut, index) => (made[index] > NEGLIGIBLE ? [{ cut, times: made[index] }] : []));
  const passing = supply.slice();
  for (const { cut, times } of used) {
    passing[cut.left] += times;
    passing[cut.right] += times;
  }
  return (trip: number): Record<number, number> => {
    // For each run, the share of its places that are cut down to the trip.
    const yields = new Map([[trip, 1]]);
    for (const { cut, times } of used) {
      const onward = yields.get(cut.left) ?? yields.get(cut.right);
      if (onward) yields.set(cut.run, (yields.get(cut.run) ?? 0) + (onward * times) / passing[cut.run]);
    }
    const existing = [...yields].filter(([run]) => counts[run] > 0);
    const total = sumBy(existing, ([run, share]) => share * supply[run]);
    return Object.fromEntries(existing.map(([run, share]) => [run, (share * supply[run]) / total]));
  };
}
