import { expect, it } from 'vitest';
import { airlineCases } from './airline-networks.js';
import { simulatedRevenue } from './trial.js';

it('explains why two papers print revenues 8% apart for one policy on the small network', () => {
  const [{ problem }] = airlineCases('small network', [0.6]);
  const revenue = (shaded) =>
    simulatedRevenue(problem, { name: 'choice-decomposition', options: { printedBoundary: true, shaded } }, 40);
  const [mirandaBront, meissner] = [197_038, 213_237];
  expect(Math.abs(revenue(false) / mirandaBront - 1)).toBeLessThan(0.015);
  expect(Math.abs(revenue(true) / meissner - 1)).toBeLessThan(0.015);
});
