import { z } from 'zod';
import { range, sumBy } from '#libs/common/arrays';
import type { BidPriceTable } from '../controls/bid-price-tables.js';
import { TableWriter } from '../leg/table-writer.js';
import { defineMethod } from '../method.js';
import { checkPricing, type Outset, pricingOptions, pricingPlanner, refuseOption, SOURCE } from './family.js';
import { mirrored } from './shapes.js';
import { type NightDemand, nightDemands, periodsBack, stepsBack } from './timeline.js';

const GRID = 48;
/** For calendar demand. Each period of other demand has a row of its own. */
const ROWS = 24;

export const mdh = defineMethod({
  name: 'mdh',
  title: 'Nightly prices for stays of any length',
  summary: 'Raises a night’s price as it fills, and allows for guests who need several nights. The one to start with.',
  source: `${SOURCE}, section 6.1`,
  purpose: 'pricing',
  appliesTo: ['property'],
  options: pricingOptions(90, 366).extend({
    refuse: refuseOption,
    mirrored: z.boolean().default(false).describe('Price the first night like the last, and so on, as around an event'),
  }),
  check: checkPricing,
  policy: {
    planner: (problem, options, context) =>
      pricingPlanner(problem, options, context, (outset) => {
        const { nights } = outset.market;
        const demands = nightDemands(outset.market);
        const tables = range(0, nights).map((night) =>
          valueNight(
            outset,
            night,
            demands.map((spell) => spell[night]),
          ),
        );
        return {
          table: { holds: 'night-costs', nights: tables },
          shape: options.mirrored ? mirrored(nights) : undefined,
        };
      }),
  },
});

function valueNight({ market, time, most }: Outset, night: number, demands: readonly NightDemand[]): BidPriceTable {
  const rateOf = (spell: number) => demands[spell].base;
  const total = sumBy(
    stepsBack(market, time, rateOf, Infinity),
    ({ start, end, spell }) => (end - start) * rateOf(spell),
  );
  const whole = market.arrivals === 'periods';
  const writer = new TableWriter(whole ? 0 : 1e-3);
  let [base, slope, cap] = [0, 0, market.ceiling];
  for (const { start, end, spell } of whole
    ? periodsBack(market, time, rateOf)
    : stepsBack(market, time, rateOf, total / ROWS)) {
    // A period looks to the demand after it, and a longer step to that after its middle.
    const ahead = whole ? 0 : (end - start) / 2;
    const toCome = { base: base + ahead * demands[spell].base, slope: slope + ahead * demands[spell].slope };
    cap = Math.min(cap, market.spells[spell].caps[night]);
    writer.addRow(end, frozenValues(toCome, most[night], market.floor, cap));
    base += (end - start) * demands[spell].base;
    slope += (end - start) * demands[spell].slope;
  }
  return writer.finish();
}

/**
 * The most that each number of rooms earns at one price q held to the end: q E[min(rooms, Y)], with Y Poisson
 * (Nadarajah, Lim and Ding, section 6.1).
 */
function frozenValues({ base, slope }: NightDemand, most: number, floor: number, cap: number): Float64Array {
  // Rooms beyond all likely demand add nothing.
  const rooms = Math.min(most, Math.ceil(base + 6 * Math.sqrt(base) + 6));
  const values = new Float64Array(rooms + 1);
  if (base < 1e-9) return values;
  const top = Math.max(floor, Math.min(cap, base / slope));
  // Scarce rooms are only ever worth pricing above the price that earns most from ample ones.
  const bottom = Math.max(floor, Math.min(top, base / slope / 2));
  const earned = new Float64Array((GRID + 1) * (rooms + 1));
  for (let point = 0; point <= GRID; point++) {
    const price = bottom + ((top - bottom) * point) / GRID;
    const mean = Math.max(0, base - slope * price);
    // Scaled up while the chance of no demand would underflow.
    let [mass, scale, tail, sales] = [Math.exp(-Math.min(mean, 700)), Math.max(0, mean - 700), 1, 0];
    for (let left = 1; left <= rooms; left++) {
      if (scale === 0) tail -= mass;
      else if (mass > 1) [mass, scale] = [mass * Math.exp(-Math.min(scale, 600)), Math.max(0, scale - 600)];
      earned[left * (GRID + 1) + point] = price * (sales += tail);
      mass *= mean / left;
    }
  }
  for (let left = 1; left <= rooms; left++) values[left] = peakOf(earned, left * (GRID + 1));
  return values;
}

/** The top of the parabola through the best of a grid's points and its neighbours. */
function peakOf(earned: Float64Array, first: number): number {
  let best = 0;
  while (best < GRID && earned[first + best + 1] >= earned[first + best]) best++;
  const middle = first + Math.max(1, Math.min(GRID - 1, best));
  const [rise, bend] = [
    (earned[middle + 1] - earned[middle - 1]) / 2,
    earned[middle + 1] - 2 * earned[middle] + earned[middle - 1],
  ];
  return bend < 0 && Math.abs(rise) <= -bend ? earned[middle] - rise ** 2 / (2 * bend) : earned[first + best];
}
