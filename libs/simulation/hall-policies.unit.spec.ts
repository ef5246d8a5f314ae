import { expect, it } from 'vitest';
import { range } from '#libs/common/arrays';
import { chooseMethod } from '#libs/policies/registry';
import { rowMethods } from '#libs/policies/rows/index';
import { sell } from '../../test/support/small-trains.js';
import { hindsightOptimum } from './hindsight-optimum.js';
import { hallProblem } from './reproduce/inventory-problems.js';
import { shinkansenProblem } from './reproduce/shinkansen.js';
import { solve, Trial } from './reproduce/trial.js';
import { pathSampler } from './sample-paths.js';

const shares = [0.25, 0.3, 0.25, 0.2];
const hall = hallProblem([12, 9, 12, 7], 2, shares, 25);
const cancelling = { ...hall, products: hall.products.map((product) => ({ ...product, cancellation: 0.3 })) };

it.each([...rowMethods.filter(({ policy }) => policy).map(({ name }) => name), 'regret'])(
  '%s splits no party and breaks no gap, through cancellations',
  (name) => {
    const path = pathSampler(cancelling, 5)(0);
    const { stock, revenue } = sell(cancelling, name, path);
    const [{ layout, allocations }] = stock.matrices;
    const parties = [...allocations.values()].map(({ places }) => places).sort(([a], [b]) => a - b);
    const rowOf = (place) => layout.places[place].row;
    parties.forEach((places, at) => {
      expect(places).toEqual(range(places[0], places[0] + places.length));
      expect(rowOf(places.at(-1))).toBe(rowOf(places[0]));
      const next = parties[at + 1]?.[0];
      if (next !== undefined && rowOf(next) === rowOf(places[0])) expect(next - places.at(-1)).toBeGreaterThan(2);
    });
    expect(revenue).toBeGreaterThan(0.5 * hindsightOptimum(cancelling, path).best);
    expect(revenue).toBeLessThanOrEqual(hindsightOptimum(cancelling, path).bound);
  },
);

it.each(['dynamic-seat-assignment', 'relaxed-dp', 'dynamic-primal', 'pattern-bid-prices', 'row-bid-prices', 'regret'])(
  '%s seats more than first come, first served in a busy hall',
  (name) => {
    const trial = new Trial(hall);
    expect(trial.percent({ name }, 6)).toBeGreaterThan(trial.percent({ name: 'first-come' }, 6) + 3);
  },
);

it('sells exactly the blocks of a published plan, and passes unused ones down to smaller parties', () => {
  const fours = hallProblem([9], 1, [0, 0, 0, 1], 3);
  expect(solve(fours, 'published-plan').details.plans[0].blocks).toEqual(['1-1 1-2 1-3 1-4', '1-6 1-7 1-8 1-9']);
  const arrivals = [0, 1, 0].map((product, time) => ({ time, product, sale: fours.products[product] }));
  const { outcomes, stock } = sell(fours, 'published-plan', { arrivals, seed: 1 });
  expect(outcomes).toEqual(['placed', 'placed', 'closed']);
  expect([...stock.matrices[0].allocations.values()].map(({ places }) => places)).toEqual([[0], [5, 6]]);
});

it('does not let a cheap fare take a row just because it fills it', () => {
  const pairs = hallProblem([2], 0, [0, 0.9], 5);
  const sale = { ...pairs.products[1], fare: 0.5 };
  expect(
    sell(pairs, 'row-bid-prices', { arrivals: [{ time: 0, product: undefined, sale }], seed: 1 }).outcomes,
  ).toEqual(['closed']);
});

it('reports what spacing costs', () => {
  const { bound, details } = solve(hall, 'spacing-cost', { runs: 10, cap: 0.3 });
  expect(bound).toBe(28);
  expect(details.zones[0]).toMatchObject({ ceiling: 0.7, binding: 'cap' });
  expect(Math.abs(details.zones[0].gapPoint.requests - details.zones[0].estimate.requests)).toBeLessThan(2);
});

it('sends a train of several legs to a method that fits', () => {
  expect(() => chooseMethod({ name: 'dynamic-primal' }, shinkansenProblem())).toThrow(/try "rolling-slots"/);
});
