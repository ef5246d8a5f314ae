import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range, sum } from '#libs/common/arrays';
import { futureOf } from '../../../test/support/futures.js';
import { Assignment } from './future.js';
import { Optimiser } from './optimiser.js';
import { repair } from './repairs.js';
import { bestAssignment } from './scores.js';

const three = (min, max) => fc.array(fc.integer({ min, max }), { minLength: 3, maxLength: 3 });

const futures = fc
  .record({
    sizes: three(1, 6),
    rewards: three(1, 30),
    today: three(0, 8),
    rises: fc.array(three(0, 3), { maxLength: 2 }),
    arrivals: fc.array(three(0, 1), { minLength: 3, maxLength: 3 }),
    overbooking: fc.option(fc.record({ places: fc.integer({ min: 1, max: 3 }), cost: fc.nat(8) }), {
      nil: undefined,
      freq: 2,
    }),
  })
  .map(({ today, rises, arrivals, overbooking, ...types }) => {
    const rooms = rises.reduce((all, rise) => [...all, all.at(-1).map((room, bin) => room + rise[bin])], [today]);
    const counts =
      rises.length > 0
        ? arrivals.slice(0, rooms.length)
        : [arrivals[0].map((count, type) => count + arrivals[1][type])];
    return futureOf(types, rooms, counts, overbooking);
  });

/** Tries every bin, and none, for each request; the first goes to `forced.bin` if that is given. */
function enumerate(future, forced) {
  const work = Assignment.empty(future);
  const from = (index) => {
    if (index === future.requests.length) return work.worth;
    const kind = future.requests[index];
    const bins = index === 0 && forced ? [forced.bin] : [undefined, 0, 1, 2];
    return Math.max(
      ...bins.map((bin) => {
        if (bin === undefined) return from(index + 1);
        if (work.spare(bin, kind) < 0) return -Infinity;
        work.put(bin, kind);
        const worth = from(index + 1);
        work.put(bin, kind, -1);
        return worth;
      }),
    );
  };
  return from(0);
}

function expectSound({ future, held, left, spaces }) {
  expect(
    Math.min(...left, ...held.flat(), ...spaces.flatMap((space) => space.spares({ ...space.span, size: 0 }))),
  ).toBeGreaterThanOrEqual(0);
  const placed = left.map((_, kind) => sum(held.map((kinds) => kinds[kind])));
  expect(placed.filter((count, kind) => count > future.requests.filter((one) => one === kind).length)).toEqual([]);
}

it('solves a future as enumeration does, with timed cancellations and overbooking', () => {
  const property = fc.property(futures, (future) => {
    using exact = new Optimiser(future.types, true);
    using quick = new Optimiser(future.types, false);
    const optimum = enumerate(future);
    const solved = exact.solve(future);
    expectSound(solved);
    expect(solved.worth).toBe(optimum);
    expectSound(quick.solve(future));
    expect(quick.worthOf(future)).toBeGreaterThanOrEqual(optimum - 1e-6);
  });
  fc.assert(property, { seed: 8, numRuns: 15 });
});

it('repairs into sound assignments that put the request where it is forced, mostly at the true regret', () => {
  const count = { all: 0, exact: 0 };
  const property = fc.property(futures, (future) => {
    using optimiser = new Optimiser(future.types, false);
    const { best, bin } = bestAssignment(future, 0, optimiser);
    const fitting = range(0, 3).filter((other) => future.spaces[0].spare(other, future.types[0]) >= 0);
    for (const forced of [...fitting, undefined].filter((other) => other !== bin)) {
      const repaired = repair(best, 0, bin, forced);
      const optimum = enumerate(best.future, { bin: forced });
      expectSound(repaired);
      if (forced !== undefined) expect(repaired.held[forced][0]).toBeGreaterThan(0);
      expect(repaired.worth).toBeLessThanOrEqual(optimum);
      count.all++;
      count.exact += Number(repaired.worth === optimum);
    }
  });
  fc.assert(property, { seed: 8, numRuns: 50 });
  expect(count.exact / count.all).toBeGreaterThan(0.7);
});
