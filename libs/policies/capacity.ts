import type { Situation } from './method.js';
import type { Problem } from './problem.js';

export function capacitiesOf({ resources }: Pick<Problem, 'resources'>): Float64Array {
  return Float64Array.from(resources, ({ capacity }) => capacity);
}

/** What there is to sell. */
export function roomIn({ remaining }: Situation): ArrayLike<number> {
  return remaining;
}
