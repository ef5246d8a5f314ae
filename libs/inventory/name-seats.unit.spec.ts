import fc from 'fast-check';
import { expect, it } from 'vitest';
import { CapacityMatrix } from './capacity-matrix.js';
import { Layout } from './layout.js';
import { nameSeats } from './name-seats.js';
import { place } from './place.js';

const train = (...sizes) =>
  new CapacityMatrix(new Layout(sizes.map((size, code) => ({ code: `${code}`, pool: 'second', size }))), {
    from: 0,
    to: 5,
  });

it('seats everyone who was accepted by head count, and changes nothing itself', () => {
  const trip = fc.tuple(fc.nat(4), fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 4 }));
  const property = fc.property(fc.array(trip, { maxLength: 60, size: 'max' }), (trips) => {
    const matrix = train(7, 10);
    trips.forEach(([from, length, size], id) => {
      const placement = place(matrix, 'DEFERRED', { pool: 0, from, to: Math.min(5, from + length), size });
      if (placement.outcome !== 'placed') return;
      matrix.move(placement.moves);
      matrix.take(`${id}`, placement.allocation);
    });
    const before = new Map(matrix.allocations);
    const { moves, unseated } = nameSeats(matrix);
    expect(new Map(matrix.allocations)).toEqual(before);
    expect(unseated).toEqual([]);
    matrix.move(moves);
    for (const [id, { from, to, size, section }] of before) {
      expect(matrix.allocations.get(id)).toEqual({ from, to, size, section, places: expect.any(Array) });
    }
  });
  fc.assert(property, { seed: 1 });
});

it('seats a party side by side, though a single passenger booked first', () => {
  const matrix = train(4);
  matrix.take('named', { from: 0, to: 5, size: 1, section: 0, places: [2] });
  matrix.take('alone', { from: 0, to: 5, size: 1, section: 0 });
  matrix.take('pair', { from: 0, to: 5, size: 2, section: 0 });
  expect(nameSeats(matrix).moves.map(([id, { places }]) => [id, places])).toEqual([
    ['pair', [0, 1]],
    ['alone', [3]],
  ]);
});

it('parts a party when that is the only way to seat everyone', () => {
  const matrix = train(3);
  matrix.take('named', { from: 3, to: 5, size: 2, section: 0, places: [0, 2] });
  matrix.take('pair', { from: 0, to: 2, size: 2, section: 0 });
  matrix.take('through', { from: 1, to: 5, size: 1, section: 0 });
  const { moves, unseated } = nameSeats(matrix);
  expect(unseated).toEqual([]);
  expect(Object.fromEntries(moves)).toMatchObject({ pair: { places: [0, 2] }, through: { places: [1] } });
});

it('lists a party for which no seat is free all the way', () => {
  const matrix = train(2);
  matrix.take('early', { from: 0, to: 2, size: 1, section: 0, places: [0] });
  matrix.take('late', { from: 2, to: 5, size: 1, section: 0, places: [1] });
  matrix.take('through', { from: 0, to: 5, size: 1, section: 0 });
  expect(nameSeats(matrix)).toEqual({ moves: [], unseated: ['through'] });
});

it('fills every seat around places named earlier, when their runs share endpoints', () => {
  const cuts = fc.uniqueArray(fc.integer({ min: 1, max: 4 }));
  const seat = fc.tuple(fc.constantFrom([0, 5], [0, 5], [0, 1], [0, 2], [3, 5], [4, 5]), cuts);
  const property = fc.property(fc.array(seat, { minLength: 2, maxLength: 6 }), (seats) => {
    const matrix = train(seats.length);
    seats.forEach(([[first, last], stops], at) => {
      const bounds = [...new Set([0, first, ...stops, last, 5])].sort((a, b) => a - b);
      bounds.slice(1).forEach((to, part) => {
        const from = bounds[part];
        const named = from < first || to > last;
        matrix.take(`${at} ${from}`, { from, to, size: 1, section: 0, ...(named && { places: [at] }) });
      });
    });
    expect(nameSeats(matrix).unseated).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('finds a seating that the order of boarding misses', () => {
  const matrix = train(2);
  matrix.take('named', { from: 3, to: 5, size: 1, section: 0, places: [0] });
  for (const [from, to] of [
    [0, 2],
    [1, 3],
    [2, 5],
  ])
    matrix.take(`${from}`, { from, to, size: 1, section: 0 });
  expect(Object.fromEntries(nameSeats(matrix).moves)).toMatchObject({
    0: { places: [1] },
    1: { places: [0] },
    2: { places: [1] },
  });
});
