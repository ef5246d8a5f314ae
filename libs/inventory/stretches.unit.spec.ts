import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range } from '#libs/common/arrays';
import { CapacityMatrix } from './capacity-matrix.js';
import { Layout } from './layout.js';
import { place, placesLeft } from './place.js';
import { freeStretches } from './stretches.js';

const show = { from: 0, to: 1 };

function hall(benches, spacing, attributes) {
  const rows = benches.map((seats, row) => ({ names: [`${row}-`], benches: [range(0, seats).map(String)] }));
  const size = benches.reduce((a, b) => a + b);
  const section = { code: 'stalls', pool: 'stalls', size, plan: { rows, attributes }, spacing };
  return new CapacityMatrix(new Layout([section]), show);
}

const seat = (matrix, size, more) => place(matrix, 'SEAT_AT_BOOKING', { ...show, pool: 0, size, ...more });
const sit = (matrix, id, places, blocked) =>
  matrix.take(id, { ...show, size: places.length, section: 0, places, blocked });

/** Read off the seat map, with no help from the code under test. */
function mayTake(matrix, spacing, places) {
  const at = (index) => matrix.layout.places[index];
  if (places.some((index) => at(index)?.row !== at(places[0]).row)) return false;
  return [...matrix.allocations.values()].every((other) =>
    other.places.every((theirs) =>
      places.every(
        (ours) => at(ours).row !== at(theirs).row || Math.abs(ours - theirs) > (other.blocked ? 0 : spacing),
      ),
    ),
  );
}

it('splits no party, breaks no gap and refuses nobody who fits, through sales, blocks and cancellations', () => {
  const step = fc.tuple(
    fc.constantFrom('sell', 'sell', 'pick', 'block', 'cancel'),
    fc.integer({ min: 1, max: 4 }),
    fc.nat(),
  );
  const benches = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 4 });
  const property = fc.property(
    benches,
    fc.nat(3),
    fc.array(step, { minLength: 10, maxLength: 30 }),
    (rows, spacing, steps) => {
      const matrix = hall(rows, spacing);
      const { placeCount } = matrix.layout;
      for (const [id, [action, size, number]] of steps.entries()) {
        const first = number % placeCount;
        const held = [...matrix.allocations.keys()];
        if (action === 'cancel' && held.length > 0) matrix.release(held[number % held.length]);
        if (action === 'block' && matrix.isFree(first, show)) sit(matrix, `${id}`, [first], true);
        if (action !== 'sell' && action !== 'pick') continue;
        const starts = action === 'pick' ? [first] : range(0, placeCount);
        const possible = starts.some((start) => mayTake(matrix, spacing, range(start, start + size)));
        const placement = seat(matrix, size, action === 'pick' && { picked: range(first, first + size) });
        expect(placement.outcome).toBe(possible ? 'placed' : 'full');
        if (!possible) continue;
        const { places } = placement.allocation;
        expect(places).toEqual(range(places[0], places[0] + size));
        expect(mayTake(matrix, spacing, places)).toBe(true);
        matrix.take(`${id}`, placement.allocation);
      }
    },
  );
  fc.assert(property, { seed: 6, numRuns: 200 });
});

it('joins the stretches on either side of a cancelled party', () => {
  const matrix = hall([10], 1);
  sit(matrix, 'middle', [4, 5]);
  expect(freeStretches(matrix, 0, show)).toEqual([
    { first: 0, length: 3 },
    { first: 7, length: 3 },
  ]);
  expect(placesLeft(matrix, 'SEAT_AT_BOOKING', { ...show, pool: 0 })).toBe(4);
  matrix.release('middle');
  expect(freeStretches(matrix, 0, show)).toEqual([{ first: 0, length: 10 }]);
});

it('tells a seat that is taken from one that is too near', () => {
  const matrix = hall([10], 2);
  sit(matrix, 'pair', [0, 1]);
  expect(seat(matrix, 1, { picked: [1] }).obstacle).toEqual({ place: 1, holder: 'pair' });
  expect(seat(matrix, 2, { picked: [4, 3] }).obstacle).toEqual({ place: 3, holder: 'pair', spacing: true });
  expect(() => sit(matrix, 'apart', [5, 7])).toThrow(/No room/);
});

it('strands no single seat if it need not, and keeps wheelchair places for those who ask', () => {
  expect(seat(hall([3, 6], 0), 2).allocation.places).toEqual([3, 4]);
  expect(seat(hall([3], 0), 2).allocation.places).toEqual([0, 1]);
  const accessible = hall([6], 0, { wheelchair: ['0-0'] });
  expect(seat(accessible, 2).allocation.places).toEqual([4, 5]);
  expect(seat(accessible, 2, { preferences: ['wheelchair'] }).allocation.places).toEqual([0, 1]);
});
