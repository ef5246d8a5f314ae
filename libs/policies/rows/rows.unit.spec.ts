import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range, sum } from '#libs/common/arrays';
import { completeEachRow } from './completion.js';
import { packRows } from './multiple-knapsack.js';
import { PatternLp } from './pattern-lp.js';
import { fillFluid, profitOf, supplyOf, weightOf } from './patterns.js';
import { bestSupply, evaluateSupply } from './scenario-plan.js';
import { bindingRule, mostPeople } from './spacing-cost.js';

const capacities = fc.array(fc.nat(12), { minLength: 1, maxLength: 4 });
const counts = fc.array(fc.nat(4), { minLength: 3, maxLength: 3 });
const item = fc.record({ weight: fc.integer({ min: 1, max: 7 }), profit: fc.integer({ min: 0, max: 20 }) });
const people = (gap) => range(1, 4).map((size) => ({ weight: size + gap, profit: size }));

/** Every supply of three types that the rows can hold. */
function supplies(items, rows) {
  let reached = [[0, 0, 0]];
  for (const capacity of rows) {
    const upTo = (type) => range(0, Math.floor(capacity / items[type].weight) + 1);
    const patterns = upTo(0).flatMap((a) => upTo(1).flatMap((b) => upTo(2).map((c) => [a, b, c])));
    const fitting = patterns.filter((pattern) => weightOf(items, pattern) <= capacity);
    const next = reached.flatMap((supply) => fitting.map((pattern) => supplyOf(items, [supply, pattern])));
    reached = [...new Map(next.map((supply) => [supply.join(), supply])).values()];
  }
  return reached;
}

it('packs rows as enumeration does, under the pattern LP, which is under the fluid LP', () => {
  const items = fc
    .array(item, { minLength: 3, maxLength: 3 })
    .filter((all) => sum(all.map(({ weight }) => weight)) > 6);
  const property = fc.property(items, capacities, counts, fc.constantFrom(1, 0.37), (whole, rows, demand, scale) => {
    const types = whole.map(({ weight, profit }) => ({ weight, profit: profit * scale }));
    const within = (supply) => supply.every((count, type) => count <= demand[type]);
    const optimum = Math.max(
      ...supplies(types, rows)
        .filter(within)
        .map((supply) => profitOf(types, supply)),
    );
    using lp = new PatternLp(types);
    for (const steps of [0, Infinity]) {
      const { worth, bound, patterns } = packRows(lp, rows, demand, steps);
      expect(patterns.every((pattern, row) => weightOf(types, pattern) <= rows[row])).toBe(true);
      expect(within(supplyOf(types, patterns))).toBe(true);
      expect(profitOf(types, supplyOf(types, patterns))).toBeCloseTo(steps ? optimum : worth, 8);
      expect(bound).toBeGreaterThanOrEqual(optimum - 1e-8);
    }
    const relaxed = lp.solve(rows, demand).worth;
    expect(relaxed).toBeGreaterThanOrEqual(optimum - 1e-7);
    expect(relaxed).toBeLessThanOrEqual(fillFluid(types, sum(rows), demand).worth + 1e-7);
  });
  fc.assert(property, { seed: 5, numRuns: 80 });
});

it('finds the occupancy ceiling that enumeration finds, and completes every row to be full or at it', () => {
  const property = fc.property(fc.integer({ min: 1, max: 16 }), fc.nat(2), counts, (seats, gap, demand) => {
    const blocks = people(gap);
    const most = Math.max(...supplies(blocks, [seats + gap]).map((supply) => profitOf(blocks, supply)));
    expect(mostPeople([seats], gap, 3)).toBe(most);
    using lp = new PatternLp(blocks);
    const { patterns } = packRows(lp, [seats + gap], demand, Infinity);
    const [completed] = completeEachRow(blocks, [seats + gap], patterns);
    expect(weightOf(blocks, completed)).toBeLessThanOrEqual(seats + gap);
    expect(weightOf(blocks, completed) === seats + gap || profitOf(blocks, completed) === most).toBe(true);
    for (const size of [0, 1, 2])
      expect(sum(completed.slice(size))).toBeGreaterThanOrEqual(sum(patterns[0].slice(size)));
  });
  fc.assert(property, { seed: 6, numRuns: 100 });
});

it('finds by Benders the supply that enumeration finds', () => {
  const demands = fc.array(counts, { minLength: 1, maxLength: 4 });
  const property = fc.property(capacities, demands, (rows, all) => {
    const blocks = [
      { weight: 2, profit: 10 },
      { weight: 3, profit: 25 },
      { weight: 5, profit: 31 },
    ];
    const scenarios = all.map((demand) => ({ counts: demand, chance: 1 / all.length }));
    const optimum = Math.max(
      ...supplies(blocks, rows).map((supply) => evaluateSupply(blocks, supply, scenarios).worth),
    );
    expect(bestSupply(blocks, rows, scenarios, { whole: true }).worth).toBeCloseTo(optimum, 5);
    expect(bestSupply(blocks, rows, scenarios).bound).toBeGreaterThanOrEqual(optimum - 1e-6);
  });
  fc.assert(property, { seed: 6, numRuns: 5 });
});

it('values a block that passes down at the fare of the party that takes it', () => {
  const blocks = [
    { weight: 2, profit: 10 },
    { weight: 3, profit: 25 },
    { weight: 5, profit: 31 },
  ];
  expect(evaluateSupply(blocks, [0, 0, 3], [{ counts: [5, 1, 1], chance: 1 }]).worth).toBe(31 + 25 + 10);
});

it('tells whether a legal cap or the spacing binds', () => {
  expect([0.5, 0.75, 0.8].map((cap) => bindingRule(cap, 0.72, 0.8))).toEqual(['cap', 'both', 'spacing']);
});
