import { sum, sumBy } from './arrays.js';

export interface Estimate {
  readonly mean: number;
  /** Zero for a single sample, which says nothing of the spread. */
  readonly standardError: number;
}

export function estimate(samples: readonly number[] | Float64Array): Estimate {
  const count = samples.length;
  const mean = count ? sum(samples) / count : 0;
  if (count < 2) return { mean, standardError: 0 };
  const variance = sumBy(samples, (sample) => (sample - mean) ** 2) / (count - 1);
  return { mean, standardError: Math.sqrt(variance / count) };
}
