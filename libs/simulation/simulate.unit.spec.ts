import { describe, expect, it } from 'vitest';
import { range } from '#libs/common/arrays';
import { longTrain } from '../../bench/long-train.js';
import { simulate } from './simulate.js';

/** Capacity never binds, so first come earns 10 for each of a Poisson number of requests with mean 4. */
const roomy = {
  resources: [{ name: 'leg', capacity: 100 }],
  products: [{ name: 'ticket', fare: 10, uses: [{ resource: 0, units: 1 }] }],
  demand: { arrivals: 'poisson', phases: [{ end: 4, rates: [1] }] },
};
const policies = [{ name: 'first-come' }];

describe('a simulation', () => {
  it('has intervals that hold the true mean 19 times in 20, even with few runs', () => {
    const results = range(0, 1000).map((seed) => simulate(roomy, { policies, runs: 5, seed }).results[0]);
    const held = results.filter(({ low, high }) => low <= 40 && 40 <= high).length;
    expect(held).toBeGreaterThan(925);
    expect(held).toBeLessThan(975);
  });

  it('gives every policy the same paths', () => {
    const both = [...policies, { name: 'dlp' }];
    const { results } = simulate(roomy, { policies: both, runs: 60, seed: 1, hindsight: true });
    expect(results[1]).toMatchObject({ gain: { mean: 0, high: 0 }, regret: { mean: 0, high: 0 } });
    expect(results[1].standardError).toBeGreaterThan(1);
    expect(results[1].loadFactor).toBeCloseTo(results[1].meanRevenue / 1000);
  });

  it('refuses what it could not finish', () => {
    const flood = { ...roomy, demand: { arrivals: 'poisson', phases: [{ end: 4, rates: [1e9] }] } };
    expect(() => simulate(flood, { policies, runs: 1, seed: 1 })).toThrow('demand: a run would have 4000000000');
    expect(() => simulate(roomy, { policies, runs: 0, seed: 1 })).toThrow(/^runs: /);
  });
});

it('earns more on a train with Lagrangian prices than with the DLP, and more again with rehearsals', () => {
  const lagrangian = (rehearsals) => ({ name: 'lagrangian', options: { rehearsals, rounds: 9 } });
  const rivals = [lagrangian(0), lagrangian(2), { name: 'dlp', options: { solves: 1 } }];
  const [, rehearsed, dlp] = simulate(longTrain(40, 4), { policies: rivals, runs: 500, seed: 1 }).results;
  expect(rehearsed.gain.low).toBeGreaterThan(0);
  expect(dlp.gain.high).toBeLessThan(0);
});
