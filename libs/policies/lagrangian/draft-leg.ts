import type { BidPriceTable } from '../controls/bid-price-tables.js';
import { leastWork, LegDp } from '../leg/leg-dp.js';
import { type Leg, loadOf } from '../leg/leg.js';

/** A leg's programme, exact enough to guide a search. Published tables and bounds never come from one. */
export interface DraftLeg extends Pick<LegDp, 'evaluate'> {
  table(rewards: Float64Array): BidPriceTable;
}

/** Bounds the work of one pass over all legs, and so the time of a search, however large the capacities. */
const PASS_WORK = 1.5e6;
const LEAST_LEG_WORK = 1e4;

/**
 * The leg itself if it is small. Otherwise a stand-in that sells its capacity in lumps, each worth the places in it.
 * Lumps the size of the party that the average person travels in keep both the mean and the variance of demand.
 */
export function draftLeg(leg: Leg, capacity: number, from: number, legCount: number): DraftLeg {
  const work = Math.max(LEAST_LEG_WORK, PASS_WORK / legCount);
  const least = leastWork(leg, capacity, from);
  const { units, squares } = loadOf(leg, from);
  if (least <= work || capacity === 0) {
    const programme = new LegDp(leg, capacity, from, Math.min(work, 2 * least));
    return { evaluate: programme.evaluate.bind(programme), table: (rewards) => programme.tabulate(rewards).table };
  }

  const lumps = Math.ceil(capacity / Math.max(squares / units || 1, Math.sqrt((2 * units * capacity) / work)));
  const lump = capacity / lumps;
  const rates = leg.rates.map((rate, entry) => (rate * leg.units[entry]) / lump);
  const lumped: Leg = { ...leg, arrivals: 'poisson', units: leg.units.map(() => 1), rates };
  const programme = new LegDp(lumped, lumps, from, work);
  const lumpRewards = new Float64Array(rates.length);
  const perLump = (rewards: Float64Array) => {
    for (let entry = 0; entry < rates.length; entry++) lumpRewards[entry] = (rewards[entry] * lump) / leg.units[entry];
    return lumpRewards;
  };
  return {
    evaluate: (rewards, accepted) => programme.evaluate(perLump(rewards), accepted),
    table(rewards) {
      const { table } = programme.tabulate(perLump(rewards));
      const levels = table.levels.map((level) => Math.floor((level - 0.5) * lump) + 1);
      return { ...table, levels, prices: table.prices.map((price) => price / lump) };
    },
  };
}
