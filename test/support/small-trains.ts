import fc from 'fast-check';
import { layOut, usesOf } from '#libs/policies/resources';

/** A train with no forecast, and its requests as `[from, to, size, fare]` in order of arrival. */
export function recordedTrain({ coaches, legs, requests }, assignment = 'COACH_AT_BOOKING') {
  const sections = coaches.map((size, index) => ({ code: `${index}`, pool: 'standard', size }));
  const { inventories, resources } = layOut([
    { name: 'train', kind: 'departure', assignment, sections, extent: { from: 0, to: legs } },
  ]);
  const problem = { inventories, resources, products: [], demand: { arrivals: 'poisson', phases: [] } };
  const arrivals = requests.map(([from, to, size, fare], time) => {
    const needs = [{ inventory: 0, pool: 0, from, to, size }];
    return { time, product: undefined, sale: { fare, needs, uses: usesOf(inventories, needs) } };
  });
  return { problem, path: { arrivals, seed: 1 } };
}

/** Trains small enough to enumerate, with more requests than room. */
export const smallTrains = fc.integer({ min: 1, max: 4 }).chain((legs) => {
  const leg = fc.nat(legs - 1);
  const request = fc
    .tuple(leg, leg, fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 50 }))
    .map(([a, b, size, fare]) => [Math.min(a, b), Math.max(a, b) + 1, size, fare]);
  return fc.record({
    legs: fc.constant(legs),
    coaches: fc.array(fc.integer({ min: 2, max: 6 }), { minLength: 1, maxLength: 3 }),
    requests: fc.array(request, { minLength: 5, maxLength: 9 }),
  });
});

/**
 * The best revenue by trying every coach for every request. A request may be refused `freely`, only `when-full`,
 * or `never`, which gives -Infinity if they do not all fit. A fifth entry of a request pins it to that coach.
 */
export function enumerate({ coaches, legs, requests }, refusing) {
  const free = coaches.map((size) => new Array(legs).fill(size));
  const from = (index) => {
    if (index === requests.length) return 0;
    const [first, end, size, fare, pinned] = requests[index];
    const fitting = free.filter(
      (coach, at) => (pinned ?? at) === at && coach.slice(first, end).every((n) => n >= size),
    );
    const mayRefuse = refusing === 'freely' || (refusing === 'when-full' && fitting.length === 0);
    let best = mayRefuse ? from(index + 1) : -Infinity;
    for (const coach of fitting) {
      for (let leg = first; leg < end; leg++) coach[leg] -= size;
      best = Math.max(best, fare + from(index + 1));
      for (let leg = first; leg < end; leg++) coach[leg] += size;
    }
    return best;
  };
  return from(0);
}
