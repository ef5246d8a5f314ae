import { describe, expect, it } from 'vitest';
import { priceOfUnits } from '../controls/bid-price-tables.js';
import { choosePolicy } from '../registry.js';

describe('expected-value', () => {
  function plan(capacities, products, rates, more = {}) {
    const problem = {
      resources: capacities.map((capacity) => ({ name: '', capacity })),
      products: products.map(([fare, ...legs]) => ({
        name: '',
        fare,
        uses: legs.map((resource) => ({ resource, units: 1 })),
      })),
      demand: { arrivals: 'poisson', phases: [{ end: 1, rates }] },
    };
    const { policy, options } = choosePolicy({ name: 'expected-value' }, problem);
    const situation = { time: 0, remaining: capacities, sold: [], matrices: [], ...more };
    const { tables } = policy.planner(problem, options, { seed: 1 }).plan(situation);
    return (leg, left) => priceOfUnits(tables[leg], 0, left);
  }

  it('prices a seat at the fare times the chance of selling it', () => {
    // For a Poisson count with mean 30, the chance of 33 or more is 0.3155.
    expect(plan([33], [[100, 0]], [30])(0, 33)).toBeCloseTo(31.55, -0.5);
  });

  it('counts on the cancellations to come', () => {
    const price = (more) => plan([30], [[100, 0]], [30], more)(0, 30);
    expect(price({ releases: [8] })).toBeLessThan(price({}) / 3);
  });

  it('never refuses the best fare, however far sales run ahead of the plan', () => {
    const price = plan(
      [4, 4],
      [
        [10, 0],
        [60, 0, 1],
      ],
      [4, 6],
    );
    expect(price(0, 1) + price(1, 1)).toBeLessThanOrEqual(60);
    expect(price(0, 4)).toBeGreaterThan(10);
  });
});

describe('auto', () => {
  function pick(revenues, given = {}) {
    const { policy, options } = choosePolicy({ name: 'auto', options: given });
    const trials = Object.entries({ 'first-come': [100, 100, 100, 100], ...revenues });
    return policy.picker.pick(
      trials.map(([name, earned]) => ({ policy: { name }, revenues: earned })),
      '4 weeks',
      options,
    );
  }

  it('stays with first come when a gain could be chance, or is too small to be asked for', () => {
    expect(pick({ dlp: [160, 90, 130, 80] }).explanation).toMatch(/^Stays with first come.*too weak a case/);
    expect(pick({ dlp: [104, 105, 104, 105] }, { leastGain: 5 }).policy.name).toBe('first-come');
  });

  it('prefers a later candidate only if it is clearly better', () => {
    const dlp = [110, 112, 110, 112];
    expect(pick({ dlp, irt: [114, 110, 113, 110] }).policy.name).toBe('dlp');
    expect(pick({ dlp, irt: [112, 114, 112, 115] }).policy.name).toBe('irt');
  });
});
