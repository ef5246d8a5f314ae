import fc from 'fast-check';
import { expect, it } from 'vitest';
import { CapacityMatrix } from '#libs/inventory/capacity-matrix';
import { Layout } from '#libs/inventory/layout';
import { place } from '#libs/inventory/place';
import { repair } from '#libs/inventory/repair';
import { enumerate, smallTrains } from '../../../test/support/small-trains.js';
import { arrange } from './arrange.js';

function emptyTrain({ coaches, legs }) {
  const sections = coaches.map((size, index) => ({ code: `${index}`, pool: 'standard', size }));
  return new CapacityMatrix(new Layout([...sections, { code: 'first', pool: 'first', size: 9 }]), {
    from: 0,
    to: legs,
  });
}

/** Sells the requests in turn, telling every third party its coach, and shows each case to `inspect` first. */
function sellDeferred(train, inspect) {
  const matrix = emptyTrain(train);
  for (const [index, [from, to, size]] of train.requests.entries()) {
    const need = { pool: 0, from, to, size };
    const aboard = [...matrix.allocations.values()].map((a) => [
      a.from,
      a.to,
      a.size,
      0,
      a.movable ? undefined : a.section,
    ]);
    const fits = enumerate({ ...train, requests: [...aboard, [from, to, size, 0]] }, 'never') === 0;
    const before = new Map(matrix.allocations);
    const placement = inspect(matrix, need, fits);
    expect(matrix.allocations).toEqual(before);
    if (placement.outcome !== 'placed') continue;
    for (const [id, moved] of placement.moves) {
      expect(before.get(id)).toEqual({
        ...moved,
        section: expect.toSatisfy((was) => was !== moved.section),
        movable: true,
      });
    }
    expect(placement.allocation).toMatchObject({ from, to, size });
    matrix.move(placement.moves);
    matrix.take(`${index}`, { ...placement.allocation, movable: index % 3 !== 2 });
    expect(matrix.freeInPool(1, matrix.extent)).toBe(9);
  }
}

it('arranges a party exactly when enumeration can', () => {
  fc.assert(
    fc.property(smallTrains, (train) =>
      sellDeferred(train, (matrix, need, fits) => {
        const placement = arrange(matrix, need);
        expect(placement.outcome).toBe(fits ? 'placed' : 'full');
        return placement;
      }),
    ),
    { seed: 4, numRuns: 25 },
  );
});

it('never gives a wrong answer without the solver, and nearly always finds the room there is', () => {
  const count = { moved: 0, missed: 0 };
  fc.assert(
    fc.property(smallTrains, (train) =>
      sellDeferred(train, (matrix, need, fits) => {
        const placement = place(matrix, 'DEFERRED', need);
        expect(placement.outcome).not.toBe(fits ? 'full' : 'placed');
        if (placement.moves?.length) count.moved++;
        if (fits && placement.outcome === 'unsettled') count.missed++;
        return placement;
      }),
    ),
    { seed: 4, numRuns: 400 },
  );
  expect(count.moved).toBeGreaterThan(40);
  expect(count.missed).toBeLessThan(count.moved / 20);
});

it('repairs alike whatever order the parties were restored in', () => {
  fc.assert(
    fc.property(smallTrains, (train) =>
      sellDeferred(train, (matrix, need) => {
        const data = matrix.toData();
        const reversed = CapacityMatrix.from({ ...data, allocations: data.allocations.toReversed() });
        expect(repair(reversed, need)).toEqual(repair(matrix, need));
        return place(matrix, 'DEFERRED', need);
      }),
    ),
    { seed: 5, numRuns: 40 },
  );
});

it('reports a search that was cut short as unsettled, not as full', () => {
  const matrix = emptyTrain({ coaches: [7, 7, 7, 7], legs: 2 });
  for (const [id, size] of [4, 4, 4, 4, 2, 2, 2].entries()) {
    matrix.take(`${id}`, { from: 0, to: 2, size, section: id % 4, movable: true });
  }
  const need = { pool: 0, from: 0, to: 2, size: 5 };
  expect(arrange(matrix, need, { seconds: 0 }).outcome).toBe('unsettled');
  expect(arrange(matrix, need).outcome).toBe('full');
});
