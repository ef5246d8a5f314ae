import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range } from '#libs/common/arrays';
import { CapacityMatrix } from './capacity-matrix.js';
import { Layout } from './layout.js';
import { place } from './place.js';
import { reseat } from './reseat.js';

const LEGS = 4;

function train(sizes, blocked: number[] = []) {
  const layout = new Layout(sizes.map((size, code) => ({ code: `${code}`, pool: 'second', size })));
  const matrix = new CapacityMatrix(layout, { from: 0, to: LEGS });
  for (const seat of blocked) {
    matrix.take(`block ${seat}`, {
      from: 0,
      to: LEGS,
      size: 1,
      section: layout.sectionOf(seat),
      places: [seat],
      blocked: true,
    });
  }
  return matrix;
}

/** Parties as id: [from, to, ...places], in booking order; returns the places of those who travel. */
function after(vacant, parties) {
  const occupants = Object.entries(parties).map(([id, [from, to, ...places]]) => {
    const need = { pool: 0, from, to, size: places.length };
    return { id, need, mode: 'SEAT_AT_BOOKING', section: vacant.layout.sectionOf(places[0]), places };
  });
  return Object.fromEntries([...reseat(vacant, occupants)].map(([id, { places }]) => [id, places]));
}

it('moves one member to the other side of the party, when that keeps it together', () => {
  expect(after(train([9], [4]), { trio: [0, 4, 4, 5, 6] })).toEqual({ trio: [5, 6, 7] });
});

it('moves a party whole rather than part it', () => {
  expect(after(train([4, 2], [0]), { pair: [0, 4, 0, 1], other: [0, 4, 2] })).toEqual({ pair: [4, 5], other: [2] });
});

it('moves one more person rather than leave someone behind', () => {
  const parties = { through: [0, 4, 0], early: [0, 2, 1], late: [2, 4, 2] };
  expect(after(train([3], [0]), parties)).toEqual({ through: [2], early: [1], late: [1] });
});

it('sends a single passenger to another coach so that a pair can stay in one', () => {
  const seated = after(train([2, 2, 2], [0, 1]), { pair: [0, 4, 0, 1], one: [0, 4, 2], two: [0, 4, 4] });
  expect([
    [2, 3],
    [4, 5],
  ]).toContainEqual(seated.pair);
  expect(Number(seated.one[0] !== 2) + Number(seated.two[0] !== 4)).toBe(1);
});

it('leaves behind the later booking, and never one whose seat was not touched', () => {
  expect(after(train([4], [0, 1]), { first: [0, 4, 1], second: [0, 4, 0], third: [0, 4, 2] })).toEqual({
    first: [3],
    third: [2],
  });
});

it.each(['SEAT_AT_BOOKING', 'COACH_AT_BOOKING', 'DEFERRED'])(
  'leaves out only those for whom no coach has room: %s',
  (mode) => {
    const trip = fc.tuple(fc.nat(LEGS - 1), fc.integer({ min: 1, max: LEGS }), fc.constantFrom(1, 1, 2, 3));
    const property = fc.property(
      fc.array(trip, { maxLength: 40, size: 'max' }),
      fc.uniqueArray(fc.nat(11), { maxLength: 5 }),
      (trips, blocked) => {
        const sold = train([5, 7]);
        const needs = trips.map(([from, length, size]) => ({ pool: 0, from, to: Math.min(LEGS, from + length), size }));
        needs.forEach((need, id) => {
          const { allocation, moves } = place(sold, mode, need);
          if (!allocation) return;
          sold.move(moves);
          sold.take(`${id}`, allocation);
        });
        const occupants = [...sold.allocations].map(([id, { section, places }]) => ({
          id,
          need: needs[id],
          mode,
          section,
          places,
        }));
        const matrix = train([5, 7], blocked);
        const seated = reseat(matrix, occupants);
        if (blocked.length === 0) expect(seated).toEqual(sold.allocations);
        for (const [id, allocation] of seated) {
          matrix.take(id, allocation);
          expect([!!allocation.places, !!allocation.movable]).toEqual([
            mode === 'SEAT_AT_BOOKING',
            mode === 'DEFERRED',
          ]);
        }
        for (const { need } of occupants.filter(({ id }) => !seated.has(id))) {
          expect(Math.max(...range(0, 2).map((section) => matrix.freeInSection(section, need)))).toBeLessThan(
            need.size,
          );
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 150 });
  },
);
