import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range } from '#libs/common/arrays';
import { CapacityMatrix } from '#libs/inventory/capacity-matrix';
import { Layout, overlap } from '#libs/inventory/layout';
import { place } from '#libs/inventory/place';
import { RoomPacking } from '#libs/inventory/room-packing';
import { arrangeRooms } from './arrange-rooms.js';

const ROOMS = 3;
const request = fc.record({
  from: fc.nat(8),
  nights: fc.integer({ min: 1, max: 4 }),
  room: fc.option(fc.nat(ROOMS - 1), { freq: 2 }),
});

function everyoneFits([stay, ...others], housed = []) {
  if (!stay) return true;
  const free = (room) => housed.every((other) => other.room !== room || !overlap(other, stay));
  return (stay.picked ?? range(0, ROOMS)).some(
    (room) => free(room) && everyoneFits(others, [...housed, { ...stay, room }]),
  );
}

it('takes a stay exactly when everyone can then keep one room, promises included', () => {
  let fragmented = 0;
  const sellsLikeBruteForce = fc.property(fc.array(request, { minLength: 12, maxLength: 16 }), (requests) => {
    const matrix = new CapacityMatrix(new Layout([{ code: 'A', pool: 'A', size: ROOMS, unbroken: true }]), {
      from: 0,
      to: 20,
    });
    const sold = [];
    for (const { from, nights, room } of requests) {
      const need = { from, to: from + nights, size: 1, pool: 0, picked: room === null ? undefined : [room] };
      let placement = place(matrix, 'DEFERRED', need);
      if (placement.outcome === 'unsettled') placement = arrangeRooms(matrix, need);
      expect(placement.outcome).toBe(everyoneFits([need, ...sold]) ? 'placed' : 'full');
      if (placement.outcome === 'placed') matrix.take(`${sold.push(need) - 1}`, placement.allocation);
      else if (!need.picked && matrix.freeInPool(0, need) > 0) fragmented++;
    }
    const rooms = RoomPacking.of(matrix, 0, ROOMS).rooms();
    const chart = sold.map((stay, id) => ({ ...stay, picked: stay.picked ?? rooms.get(`${id}`) }));
    expect(everyoneFits(chart)).toBe(true);
  });
  fc.assert(sellsLikeBruteForce, { seed: 1, numRuns: 120 });
  expect(fragmented).toBeGreaterThan(3);
});
