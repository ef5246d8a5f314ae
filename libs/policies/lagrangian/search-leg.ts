import { leastWork, LegDp } from '../leg/leg-dp.js';
import { type Leg, loadOf } from '../leg/leg.js';

/** A leg's value for given shares, with the chance that it accepts each entry. */
export type SearchLeg = Pick<LegDp, 'evaluate'>;

/**
 * The leg itself if one pass takes no more than `work`. Otherwise a stand-in that sells its capacity in lumps, each
 * worth the seats in it. Lumps of the size-weighted mean party keep both the mean and the variance of demand. The
 * stand-in only guides the search: tables and bounds always come from the leg itself.
 */
export function searchLeg(leg: Leg, capacity: number, from: number, work: number): SearchLeg {
  const least = leastWork(leg, capacity, from);
  if (least <= work) return new LegDp(leg, capacity, from, Math.min(work, 2 * least));

  const { units, squares } = loadOf(leg, from);
  const wanted = Math.max(squares / units, Math.sqrt((2 * units * capacity) / work));
  const lumps = Math.max(1, Math.round(capacity / wanted));
  const lump = capacity / lumps || 1;
  const lumped: Leg = {
    ...leg,
    arrivals: 'poisson',
    units: leg.units.map(() => 1),
    rates: leg.rates.map((rate, entry) => (rate * leg.units[entry]) / lump),
  };
  const programme = new LegDp(lumped, Math.min(capacity, lumps), from, work);
  const rewards = new Float64Array(leg.rates.length);
  return {
    evaluate(shares, accepted) {
      for (let entry = 0; entry < rewards.length; entry++) rewards[entry] = (shares[entry] * lump) / leg.units[entry];
      return programme.evaluate(rewards, accepted);
    },
  };
}
