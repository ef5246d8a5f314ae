import { describe, expect, it } from 'vitest';
import { countingBound, oneLegBound, twoLegBound } from '#libs/policies/groups/coach-bounds';
import { SearchControl } from '#libs/policies/groups/search-control';
import { chooseMethod } from '#libs/policies/registry';
import { folded, problemOf, readInstance } from '#libs/simulation/reproduce/clausen-2010';
import { referenceJson, referencePath } from '../support/reference-data.js';

function solve(name, instance, seconds = 100) {
  const problem = problemOf(instance);
  const { method, options } = chooseMethod({ name, options: { seconds } }, problem);
  return method.solve(problem, options, { seed: 1 }).details.pools[0];
}

const seating = ({ opt, U1, U3, U4 }) => ({
  worth: opt,
  bound: opt,
  bounds: { split: expect.closeTo(U1), wholeGroups: expect.closeTo(U3), byLeg: expect.closeTo(U4) },
});

describe.each(referenceJson('007/small.json').instances)('$name', ({ W: seats, requests, kp, bpp }) => {
  it('has the stated bounds and the most seat-legs', () => {
 expect(solve('group-seating', { seats, requests })).toMatchObject(seating(kp));
});

  it('has the stated bounds and the fewest coaches', () => {
    expect(solve('coach-count', { seats, requests })).toMatchObject({ coaches: bpp.opt, bound: bpp.opt });
    const groups = requests.map(([size, from, length]) => ({ from, to: from + length, size }));
    const control = new SearchControl(100, { seed: 1 });
    const oneLeg = oneLegBound(groups, seats, 0, control);
    expect([countingBound(groups, seats), oneLeg, twoLegBound(groups, seats, oneLeg, 1e6, control)]).toEqual([bpp.L3, bpp.L2, bpp.L4]);
  });
});

describe.each(Object.entries(referenceJson('007/benchmark-expected.json').instances))('%s', (name, { kp, bpp }) => {
  const instance = readInstance(referencePath(`007/instances/${name}.txt`));

  it('has the stated bounds and the most seat-legs', () => {
 expect(solve('group-seating', instance)).toMatchObject(seating(kp));
});

  it.each([10, 20, 40].filter((seats) => bpp[seats].opt))('needs the stated coaches of %i seats', (seats) => {
    const { L3, L2, opt } = bpp[seats];
    expect(solve('coach-count', folded(instance, seats))).toMatchObject({ coaches: opt, bound: opt, bounds: { counting: L3, oneLeg: L2 } });
  });
});
