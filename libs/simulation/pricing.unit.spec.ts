import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range, sum, sumBy } from '#libs/common/arrays';
import { quoteMarket } from '#libs/policies/controls/price-tables';
import { marketsOf } from '#libs/policies/pricing/market';
import { PriceProgramme } from '#libs/policies/pricing/price-programme';
import { AS_PUBLISHED, everyStay, planPrices, pricedNights, sellAtPrices } from './reproduce/priced-nights.js';
import { solve } from './reproduce/trial.js';
import { simulate } from './simulate.js';

const quote = (priced, rooms, time = 0) => [...quoteMarket(priced, time, rooms).prices];
const closeTo = (values, digits = 4) => values.map((value) => expect.closeTo(value, digits));

function boundOf(name, problem) {
  return solve(problem, name, AS_PUBLISHED).bound;
}

function withPricing(problem, pricing) {
  const [shape] = problem.inventories;
  return { ...problem, inventories: [{ ...shape, sections: [{ ...shape.sections[0], pricing }] }] };
}

/** The exact mean revenue of a policy on a tiny hotel. */
function valueOf(priced, capacity) {
  const {
    stays,
    nights,
    spells: [{ end, base, slope }],
  } = priced.market;
  const known = new Map();
  const from = (time, rooms) => {
    const key = `${time} ${rooms}`;
    if (time < end && !known.has(key)) {
      const [prices, later] = [quote(priced, rooms, time), from(time + 1, rooms)];
      const gain = sumBy(stays.entries(), ([stay, span]) => {
        const price = sum(prices.slice(span.from, span.to));
        if (Number.isNaN(price)) return 0;
        const left = rooms.map((count, night) => count - Number(night >= span.from && night < span.to));
        return Math.max(0, base[stay] - slope[stay] * price) * (price + from(time + 1, left) - later);
      });
      known.set(key, later + gain);
    }
    return known.get(key) ?? 0;
  };
  return from(0, range(0, nights).fill(capacity));
}

const anyStays = (nights) =>
  fc.tuple(
    ...everyStay(nights, 1, 1).map(([first, last]) =>
      fc
        .tuple(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 50, max: 200 }))
        .map(([a, cap]) => [first, last, a, a / cap]),
    ),
  );

it('sets the best of the allowed prices, caps on long stays included', () => {
  const costs = fc.array(fc.integer({ min: 0, max: 250 }), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(anyStays(2), costs, (classes, displaced) => {
      const [market] = marketsOf(pricedNights(1, 20, classes), { nights: 2, minorShare: 0 });
      const [{ base, slope, caps }] = market.spells;
      const earns = (p, q) =>
        sumBy([p, q, p + q].entries(), ([stay, price]) =>
          price > caps[stay] + 1e-3 ? -Infinity : (price - displaced[stay]) * (base[stay] - slope[stay] * price),
        );
      const programme = new PriceProgramme(market, market.spells[0], [0, 1]);
      const earned = programme.solve(Float64Array.from(displaced));
      expect(earns(...programme.prices)).toBeCloseTo(earned, 6);
      expect(Math.max(...range(0, 51).flatMap((p) => range(0, 51).map((q) => earns(4 * p, 4 * q))))).toBeLessThan(
        earned + 1e-4,
      );
    }),
    { seed: 1, numRuns: 60 },
  );
});

it('earns no more than the exact prices, which earn their value and no more than the approximate programme', () => {
  fc.assert(
    fc.property(anyStays(3), (classes) => {
      const problem = pricedNights(2, 20, classes);
      const exact = boundOf('pricing-dp', problem);
      expect(valueOf(planPrices(problem, 'pricing-dp'), 2)).toBeCloseTo(exact, 2);
      for (const name of ['mdh', 'sdd', 'fah', 'alph', 'alph-3p']) {
        const value = valueOf(planPrices(problem, name), 2);
        expect(value, name).toBeLessThan(exact + 0.01);
        expect(value, name).toBeGreaterThan(0.6 * exact);
      }
      expect(boundOf('alph', problem)).toBeGreaterThan(exact);
    }),
    { seed: 1, numRuns: 2 },
  );
});

describe('prices', () => {
  const twoNights = pricedNights(50, 40, [
    [1, 1, 4, 0.04],
    [1, 2, 5, 0.04],
    [2, 2, 6, 0.04],
  ]);

  it('differ between two nights twice as much as the decomposition makes them (Proposition 3)', () => {
    const gap = (name) => quote(planPrices(twoNights, name), [50, 50]).reduce((first, second) => second - first);
    expect([gap('mdh'), gap('sdd')]).toEqual(closeTo([25, 12.5], 2));
  });

  it('are exact by decomposition where every stay is for one night', () => {
    const problem = pricedNights(2, 20, [[1, 1, 9, 0.05]]);
    expect(valueOf(planPrices(problem, 'sdd'), 2)).toBeCloseTo(boundOf('pricing-dp', problem), 3);
  });

  it('mirror a symmetric peak (Proposition 4), and take three levels when told to', () => {
    const problem = pricedNights(200, 100, everyStay(6, 2, 0.02, [3, 4], 4));
    const rooms = range(0, 6).fill(200);
    const free = quote(planPrices(problem, 'mdh'), rooms);
    expect(quote(planPrices(problem, 'mdh', { mirrored: true }), rooms)).toEqual(closeTo(free, 2));
    const [usual, beside, peak, ...rest] = quote(planPrices(problem, 'alph-3p', { rounds: 10, stages: 3 }), rooms);
    expect(rest).toEqual(closeTo([peak, beside, usual]));
    expect(beside).toBeLessThan(usual);
    expect(peak).toBeGreaterThan(usual);
  });

  it.each(['mdh', 'sdd', 'fah', 'alph', 'pricing-dp'])(
    'from %s keep to the floor, the ceiling and the step',
    (name) => {
      const problem = withPricing(pricedNights(3, 40, everyStay(3, 2, 0.02, [2, 2], 8)), {
        floor: 53,
        ceiling: 79,
        step: 5,
      });
      const priced = planPrices(problem, name);
      const prices = [0, 20, 39].flatMap((time) =>
        [
          [3, 3, 3],
          [1, 1, 3],
        ].flatMap((rooms) => quote(priced, rooms, time)),
      );
      expect([55, 60, 65, 70, 75]).toEqual(expect.arrayContaining(prices));
      expect(prices).toContain(75);
    },
  );
});

it('earns in the simulator what the paper’s own process earns, and more than the listed rates', () => {
  const problem = pricedNights(4, 200, everyStay(3, 8, 0.08));
  const policies = [{ name: 'first-come' }, { name: 'mdh', options: AS_PUBLISHED }];
  const {
    results: [listed, priced],
  } = simulate(problem, { policies, runs: 400, seed: 1 });
  expect(priced.meanRevenue / sellAtPrices(planPrices(problem, 'mdh'), 4, 400).mean).toBeCloseTo(1, 1.5);
  expect(priced.meanRevenue).toBeGreaterThan(1.2 * listed.meanRevenue);
});

it('names a method that fits when the exact one does not', () => {
  expect(() => boundOf('pricing-dp', pricedNights(50, 300, everyStay(7, 1, 0.01)))).toThrow('"mdh" fits any size');
});
