import { describe, expect, it } from 'vitest';
import { overlap } from '#libs/inventory/layout';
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
    expect([countingBound(groups, seats), oneLeg, twoLegBound(groups, seats, oneLeg, 1e6, control)]).toEqual([
      bpp.L3,
      bpp.L2,
      bpp.L4,
    ]);
  });
});

describe.each(Object.entries(referenceJson('007/benchmark-expected.json').instances))('%s', (name, { kp, bpp }) => {
  const instance = readInstance(referencePath(`007/instances/${name}.txt`));

  it('has the stated bounds and the most seat-legs', () => {
    expect(solve('group-seating', instance)).toMatchObject(seating(kp));
  });

  it.each([10, 20, 40])('needs the stated coaches of %i seats, and its plan holds', (seats) => {
    // Where the data leave the optimum open, a plan that meets their lower bound settles it.
    const { L3, L2, opt } = bpp[seats];
    const { groups, ...count } = solve('coach-count', folded(instance, seats));
    expect(count).toMatchObject({ coaches: opt ?? L2, bound: opt ?? L2, bounds: { counting: L3, oneLeg: L2 } });
    const clash = (a, b) =>
      a !== b &&
      a.coach === b.coach &&
      overlap(a, b) &&
      a.firstSeat <= b.firstSeat &&
      b.firstSeat < a.firstSeat + a.size;
    const misplaced = (a) =>
      a.coach > count.coaches || a.firstSeat + a.size - 1 > seats || groups.some((b) => clash(a, b));
    expect(groups.filter(misplaced)).toEqual([]);
    expect(groups).toHaveLength(instance.requests.filter((request) => request[2] > 0).length);
  });
});
