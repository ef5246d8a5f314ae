import { describe, expect, it } from 'vitest';
import { chooseMethod } from '../registry.js';
import { FluidLp } from './fluid-lp.js';

const sale = (fare, units = 1) => ({ name: `${fare}`, fare, uses: [{ resource: 0, units }] });
const oneLeg = (capacity, products, rates) => ({
  resources: [{ name: 'leg', capacity }],
  products,
  demand: { arrivals: 'poisson', phases: [{ end: 1, rates }] },
});

function plan(name, problem, given = {}) {
  const { method, options } = chooseMethod({ name, options: given }, problem);
  using planner = method.policy.planner(problem, options, { seed: 1 });
  return planner.plan({ time: 0, remaining: [problem.resources[0].capacity] });
}

describe('the fluid policies', () => {
  it('charge a party for all it displaces under finite differences, and only the last unit under the DLP', () => {
    // Of four seats, 3.5 go at 100 and the last half at 10. A pair displaces 5 + 150.
    const problem = oneLeg(4, [sale(100), sale(10), sale(154, 2), sale(156, 2)], [3.5, 9, 0, 0]);
    expect([...plan('finite-differences', problem).probabilities]).toEqual([1, 0, 0, 1]);
    expect([...plan('dlp', problem).prices]).toEqual([10]);
  });

  it('price a seat by the chance that it is wanted, when demand is sampled', () => {
    const problem = oneLeg(1, [sale(100), sale(35), sale(44)], [0.5, 0, 0]);
    // The seat sells with a chance of 0.39, and two want it with a chance of 0.09.
    expect([...plan('finite-differences', problem, { samples: 1000 }).probabilities]).toEqual([1, 0, 1]);
    const [price] = plan('randomised-lp', problem, { samples: 1000 }).prices;
    expect(price).toBeGreaterThan(7);
    expect(price).toBeLessThan(43);
    expect([...plan('dlp', problem).prices]).toEqual([0]);
  });

  it('estimate hindsight to within its standard error', () => {
    const problem = oneLeg(1, [sale(100)], [0.5]);
    const { bound, details } = chooseMethod({ name: 'hindsight' }).method.solve(
      problem,
      { samples: 2000 },
      { seed: 1 },
    );
    expect(Math.abs(bound - 100 * (1 - Math.exp(-0.5)))).toBeLessThan(3 * details.standardError);
  });
});

it('throws on an infeasible programme rather than giving prices of zero, and then recovers', () => {
  using lp = new FluidLp(oneLeg(1, [sale(100)], []));
  expect(() => lp.solve([-1], [5])).toThrow('its status is "infeasible"');
  expect([...lp.solve([1], [5]).prices]).toEqual([100]);
});
