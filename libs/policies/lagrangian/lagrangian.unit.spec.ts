import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range, sumBy } from '#libs/common/arrays';
import { decide } from '../controls/decide.js';
import { chooseMethod, choosePolicy } from '../registry.js';
import { draftLeg } from './draft-leg.js';
import { twoPoints } from './rehearsal.js';
import { Relaxation } from './relaxation.js';
import { solveLeg } from '../leg/leg-dp.js';

const PERIODS = 6;
const networks = (mostLegs) =>
  fc
    .record({
      capacities: fc.array(fc.nat(4), { minLength: 3, maxLength: 3 }),
      products: fc.array(
        fc.record({
          fare: fc.nat(100),
          legs: fc.subarray([0, 1, 2], { minLength: 1, maxLength: mostLegs }),
          units: fc.integer({ min: 1, max: 2 }),
          chances: fc.tuple(fc.nat(4), fc.nat(4)),
        }),
        { minLength: 2, maxLength: 5 },
      ),
    })
    .map(({ capacities, products }) => ({
      resources: capacities.map((capacity) => ({ name: 'leg', capacity })),
      products: products.map(({ fare, legs, units }) => ({
        fare,
        uses: legs.map((resource) => ({ resource, units })),
      })),
      demand: {
        arrivals: 'periods',
        phases: [2, PERIODS].map((end, phase) => ({ end, rates: products.map(({ chances }) => chances[phase] / 20) })),
      },
    }));

function boundOf(problem, name, given = {}) {
  const { method, options } = chooseMethod({ name, options: given }, problem);
  return method.solve(problem, options, { seed: 1 }).bound;
}

/** Expected revenue over every sequence of requests: of a policy, or without one of the best decision each time. */
function enumerate(problem, name?) {
  const chosen = name && choosePolicy({ name }, problem);
  const planner = chosen?.policy.planner(problem, chosen.options, { seed: 1 });
  const capacities = problem.resources.map(({ capacity }) => capacity);
  const opening = planner?.plan({ time: 0, remaining: capacities });
  const known = new Map();
  const value = (time, remaining) => {
    if (time === PERIODS) return 0;
    const key = `${time} ${remaining}`;
    if (known.has(key)) return known.get(key);
    const { rates } = problem.demand.phases.find(({ end }) => time < end);
    const kept = value(time + 1, remaining);
    const gains = problem.products.map((sale, product) => {
      const left = remaining.map((units, leg) => units - (sale.uses.find((use) => use.resource === leg)?.units ?? 0));
      if (left.some((units) => units < 0)) return 0;
      const gain = sale.fare + value(time + 1, left) - kept;
      if (!planner) return Math.max(0, gain);
      const request = { ...sale, time, product };
      const controls = chosen.policy.perRequest ? planner.plan({ time, remaining, request }) : opening;
      return decide(controls, request, { remaining: (leg) => remaining[leg] }).accept ? gain : 0;
    });
    known.set(key, kept + sumBy(gains.keys(), (product) => rates[product] * gains[product]));
    return known.get(key);
  };
  return value(0, capacities);
}

describe('on networks small enough to enumerate', () => {
  it('the exact programme and its policy both give the optimum', () => {
    const property = fc.property(networks(3), (problem) => {
      expect(boundOf(problem, 'exact-dp')).toBeCloseTo(enumerate(problem), 8);
      expect(enumerate(problem, 'exact-dp')).toBeCloseTo(enumerate(problem), 4);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('both searches bound the optimum, and never end above their start', () => {
    const property = fc.property(networks(3), (problem) => {
      for (const name of ['lagrangian', 'lagrangian-subgradient']) {
        const bound = boundOf(problem, name, { rounds: 30 });
        expect(bound).toBeGreaterThanOrEqual(enumerate(problem) - 1e-8);
        expect(bound).toBeLessThanOrEqual(boundOf(problem, name, { rounds: 1 }) + 1e-8);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 40 });
  });

  it('the bound is exact and the policy optimal when no product has two legs', () => {
    const property = fc.property(networks(1), (problem) => {
      expect(boundOf(problem, 'lagrangian')).toBeCloseTo(enumerate(problem), 8);
      expect(enumerate(problem, 'lagrangian')).toBeCloseTo(enumerate(problem), 4);
    });
    fc.assert(property, { seed: 3, numRuns: 40 });
  });

  it('the policy earns within 1% of the optimum', () => {
    const problems = fc.sample(networks(3), { seed: 4, numRuns: 50 });
    const total = (name?) => sumBy(problems, (problem) => enumerate(problem, name));
    expect(total('lagrangian')).toBeGreaterThan(0.99 * total());
  });
});

it('drafts a large leg with parties to within 0.2% of its value', () => {
  const sizes = [1, 2, 5];
  const products = [90, 40].flatMap((fare) =>
    sizes.map((units) => ({ fare: fare * units, uses: [{ resource: 0, units }] })),
  );
  const demand = { arrivals: 'poisson', phases: [{ end: 1, rates: [100, 50, 20, 150, 70, 30] }] };
  const relaxation = new Relaxation({ resources: [{ capacity: 320 }], products, demand });
  const shares = relaxation.equalShares();
  const draft = draftLeg(relaxation.legs[0], 320, 0, 20).evaluate(shares, new Float64Array(shares.length));
  const claims = products.map(({ fare, uses }, product) => ({ product, reward: fare, units: uses[0].units }));
  expect(Math.abs(draft / solveLeg(demand, claims, 320).values[320] - 1)).toBeLessThan(0.002);
});

it('stands two points for a sample, with the same first four moments of its positive part', () => {
  const property = fc.property(fc.array(fc.integer({ min: -5, max: 20 }), { minLength: 1 }), (values) => {
    const points = twoPoints(Float64Array.from([...values, -Infinity]));
    for (const power of range(0, 4)) {
      const moment = sumBy(values, (value) => (value > 0 ? value ** power : 0)) / (values.length + 1);
      expect(sumBy(points, ({ value, chance }) => chance * value ** power)).toBeCloseTo(moment, 6);
    }
  });
  fc.assert(property, { seed: 5 });
});

it('refuses a problem that is too large, and names a method that fits', () => {
  const problem = {
    resources: range(0, 12).map(() => ({ name: 'stand', capacity: 90_000 })),
    products: [{ fare: 1, uses: [{ resource: 0, units: 1 }] }],
    demand: { arrivals: 'poisson', phases: [{ end: 1, rates: [100_000] }] },
  };
  expect(() => chooseMethod({ name: 'lagrangian' }, problem)).toThrow(/too large.*"irt"/);
  expect(() => chooseMethod({ name: 'exact-dp' }, problem)).toThrow(/too large.*"lagrangian"/);
});
