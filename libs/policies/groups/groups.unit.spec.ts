import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range, sumBy } from '#libs/common/arrays';
import { CapacityMatrix } from '#libs/inventory/capacity-matrix';
import { Layout } from '#libs/inventory/layout';
import { opening } from '../capacity.js';
import { chooseMethod } from '../registry.js';
import { layOut, usesOf } from '../resources.js';
import { packStrip } from './pack-strip.js';
import { Budget } from './search-control.js';

const LEGS = 6;
const group = fc
  .tuple(
    fc.nat(LEGS - 1),
    fc.integer({ min: 1, max: 4 }),
    fc.integer({ min: 1, max: 3 }),
    fc.integer({ min: 1, max: 20 }),
  )
  .map(([from, length, size, fare]) => ({ from, to: Math.min(LEGS, from + length), size, fare }));

/** Ten groups that fill five seats on every leg by head count, and cannot all sit side by side. */
const BY_COUNT_ONLY = [
  [3, 0, 1],
  [1, 0, 3],
  [1, 0, 4],
  [1, 1, 5],
  [2, 1, 2],
  [1, 2, 4],
  [1, 2, 3],
  [2, 3, 6],
  [2, 4, 6],
  [1, 5, 6],
].map(([size, from, to]) => ({ from, to, size, fare: size * (to - from) }));

const sectionsOf = (sizes) => sizes.map((size, code) => ({ code: `${code}`, pool: 'second', size }));
const train = (sizes) => new CapacityMatrix(new Layout(sectionsOf(sizes)), { from: 0, to: LEGS });

function solve(name, matrix, groups, options = {}, context = {}) {
  const { inventories, resources } = layOut([
    {
      name: 'train',
      kind: 'departure',
      assignment: 'SEAT_AT_BOOKING',
      sections: matrix.layout.sections,
      extent: matrix.extent,
    },
  ]);
  const products = groups.map(({ fare, ...trip }, index) => {
    const needs = [{ inventory: 0, pool: 0, ...trip }];
    return { name: `group ${index}`, fare, needs, uses: usesOf(inventories, needs) };
  });
  const demand = { arrivals: 'poisson', phases: [{ end: 1, rates: groups.map(() => 1) }] };
  const problem = { inventories, resources, products, demand };
  const chosen = chooseMethod({ name, options }, problem);
  return chosen.method.solve(
    problem,
    chosen.options,
    { seed: 1, ...context },
    { ...opening(problem), matrices: [matrix] },
  );
}

/** The matrix throws if the block overlaps another or leaves its coach. */
function seat(matrix, id, { from, to, size }, section, first) {
  const start = matrix.layout.firstPlaceOf(section) + first;
  matrix.take(`${id}`, { from, to, size, section, places: range(start, start + size) });
}

function* blocksFor(matrix, { from, to, size }) {
  for (const first of range(0, matrix.layout.placeCount)) {
    const allocation = { from, to, size, section: matrix.layout.sectionOf(first), places: range(first, first + size) };
    if (matrix.admits(allocation)) yield allocation;
  }
}

const after = (matrix, allocation, id, then) => matrix.trial(() => (matrix.take(`${id}`, allocation), then()));

function mostWorth(matrix, [next, ...rest]) {
  if (!next) return 0;
  const seated = [...blocksFor(matrix, next)].map((block) =>
    after(matrix, block, rest.length, () => mostWorth(matrix, rest)),
  );
  return Math.max(mostWorth(matrix, rest), ...seated.map((worth) => worth + next.fare));
}

function allFit(matrix, [next, ...rest]) {
  return (
    !next || [...blocksFor(matrix, next)].some((block) => after(matrix, block, rest.length, () => allFit(matrix, rest)))
  );
}

it('packs a strip exactly when enumeration does', () => {
  const answers = new Set();
  const property = fc.property(
    fc.array(group, { minLength: 4, maxLength: 7 }),
    fc.nat(5),
    fc.nat(LEGS - 1),
    (groups, taken, leg) => {
      const matrix = train([6]);
      seat(matrix, 'sold', { from: leg, to: leg + 1, size: 1 }, 0, taken);
      const blocks = groups.map((one) => ({
        ...one,
        starts: [...blocksFor(matrix, one)].map(({ places }) => places[0]),
      }));
      const packed = packStrip(blocks, 6, new Budget(Infinity));
      expect(packed !== undefined).toBe(allFit(matrix, groups));
      packed?.forEach(({ block, first }, id) => seat(matrix, id, block, 0, first));
      answers.add(packed !== undefined);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
  expect(answers.size).toBe(2);
});

it('seats the groups that enumeration finds best, in two coaches with a seat already sold', () => {
  const property = fc.property(fc.array(group, { minLength: 4, maxLength: 6 }), fc.nat(3), (groups, taken) => {
    const matrix = train([4, 2]);
    seat(matrix, 'sold', { from: 2, to: 4, size: 1 }, 0, taken);
    const { bound, details } = solve('group-seating', matrix, groups);
    expect([details.worth, bound]).toEqual([mostWorth(matrix, groups), details.worth]);
    const seated = details.pools[0].groups.map((one, id) => ({ ...one, id })).filter(({ section }) => section !== null);
    for (const one of seated) seat(matrix, one.id, one, Number(one.section), one.seats[0] - 1);
    expect(sumBy(seated, ({ id }) => groups[id].fare)).toBe(details.worth);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

it('needs the coaches that enumeration needs', () => {
  const property = fc.property(fc.array(group, { minLength: 3, maxLength: 7 }), (groups) => {
    const { bound, details } = solve('coach-count', train([4]), groups);
    const matrix = train(range(0, details.coaches).fill(4));
    details.pools[0].groups.forEach((one, id) => seat(matrix, id, one, one.coach - 1, one.firstSeat - 1));
    expect([matrix.allocations.size, bound]).toEqual([groups.length, details.coaches]);
    expect(allFit(train(range(1, bound).fill(4)), groups)).toBe(false);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

it('is not content with a head count', () => {
  expect(solve('group-seating', train([5]), BY_COUNT_ONLY)).toMatchObject({
    bound: 28,
    details: { worth: 28, gap: 0 },
  });
  expect(solve('coach-count', train([5]), BY_COUNT_ONLY)).toMatchObject({ bound: 2, details: { coaches: 2, gap: 0 } });
});

it('gives its best so far, and the gap, when it is stopped', () => {
  const stopped = () => true;
  const { bound, details } = solve('group-seating', train([5]), BY_COUNT_ONLY, {}, { stopped });
  expect(bound).toBeCloseTo(30);
  expect(details.worth).toBeGreaterThan(20);
  expect(details.gap).toBeCloseTo(1 - details.worth / 30);
  expect(solve('coach-count', train([5]), BY_COUNT_ONLY, {}, { stopped })).toMatchObject({
    bound: 1,
    details: { gap: 0.5 },
  });
});

it('names a group that no coach can hold', () => {
  expect(() => solve('coach-count', train([5]), BY_COUNT_ONLY, { seats: 2 })).toThrow(
    '"group 0" needs 3 seats, and a coach has 2',
  );
});
