import { describe, expect, it } from 'vitest';
import { quoteMarket } from '#libs/policies/controls/price-tables';
import { outsetsOf } from '#libs/policies/pricing/family';
import { decomposedValue } from '#libs/policies/pricing/sdd';
import { AS_PUBLISHED, everyStay, planPrices, pricedNights } from '#libs/simulation/reproduce/priced-nights';
import { solve } from '#libs/simulation/reproduce/trial';
import { referenceJson } from '../support/reference-data.js';

const closeTo = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const firstPrices = (priced, rooms) => [
  ...quoteMarket(priced, 0, new Int32Array(priced.market.nights).fill(rooms)).prices,
];
const sddValue = (problem) => decomposedValue(outsetsOf(problem, { nights: 7, minorShare: 0 })[0]);

function boundOf(name, problem, more = {}) {
  return solve(problem, name, { ...AS_PUBLISHED, ...more }).bound;
}

describe.each(referenceJson('009/synthetic.json').instances)('$name', ({ rooms, periods, classes, expected }) => {
  const problem = pricedNights(rooms, periods, classes);

  it('has the exact value and first prices', () => {
    expect(boundOf('pricing-dp', problem)).toBeCloseTo(expected.optimalDP, 2);
    expect(firstPrices(planPrices(problem, 'pricing-dp'), rooms)).toEqual(closeTo(expected.firstPrices, 2));
  });

  it('has the bound of the approximate programme, and the value of the decomposition', () => {
    expect(Math.abs(boundOf('alph', problem, { stages: periods, rounds: 300 }) / expected.alpBound - 1)).toBeLessThan(
      2e-4,
    );
    expect(sddValue(problem)).toBeCloseTo(expected.sddOwnValue, 2);
  });
});

it.each(referenceJson('009/peak-profile.json').cases)(
  'prices the nights around the peak "$name"',
  ({ peak, prices, sensitivity }) => {
    const pricesAt = (factor) =>
      firstPrices(planPrices(pricedNights(400, 40, everyStay(8, 1, 0.01, peak ?? [], factor)), 'mdh'), 400);
    expect(pricesAt(8)).toEqual(closeTo(prices, 1.7));
    expect(pricesAt(2).map((price) => (price - 50) / 100)).toEqual(closeTo(sensitivity, 3.7));
  },
);

it('values every row of the tables by decomposition', () => {
  const { rows, demandByRooms } = referenceJson('009/tables-2-5.json');
  for (const { rooms, peak, dsf, sddOwnValue } of rows) {
    const { a, b } = demandByRooms[rooms];
    expect(sddValue(pricedNights(rooms, 300, everyStay(7, a, b, peak, dsf)))).toBeCloseTo(sddOwnValue, 1);
  }
});
