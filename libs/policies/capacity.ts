import type { Situation } from './method.js';
import type { Problem } from './problem.js';
import { emptyMatrices } from './resources.js';

export function capacitiesOf({ resources }: Pick<Problem, 'resources'>): Float64Array {
  return Float64Array.from(resources, ({ capacity }) => capacity);
}

/** What there is to sell, counting on the cancellations that are expected. */
export function roomIn({ remaining, releases }: Pick<Situation, 'remaining' | 'releases'>): ArrayLike<number> {
  if (!releases) return remaining;
  return Float64Array.from(remaining, (left, resource) => Math.max(0, Math.round(left + releases[resource])));
}

/** The start of sales, with nothing sold. */
export function opening(problem: Problem): Situation {
  const sold = new Int32Array(problem.products.length);
  return { time: 0, remaining: capacitiesOf(problem), sold, matrices: emptyMatrices(problem) };
}

/** The units that are expected back, as controls store them. */
export function wholeReleases({ releases }: Pick<Situation, 'releases'>): Int32Array | undefined {
  return releases && Int32Array.from(releases, Math.round);
}
