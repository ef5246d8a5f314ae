import { expect, it } from 'vitest';
import { chooseMethod } from '../registry.js';

const uses = (...resources: number[]) => resources.map((resource) => ({ resource, units: 1 }));
const problem = {
  resources: [0, 1, 2].map((leg) => ({ name: `${leg}`, capacity: 1300 })),
  products: [
    { name: 'first', fare: 30, uses: uses(0) },
    { name: 'first two', fare: 113, uses: uses(0, 1) },
    { name: 'all', fare: 142, uses: uses(0, 1, 2) },
    { name: 'last two', fare: 135, uses: uses(1, 2) },
    { name: 'last', fare: 59, uses: uses(2) },
  ],
  demand: { arrivals: 'poisson' as const, phases: [{ end: 30, rates: [6, 45, 80, 19, 20] }] },
};

it('gives a bound no looser than the LP on large legs, and plans them more than once', () => {
  const [lagrangian, dlp] = ['lagrangian', 'dlp'].map((name) => chooseMethod({ name }, problem));
  const [tight, loose] = [lagrangian, dlp].map(
    ({ method, options }) => method.solve(problem, options, { seed: 1 }).bound,
  );
  expect(tight).toBeLessThanOrEqual(loose);
  expect(lagrangian.method.policy.schedule(problem, lagrangian.options)).toHaveLength(7);
});
