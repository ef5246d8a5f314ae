import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { chooseMethod } from '#libs/policies/registry';
import { parseChoiceProblem } from '#libs/simulation/files/choice-file';
import { vary } from '#libs/simulation/reproduce/choice-cases';
import { referenceJson, referencePath } from '../support/reference-data.js';

/** What each expected value of the reference files is, in Berth's terms. */
const METHODS = {
  cdlp: ['cdlp'],
  sdcp: ['sdcp'],
  sdcpNoCuts: ['sdcp'],
  sdcpAllCuts: ['sdcp-plus'],
  sdcpPlus: ['sdcp-plus', { cutSize: 2 }],
  sdcpPlusFlow: ['sdcp-plus', { cycleCuts: 'flow' }],
  sdcpPlusSync: ['sdcp-plus', { cycleCuts: 'synchronisation' }],
  sblp: ['sblp'],
  sblpPlus: ['sblp', { cuts: 'printed' }],
  sblpPlusLinked: ['sblp', { cuts: 'linked' }],
  swar: ['weak-affine'],
  swarPc: ['weak-affine', { cuts: 'printed' }],
  swarPcLinked: ['weak-affine', { cuts: 'linked' }],
  af: ['choice-affine', { stages: 30 }],
  slro: ['strong-lagrangian'],
  lro: ['strong-lagrangian', { grouping: 'network', solver: 'exact' }],
  lrp: ['product-lagrangian'],
  pcp: ['product-closing'],
  pclpFareHierarchy: ['product-closing', { hierarchy: 'fare' }],
  decompositionBound: ['choice-decomposition'],
};

const files = ['011', '012', '013', '014', '015', '016'].flatMap((paper) =>
  readdirSync(referencePath(paper)).map((file) => `${paper}/${file}`),
);

describe('bounds under customer choice', () => {
  it.each(files)('match every value worked out for %s', (name) => {
    const { cases, ...file } = referenceJson(name);
    const misses = cases.flatMap(({ expected, ...variation }, at) => {
      const problem = parseChoiceProblem(vary(file, variation));
      // A decomposition's bound depends on the prices, which the files give only where they are unique.
      const keys = Object.keys(expected).filter((key) => key !== 'decompositionBound' || expected.cdlpDuals);
      return keys.flatMap((key) => {
        if (!METHODS[key]) return [];
        const { method, options } = chooseMethod({ name: METHODS[key][0], options: METHODS[key][1] }, problem);
        const { bound, details } = method.solve(problem, options, { seed: 1 });
        const actual = key === 'pcp' ? details.plannedRevenue : bound;
        return Math.abs(actual - expected[key]) < 0.011 ? [] : [{ at, key, actual, expected: expected[key] }];
      });
    });
    expect(misses).toEqual([]);
  });
});
