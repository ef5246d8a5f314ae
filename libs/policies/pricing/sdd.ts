import { range, sumBy } from '#libs/common/arrays';
import { TableWriter } from '../leg/table-writer.js';
import { defineMethod } from '../method.js';
import { checkPricing, type Outset, pricingOptions, pricingPlanner, SOURCE } from './family.js';
import { type NightDemand, nightDemands, periodsBack } from './timeline.js';

/** Calendar demand has thousands of slices, between which prices hardly move. */
const MOST_ROWS = 60;

export const sdd = defineMethod({
  name: 'sdd',
  title: 'Nightly prices, each night alone',
  summary:
    'Prices each night as if its guests stayed for no other. Quick, and good where most stays are for one night.',
  source: `${SOURCE}, section 4.1`,
  purpose: 'pricing',
  appliesTo: ['property'],
  options: pricingOptions(90, 366),
  check: checkPricing,
  policy: {
    planner: (problem, options, context) =>
      pricingPlanner(problem, options, context, (outset) => ({
        table: { holds: 'prices', nights: decompose(outset).map(({ table }) => table) },
      })),
  },
});

/** What the decomposition expects to earn. It is not a bound on either side. */
export function decomposedValue(outset: Outset): number {
  return sumBy(decompose(outset), ({ value }) => value);
}

function decompose(outset: Outset) {
  const demands = nightDemands(outset.market);
  return range(0, outset.market.nights).map((night) =>
    priceNight(
      outset,
      night,
      demands.map((spell) => spell[night]),
    ),
  );
}

/** One night's dynamic programme (Nadarajah, Lim and Ding, eqs. 10 and 11). */
function priceNight({ market, time, rooms, most }: Outset, night: number, demands: readonly NightDemand[]) {
  const steps = periodsBack(market, time, (spell) => demands[spell].base);
  const stride = market.arrivals === 'periods' ? 1 : Math.ceil(steps.length / MOST_ROWS);
  const writer = new TableWriter(stride > 1 ? 1e-3 : 0);
  // The writer takes a row as running totals.
  const [values, totals] = [0, 1].map(() => new Float64Array(most[night] + 1));
  steps.forEach(({ start, end, spell }, done) => {
    const { base, slope } = demands[spell];
    const top = Math.min(base / slope, market.ceiling);
    for (let left = 1, below = 0; left < values.length; left++) {
      const cost = values[left] - below;
      const price = Math.max(market.floor, Math.min(top, (base / slope + cost) / 2));
      below = values[left];
      values[left] += (end - start) * (price - cost) * Math.max(0, base - slope * price);
      totals[left] = totals[left - 1] + price;
    }
    if (done % stride === 0 || spell !== steps[done - 1].spell) writer.addRow(end, totals);
  });
  return { table: writer.finish(), value: values[rooms[night]] };
}
