import { describe, expect, it } from 'vitest';
import { range, sum } from '#libs/common/arrays';
import { completePlan } from '#libs/policies/rows/completion';
import { packRows } from '#libs/policies/rows/multiple-knapsack';
import { PatternLp } from '#libs/policies/rows/pattern-lp';
import { fillFluid, profitOf, supplyOf } from '#libs/policies/rows/patterns';
import { bestSupply, evaluateSupply } from '#libs/policies/rows/scenario-plan';
import { mostPeople } from '#libs/policies/rows/spacing-cost';
import { hallProblem, knapsackProblem } from '#libs/simulation/reproduce/inventory-problems';
import { solve } from '#libs/simulation/reproduce/trial';
import { referenceJson } from '../support/reference-data.js';
import { exactRowMean } from '../support/small-trains.js';

function packed(items, capacities, counts) {
  using lp = new PatternLp(items);
  return packRows(lp, capacities, counts, Infinity);
}

describe.each([
  { name: 'Example 1', ...referenceJson('005/example-1.json') },
  ...referenceJson('005/synthetic.json').instances,
])('the knapsacks of $name', ({ expected, periods, ...instance }) => {
  const { weights, profits, capacities, probabilities } = instance;
  const problem = knapsackProblem(instance, periods);

  it('have the exact bounds', () => {
    expect(solve(problem, 'row-bid-prices').bound).toBeCloseTo(expected.fluidLP, 4);
    expect(solve(problem, 'pattern-bid-prices').bound).toBeCloseTo(expected.patternLP, 4);
    expect(solve(problem, 'packing-dp').bound).toBeCloseTo(expected.optimalDP, 4);
    const items = weights.map((weight, type) => ({ weight, profit: profits[type] }));
    const floored = probabilities.map((chance) => Math.floor(periods * chance + 1e-9));
    expect(packed(items, capacities, floored).worth).toBe(expected.integerAtFlooredMean);
  });

  it('give policies their exact means', () => {
    expect(exactRowMean(problem, 'row-bid-prices', { exactFit: false })).toBeCloseTo(expected.bpcBestFit, 4);
    expect(exactRowMean(problem, 'best-fit')).toBeCloseTo(expected.fcfsBestFit, 4);
  });
});

describe.each(referenceJson('006/synthetic.json').instances)('the hall $name', ({ expected, ...hall }) => {
  const { rowSeats, gap, maxGroup } = hall;
  const problem = hallProblem(rowSeats, gap, hall.probabilities, hall.periods);
  const blocks = range(1, maxGroup + 1).map((size) => ({ weight: size + gap, profit: size }));
  const capacities = rowSeats.map((seats) => seats + gap);
  const scenarios = hall.scenarios.map((counts, at) => ({ counts, chance: hall.scenarioWeights[at] }));

  it('has the exact plans', () => {
    expect(packed(blocks, capacities, hall.demand).worth).toBe(expected.planIP);
    expect(fillFluid(blocks, sum(capacities), hall.demand).worth).toBeCloseTo(expected.planLP, 4);
    const completed = completePlan(blocks, capacities, packed(blocks, capacities, hall.baseSupply).patterns);
    expect(profitOf(blocks, supplyOf(blocks, completed))).toBe(expected.completedPeople);
    expect(evaluateSupply(blocks, hall.baseSupply, scenarios).worth).toBeCloseTo(expected.baseSupplyScenarioValue, 4);
    expect(bestSupply(blocks, capacities, scenarios).worth).toBeCloseTo(expected.sspLP, 4);
    expect(bestSupply(blocks, capacities, scenarios, { whole: true }).worth).toBeCloseTo(expected.sspIP, 4);
  });

  it('has the exact programmes and policy means', () => {
    expect(solve(problem, 'relaxed-dp').bound).toBeCloseTo(expected.relaxedDP, 4);
    expect(solve(problem, 'packing-dp').bound).toBeCloseTo(expected.optimalDP, 4);
    // In a hall, remainders too short for anyone drop out of the pooled room. The paper keeps them, as coaches do.
    expect(exactRowMean(problem, 'relaxed-dp')).toBeGreaterThan(expected.dpHeuristic);
    const [weights, profits] = ['weight', 'profit'].map((field) => blocks.map((block) => block[field]));
    const coaches = knapsackProblem({ weights, profits, capacities, probabilities: hall.probabilities }, hall.periods);
    expect(exactRowMean(coaches, 'relaxed-dp')).toBeCloseTo(expected.dpHeuristic, 4);
    expect(exactRowMean(coaches, 'row-bid-prices', { fit: 'roomy', countRequest: false })).toBeCloseTo(
      expected.bidPrice,
      4,
    );
    expect(exactRowMean(problem, 'roomy-fit')).toBeCloseTo(expected.fcfs, 4);
  });
});

it('has the occupancy ceilings of both papers', () => {
  const layouts = ['005/max-occupancy.json', '006/patterns.json'].flatMap((file) => referenceJson(file).layouts);
  expect(layouts.map(({ rowSeats, gap, maxGroup }) => mostPeople(rowSeats, gap, maxGroup))).toEqual(
    layouts.map(({ maxPeople }) => maxPeople),
  );
});

it('has the relaxed programme of every row of the distancing table', () => {
  const { rowSeats, gap, distributions, rows } = referenceJson('006/table-1.json');
  for (const { distribution, periods, relaxedDP } of rows) {
    expect(solve(hallProblem(rowSeats, gap, distributions[distribution], periods), 'relaxed-dp').bound).toBeCloseTo(
      relaxedDP,
      4,
    );
  }
});
