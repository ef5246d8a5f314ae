import { countUpTo, range, sumBy } from '#libs/common/arrays';
import type { EndValue } from './rehearsal.js';

/** Estimates along one resource, with the others held at the centre. */
export interface Axis {
  readonly points: readonly number[];
  readonly values: readonly number[];
  readonly slopes: readonly number[];
}

const POINTS = 4;
const DEVIATIONS = 3;

/** Where to estimate, from the mean and deviation of what is left (Bertsimas and de Boer 2005, section 3.3). */
export function axisPoints(mean: number, deviation: number, capacity: number): number[] {
  const low = Math.round(Math.max(0, mean - DEVIATIONS * deviation));
  const high = Math.round(Math.min(capacity, mean + DEVIATIONS * deviation));
  return [...new Set(range(1, POINTS + 1).map((point) => low + Math.floor((point * (high - low)) / (POINTS + 1))))];
}

/** The separable value function of section 3.3: the centre's value, and what each resource adds along its own axis. */
export function separableValue(centreValue: number, axes: readonly Axis[]): EndValue {
  return (left) => centreValue + sumBy(axes.keys(), (resource) => along(axes[resource], left[resource]) - centreValue);
}

/** Between two points, half way from the chord to the tangents; beyond the points, the tangent. */
function along({ points, values, slopes }: Axis, left: number): number {
  const tangent = (point: number) => values[point] + slopes[point] * (left - points[point]);
  const above = countUpTo(points, left);
  if (above === 0 || above === points.length) return tangent(Math.max(0, above - 1));
  const share = (left - points[above - 1]) / (points[above] - points[above - 1]);
  const chord = values[above - 1] + share * (values[above] - values[above - 1]);
  return (chord + Math.min(tangent(above - 1), tangent(above))) / 2;
}
