import { expect, it } from 'vitest';
import { range } from '#libs/common/arrays';
import { Assignment } from '#libs/policies/futures/future';
import { serveOrders } from '#libs/policies/futures/multi-period';
import { Optimiser } from '#libs/policies/futures/optimiser';
import { expectationScores, regretScores } from '#libs/policies/futures/scores';
import { knapsackProblem } from '#libs/simulation/reproduce/inventory-problems';
import { futureOf } from '../support/futures.js';
import { referenceJson } from '../support/reference-data.js';
import { exactRowMean } from '../support/small-trains.js';

const { offline, multiPeriod, decision, regret, online } = referenceJson('008/synthetic.json');

function optimum(future) {
  using optimiser = new Optimiser(future.types, true);
  const { worth } = optimiser.solve(future);
  expect(optimiser.worthOf(future)).toBeCloseTo(worth, 6);
  return worth;
}

const question = ({ request, capacities }) => ({ request, choices: [...capacities.keys(), undefined] });

it.each(offline)('finds the offline optima $expected', ({ capacities, counts, penalty, expected, ...types }) => {
  expect(optimum(futureOf(types, [capacities], [counts]))).toBe(expected.optimum);
  expect(optimum(futureOf(types, [capacities], [counts], { places: 1000, cost: penalty }))).toBe(
    expected.optimumOverbooking,
  );
});

it.each(multiPeriod)(
  'values the three models of cancellations at $expected',
  ({ bins, arrivals, expected, ...types }) => {
    const rooms = arrivals.map((_, interval) => bins.map((steps) => steps.findLast(([first]) => first <= interval)[1]));
    const totals = types.sizes.map((_, type) => arrivals.reduce((total, counts) => total + counts[type], 0));
    expect(optimum(futureOf(types, [rooms[0]], [totals]))).toBe(expected.pessimistic);
    expect(optimum(futureOf(types, rooms, arrivals))).toBe(expected.multiPeriod);
    expect(optimum(futureOf(types, [rooms.at(-1)], [totals]))).toBe(expected.optimistic);
  },
);

it.each(decision)('scores every choice by expectation', (instance) => {
  const scores = instance.scenarios.map((counts) =>
    expectationScores(futureOf(instance, [instance.capacities], [counts]), question(instance), optimum),
  );
  expect(scores).toEqual(instance.expected.forcedValues);
});

it.each(regret)('repairs the optimum $expected.optimum', (instance) => {
  const { sizes, capacities, request, optimalAssignment, expected } = instance;
  const best = Assignment.empty(futureOf(instance, [capacities], [range(0, sizes.length).fill(1)]));
  optimalAssignment.forEach((bin, type) => bin !== null && best.put(bin, type));
  expect(optimum(best.future)).toBe(expected.optimum);
  expect(regretScores(best, optimalAssignment[request] ?? undefined, question(instance))).toEqual(
    expected.regretValues,
  );
});

it.each(online)('gives best fit its exact mean', ({ sizes, rewards, periods, expected, ...rest }) => {
  const problem = knapsackProblem({ weights: sizes, profits: rewards, ...rest }, periods);
  expect(exactRowMean(problem, 'best-fit')).toBeCloseTo(expected.bestFit, 4);
});

it.each(referenceJson('008/from-y-to-x.json').cases)('serves the orders of $name', ({ y, available, expected }) => {
  const orders = y.map(([bin, first, end, count]) => ({ bin, first, end, count }));
  expect(serveOrders(orders, available, 2)).toEqual(expected?.x);
});
