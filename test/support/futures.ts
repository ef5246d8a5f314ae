import { range } from '#libs/common/arrays';
import { Space } from '#libs/inventory/space';

const LEG = { from: 0, to: 1 };

/** A future of one segment: `rooms` by interval and bin, `arrivals` by interval and type. */
export function futureOf({ sizes, rewards }, rooms, arrivals, overbooking) {
  return {
    types: sizes.map((size, type) => ({ ...LEG, size, reward: rewards[type] })),
    spaces: rooms.map(
      (bins) =>
        new Space(
          LEG,
          bins.map((room) => [room + (overbooking?.places ?? 0)]),
        ),
    ),
    overbooking: rooms[0].map(() => overbooking),
    requests: arrivals.flat().flatMap((count, kind) => range(0, count).fill(kind)),
  };
}
