import { expect, it } from 'vitest';
import { formatRooms, parseRooms } from './room-numbers';

it('reads ranges of rooms, and writes them back', () => {
  const rooms = ['101', '102', '103', '2A', '09', '10', '9-1'];
  expect(parseRooms(' 101 - 103,2A, 09-10,, 9-1')).toEqual(rooms);
  expect(formatRooms(rooms)).toBe('101-103, 2A, 09-10, 9-1');
});
