import { expect, it } from 'vitest';
import { sum } from '#libs/common/arrays';
import { sell } from '../../test/support/small-trains.js';
import { binProblem, trainOf } from './reproduce/inventory-problems.js';
import { Trial } from './reproduce/trial.js';

const leg = { from: 0, to: 1 };
const RULES = ['expectation', 'consensus', 'regret'];
const arrival = ({ products }, time, product) => ({ time, product, sale: products[product] });

it.each(RULES)('%s earns more than best fit on a train of several legs', (name) => {
  const types = [
    { ...leg, size: 2, fare: 10 },
    { from: 1, to: 2, size: 1, fare: 12 },
    { from: 0, to: 2, size: 3, fare: 90 },
  ];
  const trial = new Trial(binProblem(trainOf([4, 6], 2), types, [0.4, 0.2, 0.4], 10));
  const policy = { name, options: { optimisations: 4 } };
  expect(sum(trial.revenues(policy, 5))).toBeGreaterThan(1.1 * sum(trial.revenues({ name: 'best-fit' }, 5)));
});

it.each(['best-fit', ...RULES])('%s overbooks only where the fare is above the cost, and pays for it', (name) => {
  const train = trainOf([4]);
  const sections = [{ ...train.sections[0], overbooking: { places: 2, cost: 30 } }];
  const problem = binProblem(
    { ...train, sections },
    [
      { ...leg, size: 2, fare: 50 },
      { ...leg, size: 1, fare: 40 },
    ],
    [0, 0],
    3,
  );
  const arrivals = [0, 0, 1].map((product, time) => arrival(problem, time, product));
  expect(sell(problem, name, { arrivals, seed: 1 })).toMatchObject({
    outcomes: ['placed', 'closed', 'placed'],
    revenue: 60,
  });
});

/** Three of four seats go to parties that nearly always cancel; a cheap request follows, and then dear ones. */
it.each([
  ['pessimistic', 1, 'closed'],
  ['multi-period', 1, 'closed'],
  ['multi-period', 90, 'placed'],
  ['optimistic', 1, 'placed'],
  ['pessimistic', 90, 'closed'],
])('the %s model, when dear demand comes at %i, has a cheap request %s', (cancellations, dearAt, outcome) => {
  const base = binProblem(
    trainOf([4]),
    [100, 10, 100].map((fare) => ({ ...leg, size: 1, fare })),
    [],
    0,
  );
  const products = base.products.with(0, { ...base.products[0], cancellation: 0.999 });
  const phases = [
    { end: 0.5, rates: [1000, 0, 0] },
    { end: dearAt, rates: [0, 0, 0] },
    { end: dearAt + 1, rates: [0, 0, 1] },
    { end: 100, rates: [0, 0, 0] },
  ];
  const problem = { ...base, products, demand: { arrivals: 'poisson', phases } };
  const arrivals = [0, 0, 0, 1].map((product) => arrival(problem, 0.6, product));
  expect(sell(problem, 'expectation', { arrivals, seed: 1 }, { cancellations }).outcomes).toEqual([
    'placed',
    'placed',
    'placed',
    outcome,
  ]);
});
