import { describe, expect, it } from 'vitest';
import { rules } from '#libs/policies/fluid/resolving';
import { simulate } from '../simulate.js';
import { holds, reproduce } from './reproduce.js';
import { exactRegret } from './two-fare-regret.js';

describe('reproducing', () => {
  it.each(['000', 'topaloglu-2009'])('gives the quick figures of %s with no benchmark files', async (paper) => {
    const figures = await reproduce(paper, { quick: true });
    expect(figures.length).toBeGreaterThan(3);
    expect(figures.filter(({ ok }) => !ok)).toEqual([]);
  });

  it('loses no probability over a long horizon', () => {
    const regret = exactRegret({ horizon: 5000, capacity: 7500, fares: [5, 1] }, rules['half-rule'](5000));
    expect(regret).toBeCloseTo(4.217, 3);
  });

  it('names a benchmark file that is missing', async () => {
    const context = { quick: true, dataDirectory: import.meta.dirname };
    await expect(reproduce('010', context)).rejects.toThrow('rm_200_4_1.0_4.0.txt: cannot be read');
  });

  it('marks a figure that is out on a side that counts, or is no number', () => {
    const verdicts = (test?) => [8, 10.5, 12, NaN].map((actual) => holds({ expected: 10, tolerance: 1, actual, test }));
    expect(verdicts()).toEqual([false, true, false, false]);
    expect(verdicts('at-most')).toEqual([true, true, false, false]);
    expect(verdicts('at-least')).toEqual([false, true, true, false]);
  });

  it.each(Object.keys(rules))('finds the same regret for %s exactly as by selling under it', (name) => {
    const problem = {
      resources: [{ name: 'leg', capacity: 20 }],
      products: [5, 1].map((fare) => ({ name: `${fare}`, fare, uses: [{ resource: 0, units: 1 }] })),
      demand: { arrivals: 'poisson', phases: [{ end: 20, rates: [1, 1] }] },
    };
    const { regret } = simulate(problem, { policies: [{ name }], runs: 300, seed: 1, hindsight: true }).results[0];
    const exact = exactRegret({ horizon: 20, capacity: 20, fares: [5, 1] }, rules[name](20));
    expect(Math.abs(regret.mean - exact)).toBeLessThan(3 * regret.standardError);
  });
});
