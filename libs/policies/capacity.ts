import type { Situation } from './method.js';
import type { Problem } from './problem.js';

export function capacitiesOf({ resources }: Pick<Problem, 'resources'>): Float64Array {
  return Float64Array.from(resources, ({ capacity }) => capacity);
}

/** What there is to sell on average: the units left, and those that cancellations are expected to give back. */
export function roomIn({ remaining, releases }: Situation): ArrayLike<number> {
  return releases ? Float64Array.from(remaining, (left, resource) => left + releases[resource]) : remaining;
}
