import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range } from '#libs/common/arrays';
import { CapacityMatrix } from './capacity-matrix.js';
import { Layout } from './layout.js';
import { place } from './place.js';

const saloon = {
  rows: [
    {
      names: ['1', '2', '3'],
      benches: [
        ['A', 'B', 'C'],
        ['D', 'E'],
      ],
    },
  ],
  attributes: { window: ['*A', '*E'], table: ['3*'], wheelchair: ['1A'] },
};

/** One planned coach over four legs. `taken` seats are sold for the whole route. */
function coach(taken = '') {
  const matrix = new CapacityMatrix(new Layout([{ code: 'A', pool: 'second', size: 15, plan: saloon }]), {
    from: 0,
    to: 4,
  });
  const placeOf = (number) => matrix.layout.places.findIndex((seat) => seat.number === number);
  const sell = (number, from = 0, to = 4) =>
    matrix.take(`${number} ${from}`, { from, to, size: 1, section: 0, places: [placeOf(number)] });
  for (const number of taken.split(' ').filter(Boolean)) sell(number);
  const ask = (size, more = {}, hint?) =>
    place(matrix, 'SEAT_AT_BOOKING', { pool: 0, from: 1, to: 3, size, ...more }, hint);
  const seats = (...request) =>
    ask(...request)
      .allocation.places.map((at) => matrix.layout.places[at].number)
      .join(' ');
  return { placeOf, sell, ask, seats };
}

describe('a party', () => {
  it('sits on one bench rather than across the aisle', () => {
    expect(coach('1B 1E 2A 2B 2E 3A 3B 3C').seats(2)).toBe('3D 3E');
  });

  it('sits across the aisle rather than in two rows', () => {
    expect(coach('1B').seats(4)).toBe('2A 2B 2C 2D');
  });

  it('sits in neighbouring rows rather than far apart', () => {
    expect(coach('1A 1B 1C 1D 2A 2B 2C 2E 3B 3C 3D').seats(3)).toBe('2D 3A 3E');
  });

  it('leaves no single seat stranded when it has the choice', () => {
    expect(coach('1B 1C 1D 1E').seats(2)).toBe('2D 2E');
  });

  it('takes seats that are already cut up, and leaves the whole ones', () => {
    const { sell, seats } = coach();
    sell('3B', 0, 1);
    sell('3C', 0, 1);
    expect(seats(2)).toBe('3B 3C');
  });
});

describe('preferences', () => {
  it('are met together where a seat has them all, and otherwise in the order given', () => {
    expect(coach().seats(1, { preferences: ['table', 'window'] })).toBe('3A');
    expect(coach('3A 3E').seats(1, { preferences: ['table', 'window'] })).toBe('3B');
    expect(coach('3A 3E').seats(1, { preferences: ['window', 'table'] })).toBe('1E');
    expect(coach().seats(2, { preferences: ['table', 'window'] })).toBe('3A 3B');
  });

  it('never cost a sale, and come before the hint of a policy', () => {
    expect(coach('3A 3B 3C 3D 3E').seats(1, { preferences: ['table', 'sauna'] })).toBe('1B');
    expect(coach().seats(1, { preferences: ['table'] }, { places: [5] })).toBe('3A');
  });

  it('keep a wheelchair place for those who ask, until nothing else is left', () => {
    expect(coach().seats(1, { preferences: ['window'] })).toBe('1E');
    expect(coach().seats(1, { preferences: ['table', 'wheelchair'] })).toBe('1A');
    expect(coach().seats(2, { preferences: ['wheelchair'] })).toBe('1A 1B');
    expect(coach('1C 1D 1E 2A 2B 2C 2D 2E 3A 3B 3C 3D').seats(2)).toBe('1B 3E');
    expect(coach('1C 1D 1E 2A 2B 2C 2D 2E 3A 3B 3C 3D').seats(3)).toBe('1A 1B 3E');
  });
});

it('gives picked seats, or says which one is held and by whom', () => {
  const { placeOf, sell, ask, seats } = coach();
  sell('2B', 0, 1);
  sell('2C', 2, 4);
  expect(seats(2, { picked: ['2B', '3E'].map(placeOf) })).toBe('2B 3E');
  expect(ask(2, { picked: ['2B', '2C'].map(placeOf) })).toEqual({
    outcome: 'full',
    obstacle: { place: placeOf('2C'), holder: '2C 2' },
  });
});

it('agrees with a search of every seat, on any stream of sales', () => {
  const legs = 6;
  const trip = fc.tuple(fc.nat(legs - 1), fc.integer({ min: 1, max: legs }), fc.constantFrom(1, 1, 1, 2, 3, 9));
  const coaches = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 3 });
  const property = fc.property(coaches, fc.array(trip, { maxLength: 120, size: 'max' }), (sizes, trips) => {
    const layout = new Layout(sizes.map((size, code) => ({ code: `${code}`, pool: 'second', size })));
    const matrix = new CapacityMatrix(layout, { from: 0, to: legs });
    trips.forEach(([from, length, size], id) => {
      const need = { pool: 0, from, to: Math.min(legs, from + length), size };
      const free = range(0, layout.placeCount).filter((seat) => matrix.isFree(seat, need));
      const spreads = free
        .map((seat, at) => [seat, free[at + size - 1]])
        .filter(([first, last]) => last !== undefined && layout.sectionOf(first) === layout.sectionOf(last))
        .map(([first, last]) => last - first);
      const { allocation } = place(matrix, 'SEAT_AT_BOOKING', need);
      expect(allocation === undefined).toBe(spreads.length === 0);
      if (!allocation) return;
      expect(allocation.places.at(-1) - allocation.places[0]).toBe(Math.min(...spreads));
      if (size === 1) {
        const start = (seat) => range(0, legs).find((first) => matrix.isFree(seat, { from: first, to: need.to }));
        const end = (seat) => range(0, legs + 1).findLast((to) => matrix.isFree(seat, { from, to }));
        expect(allocation.places[0]).toBe(free.sort((a, b) => start(b) - start(a) || end(a) - end(b) || a - b)[0]);
      }
      matrix.take(`${id}`, allocation);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
