import { describe, expect, it } from 'vitest';
import { rules } from '#libs/policies/fluid/resolving';
import { choosePolicy } from '#libs/policies/registry';
import { readProblem } from '#libs/simulation/files/read-problem';
import { exactRegret } from '#libs/simulation/reproduce/two-fare-regret';
import { simulate } from '#libs/simulation/simulate';
import { chooseSolver } from '#libs/simulation/solve';
import { berthJson } from '../support/berth-cli.js';
import { referenceJson, referencePath } from '../support/reference-data.js';

describe('Bumpensanti and Wang 2020', () => {
  it.each(referenceJson('000/schedule.json').cases)('re-solves at the times for a horizon of $T', ({ T, timeToGo }) => {
    const { policy, options } = choosePolicy({ name: 'irt' });
    const demand = { arrivals: 'poisson', phases: [{ end: T, rates: [1, 1] }] };
    const times = [0, ...policy.schedule({ demand }, options)];
    expect(times.map((time) => T - time)).toEqual(timeToGo.map((toGo) => expect.closeTo(toGo, 5)));
  });

  const { cases } = referenceJson('000/single-resource.json');
  it.each(cases.filter(({ T }) => T <= 1000))('has the regrets for T = $T, $capacity units, fares $fare', (each) => {
    for (const [name, rule] of Object.entries(rules)) {
      const regret = exactRegret({ horizon: each.T, capacity: each.capacity, fares: each.fare }, rule(each.T));
      expect(regret).toBeCloseTo(each.regret[name.replace('-rule', '').toUpperCase()], 2);
    }
  });
});

describe("Topaloglu's instances", () => {
  const { instances } = referenceJson('010/expected.json');

  it.each(instances)('$file has its DLP bound, and a tighter Lagrangian bound than published', async (instance) => {
    const { file, topaloglu2009, shao2025, recomputed } = instance;
    const problem = await readProblem(referencePath(`010/${file}`));
    const boundOf = (name, options = {}) => chooseSolver({ name, options }, problem)({ seed: 1 }).bound;
    expect(boundOf('dlp')).toBeCloseTo(recomputed.dlpBound, 2);
    expect(boundOf('lagrangian-subgradient', { rounds: 1 })).toBeCloseTo(recomputed.equalSplitBound, 2);
    const bound = boundOf('lagrangian');
    expect(bound).toBeLessThan(Math.min(topaloglu2009.bound.LR, shao2025.bound));
    expect(bound).toBeGreaterThan(0.9995 * recomputed.fareSplitBoundAfter[1000]);
  });

  it('earns within 1% of the published revenue without rehearsals, and more with them', async () => {
    const policies = [{ name: 'lagrangian', options: { rehearsals: 0 } }, { name: 'lagrangian' }];
    const problem = await readProblem(referencePath(`010/${instances[0].file}`));
    const [plain, rehearsed] = simulate(problem, { policies, runs: 2000, seed: 1 }).results;
    expect(Math.abs(plain.meanRevenue / instances[0].shao2025.revenue - 1)).toBeLessThan(0.01);
    expect(rehearsed.gain.low).toBeGreaterThan(50);
  });

  it('solves from the command line', async () => {
    const { bound } = await berthJson(['solve', referencePath(`010/${instances[0].file}`), '--method', 'lagrangian']);
    expect(bound).toBeGreaterThan(20_400);
    expect(bound).toBeLessThan(20_436);
  });
});
