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

/** Half the width of a mean's 95% confidence interval. Student's t is from Abramowitz and Stegun 1964, 26.7.5. */
function halfWidth95(standardError: number, samples: number): number {
  const freedom = Math.max(1, samples - 1);
  const series = [1.959964, 2.372272, 2.822499, 2.55585, 1.589534];
  const t = [12.706, 4.303][freedom - 1] ?? sumBy(series.entries(), ([power, term]) => term / freedom ** power);
  return t * standardError;
}

export interface Interval extends Estimate {
  /** The 95% confidence interval of the mean. */
  readonly low: number;
  readonly high: number;
}

export function intervalOf(samples: readonly number[]): Interval {
  const { mean, standardError } = estimate(samples);
  const margin = halfWidth95(standardError, samples.length);
  return { mean, standardError, low: mean - margin, high: mean + margin };
}
