import type { Situation } from './method.js';
import type { Problem } from './problem.js';

export function capacitiesOf({ resources }: Pick<Problem, 'resources'>): Float64Array {
  return Float64Array.from(resources, ({ capacity }) => capacity);
}

/** What there is to sell, counting on the cancellations that are expected. */
export function roomIn({ remaining, releases }: Pick<Situation, 'remaining' | 'releases'>): ArrayLike<number> {
  if (!releases) return remaining;
  return Float64Array.from(remaining, (left, resource) => Math.max(0, Math.round(left + releases[resource])));
}
