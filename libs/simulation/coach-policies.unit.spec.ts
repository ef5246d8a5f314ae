import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { aPriori } from '#libs/policies/coaches/fixed-slots';
import { fairnessOf } from '#libs/policies/coaches/price-of-fairness';
import { chooseMethod } from '#libs/policies/registry';
import { enumerate, exactMean, recordedTrain, sell, smallTrains } from '../../test/support/small-trains.js';
import { hindsightBound } from './hindsight.js';
import { binProblem, trainOf } from './reproduce/inventory-problems.js';
import { shinkansenProblem } from './reproduce/shinkansen.js';
import { solve, Trial } from './reproduce/trial.js';
import { pathSampler } from './sample-paths.js';
import { SimulatedStock } from './simulated-stock.js';

const types = [
  { from: 0, to: 1, size: 1, fare: 10 },
  { from: 1, to: 2, size: 2, fare: 12 },
  { from: 0, to: 2, size: 3, fare: 70 },
];
const problem = binProblem(trainOf([3, 4], 2), types, [0.4, 0.3, 0.3], 6);

describe('the price of fairness', () => {
  it('rests on the optimum that enumeration finds, with and without cuts', () => {
    const property = fc.property(smallTrains, fc.boolean(), (train, cuts) => {
      const { problem, path } = recordedTrain(train);
      const optimum = enumerate(train, 'when-full');
      const { fair } = fairnessOf(
        problem,
        path.arrivals.map(({ sale }) => sale),
        { cuts },
      );
      expect(fair).toEqual({ best: optimum, bound: optimum });
    });
    fc.assert(property, { seed: 4, numRuns: 12 });
  });

  it('is what a lone traveller costs who shuts out a party', () => {
    const { problem, path } = recordedTrain({
      coaches: [6],
      legs: 4,
      requests: [
        [0, 1, 1, 10],
        [0, 4, 6, 200],
      ],
    });
    expect(
      fairnessOf(
        problem,
        path.arrivals.map(({ sale }) => sale),
        {},
      ).price,
    ).toEqual({ least: 0.95, most: 0.95 });
  });

  it('is an analysis of a forecast too', () => {
    const { details } = solve(problem, 'price-of-fairness', { runs: 2 });
    expect(details.fair.bound).toBeLessThan(details.unrestricted.best);
    expect(details.price.least).toBe(details.price.most);
  });
});

describe('over every path of a small train', () => {
  it.each([false, true])('the exact programme earns its own value, fair: %s', (fair) => {
    expect(exactMean(problem, 'packing-dp', { fair })).toBeCloseTo(solve(problem, 'packing-dp', { fair }).bound, 8);
  });

  it('the fixed plan earns what its slots are worth, and the bounds fall in order', () => {
    const { worth } = aPriori(problem, new SimulatedStock(problem).situation(0)).packing;
    const [best, fair] = [false, true].map((fair) => solve(problem, 'packing-dp', { fair }).bound);
    expect(exactMean(problem, 'fixed-slots')).toBeCloseTo(worth, 8);
    const rising = [exactMean(problem, 'first-fit'), fair, worth, best, solve(problem, 'step-fluid').bound];
    expect(rising).toEqual(rising.toSorted((a, b) => a - b));
  });
});

it.each(['first-fit', 'random-fit', 'best-fit', 'roomy-fit', 'pre-assign'])('%s refuses nobody who fits', (name) => {
  const outcomes = [0, 1, 2].flatMap((run) => sell(problem, name, pathSampler(problem, 1)(run)).outcomes);
  expect(new Set(outcomes)).toEqual(new Set(['placed', 'full']));
});

it('pre-assign keeps the coach that a likely large party needs', () => {
  const shuttle = binProblem(
    trainOf([3, 4]),
    [
      { from: 0, to: 1, size: 2, fare: 20 },
      { from: 0, to: 1, size: 3, fare: 90 },
    ],
    [0.5, 0.5],
    4,
  );
  const skewed = {
    ...shuttle,
    demand: {
      arrivals: 'periods',
      phases: [
        { end: 2, rates: [1, 0] },
        { end: 3, rates: [0, 1] },
      ],
    },
  };
  const path = pathSampler(skewed, 1)(0);
  expect([sell(skewed, 'best-fit', path).revenue, sell(skewed, 'pre-assign', path).revenue]).toEqual([40, 130]);
});

it('a fixed plan gives a cancelled slot to the next party, and sells what the forecast overlooked if room is spare', () => {
  const shuttle = binProblem(
    trainOf([3, 1]),
    [
      { from: 0, to: 1, size: 3, fare: 90 },
      { from: 0, to: 1, size: 1, fare: 40 },
    ],
    [0.9, 0],
    4,
  );
  const arrival = (time, product, cancellation) => ({ time, product, sale: shuttle.products[product], cancellation });
  const arrivals = [arrival(0, 0, { time: 0.5, refund: 90 }), arrival(1, 0), arrival(2, 1)];
  expect(sell(shuttle, 'fixed-slots', { arrivals, seed: 1 }).revenue).toBe(130);
});

it('planning again beats the fixed plan on the Shinkansen', () => {
  const trial = new Trial(shinkansenProblem(), hindsightBound);
  expect(trial.percent({ name: 'rolling-slots' }, 1)).toBeGreaterThan(trial.percent({ name: 'fixed-slots' }, 1) + 0.3);
});

it('refuses what a method cannot do, and names one that can', () => {
  expect(() => chooseMethod({ name: 'packing-dp' }, shinkansenProblem())).toThrow(/of this size; try "expectation"/);
  expect(() => chooseMethod({ name: 'fixed-slots' }, { ...problem, inventories: undefined })).toThrow(/try "dlp"/);
});
