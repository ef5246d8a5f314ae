import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { irt, threshold } from './resolving.js';

const options = irt.options.parse({});
const oneLeg = (capacity, phases) => ({
  resources: [{ name: 'leg', capacity }],
  products: [2, 1].map((fare) => ({ name: `${fare}`, fare, uses: [{ resource: 0, units: 1 }] })),
  demand: { arrivals: 'poisson', phases },
});

function chances(problem, time, left, chosen = options) {
  using planner = irt.policy.planner(problem, chosen, { seed: 1 });
  return [...planner.plan({ time, remaining: [left], sold: [0, 0], matrices: [] }).probabilities];
}

describe('the schedule of IRT', () => {
  const timesToGo = [26.050037, 15.130047, 9.620557, 6.596803, 4.817014, 3.70665, 2.979555, 2.483854];

  it.each([1, 24, 86_400])('is the same with %d units of time to the period', (unit) => {
    const problem = oneLeg(50, [{ end: 50 * unit, rates: [1 / unit, 1 / unit] }]);
    const toGo = irt.policy.schedule(problem, options).map((time) => 50 - time / unit);
    expect(toGo).toEqual(timesToGo.map((expected) => expect.closeTo(expected, 5)));
  });

  it('still plans again when a thousand products share the demand', () => {
    const demand = { arrivals: 'poisson', phases: [{ end: 50, rates: new Array(1000).fill(0.02) }] };
    expect(irt.policy.schedule({ demand }, options)).toEqual(timesToGo.map((toGo) => expect.closeTo(50 - toGo, 5)));
  });

  it('follows demand rather than the calendar', () => {
    const phases = [
      { end: 90, rates: [0, 0] },
      { end: 100, rates: [5, 5] },
    ];
    expect(irt.policy.schedule(oneLeg(50, phases), options)[0]).toBeCloseTo(100 - timesToGo[0] / 5, 5);
  });
});

describe('thresholds', () => {
  const problem = oneLeg(0, [{ end: 10_000, rates: [1, 1] }]);

  it('close a small share, open a large one and keep the rest', () => {
    const lowFare = [10_900, 11_100, 19_100].map((left) => chances(problem, 0, left)[1]);
    expect(lowFare).toEqual([0, expect.closeTo(0.11), 1]);
  });

  it('are off in the last epoch', () => {
    const last = irt.policy.schedule(problem, options).at(-1);
    expect(chances(problem, last, 1)[0]).toBeCloseTo(1 / (10_000 - last));
    expect(chances(problem, 0, 10_900, { solves: 1 })[1]).toBeCloseTo(0.09);
  });

  it('never fall as the share rises, and leave no lottery below 16 to go', () => {
    const share = fc.double({ min: 0, max: 1, noNaN: true });
    const property = fc.property(share, share, fc.double({ min: 0, max: 1e4, noNaN: true }), (a, b, toGo) => {
      expect(threshold(Math.min(a, b), toGo)).toBeLessThanOrEqual(threshold(Math.max(a, b), toGo));
      if (toGo < 15.9) expect([0, 1]).toContain(threshold(a, toGo));
      expect(threshold(1, toGo)).toBe(1);
    });
    fc.assert(property, { seed: 1 });
  });
});

it('sells a product that was not forecast only if it covers its bid price', () => {
  const problem = oneLeg(10, [{ end: 100, rates: [1, 0] }]);
  expect([chances(problem, 0, 10)[1], chances(problem, 0, 500)[1]]).toEqual([0, 1]);
});
