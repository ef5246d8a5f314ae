import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range, sumBy } from '#libs/common/arrays';
import { priceOfUnits } from '../controls/bid-price-tables.js';
import { LegDp, solveLeg } from './leg-dp.js';
import { legOf } from './leg.js';
import { TableWriter } from './table-writer.js';

const legs = fc.integer({ min: 1, max: 5 }).chain((count) => {
  const each = (value) => fc.array(value, { minLength: count, maxLength: count });
  return fc.record({
    capacity: fc.nat(8),
    claims: each(fc.record({ units: fc.integer({ min: 1, max: 3 }), reward: fc.nat(100) })).map((claims) =>
      claims.map((claim, product) => ({ ...claim, product })),
    ),
    phases: fc
      .array(each(fc.nat(4).map((weight) => weight / 20)), { minLength: 1, maxLength: 4 })
      .map((phases) => phases.map((rates, phase) => ({ end: 3 * (phase + 1), rates }))),
  });
});

/** The recursion as printed: the values before each period, and after the last. */
function plainValues({ capacity, claims, phases }) {
  const rows = [range(0, capacity + 1).map(() => 0)];
  for (let period = phases.at(-1).end - 1; period >= 0; period--) {
    const [next] = rows;
    const { rates } = phases.find(({ end }) => period < end);
    const gain = (left) =>
      sumBy(claims, ({ product, units, reward }) =>
        units > left ? 0 : rates[product] * Math.max(0, reward - next[left] + next[left - units]),
      );
    rows.unshift(next.map((value, left) => value + gain(left)));
  }
  return rows;
}

describe('the programme of one leg', () => {
  it('matches the plain recursion, and charges a party v(x) - v(x - size) from the next period', () => {
    const property = fc.property(legs, fc.nat(2), (leg, from) => {
      const rows = plainValues(leg);
      const { values, table } = solveLeg({ arrivals: 'periods', phases: leg.phases }, leg.claims, leg.capacity, from);
      rows[from].forEach((value, left) => expect(values[left]).toBeCloseTo(value, 9));
      for (const period of range(from, rows.length - 1)) {
        for (const { units } of leg.claims) {
          for (const left of range(units, leg.capacity + 1)) {
            const displaced = rows[period + 1][left] - rows[period + 1][left - units];
            expect(priceOfUnits(table, period, left, units)).toBeCloseTo(displaced, 4);
          }
        }
      }
    });
    fc.assert(property, { seed: 1 });
  });

  it.each(['periods', 'poisson'])(
    'earns its value through the chances of acceptance that it reports (%s)',
    (arrivals) => {
      const property = fc.property(legs, ({ capacity, claims, phases }) => {
        const leg = legOf({ arrivals, phases }, claims);
        const rewards = Float64Array.from(leg.claims, (claim) => claims[claim].reward);
        const accepted = new Float64Array(rewards.length);
        const value = new LegDp(leg, capacity).evaluate(rewards, accepted);
        const sales = [...accepted].map((chance, entry) => 3 * leg.rates[entry] * chance);
        expect(sumBy(sales.keys(), (entry) => sales[entry] * rewards[entry])).toBeCloseTo(value, 7);
        expect(sumBy(sales.keys(), (entry) => sales[entry] * leg.units[entry])).toBeLessThanOrEqual(capacity + 1e-9);
      });
      fc.assert(property, { seed: 2 });
    },
  );

  it('reaches the optimum under Poisson demand, even at one request a step', () => {
    const demand = { arrivals: 'poisson', phases: [{ end: 500, rates: [1, 1] }] };
    const claims = [2, 1].map((reward, product) => ({ product, units: 1, reward }));
    expect(solveLeg(demand, claims, 500).values[500]).toBeCloseTo(990.415, 2);
    const coarse = new LegDp(legOf(demand, claims), 500, 0, 1).tabulate(Float64Array.of(2, 1));
    expect(coarse.values[500]).toBeCloseTo(990.415, 1);
  });

  it('keeps a thinned table near the values at every time, and at zero once demand has ended', () => {
    const phases = [
      { end: 10, rates: [2, 10] },
      { end: 12, rates: [20, 1] },
      { end: 30, rates: [0, 0] },
    ];
    const claims = [300, 100].map((reward, product) => ({ product, units: 1, reward }));
    const { table } = solveLeg({ arrivals: 'poisson', phases }, claims, 100);
    for (const time of [0, 3.3, 9.9, 11, 11.8, 20]) {
      const { values } = solveLeg({ arrivals: 'poisson', phases }, claims, 100, time);
      for (const left of range(1, 101)) {
        expect(Math.abs(priceOfUnits(table, time, left) - (values[left] - values[left - 1]))).toBeLessThan(12);
      }
    }
    expect(table.prices.length).toBeLessThan((100 * table.times.length) / 2);
  });
});

it('stores any row of prices within its tolerance', () => {
  const property = fc.property(fc.array(fc.integer({ min: 900, max: 1000 }), { minLength: 1 }), (prices) => {
    let total = 0;
    const writer = new TableWriter(0.02);
    writer.addRow(0, [0, ...prices.map((price) => (total += price))]);
    const table = writer.finish();
    prices.forEach((price, index) =>
      expect(Math.abs(priceOfUnits(table, 0, index + 1) - price)).toBeLessThanOrEqual(0.02 * price + 1e-3),
    );
  });
  fc.assert(property, { seed: 3 });
});
