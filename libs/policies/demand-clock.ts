import { countUpTo, sum } from '#libs/common/arrays';
import type { Demand } from './problem.js';

/** Tells the time by the number of requests that are still expected. */
export class DemandClock {
  private readonly times = [0];
  private readonly arrived = [0];
  private readonly total: number = 0;

  constructor({ phases }: Demand) {
    for (const [phase, { end, rates }] of phases.entries()) {
      this.total += (end - this.times[phase]) * sum(rates);
      this.times.push(end);
      this.arrived.push(this.total);
    }
  }

  toCome(time: number): number {
    return this.total - interpolate(this.times, this.arrived, time);
  }

  /** The latest time at which so many requests are still to come. */
  timeWhen(toCome: number): number {
    return interpolate(this.arrived, this.times, this.total - toCome);
  }
}

function interpolate(xs: readonly number[], ys: readonly number[], x: number): number {
  const above = countUpTo(xs, x);
  if (above === 0 || above === xs.length) return ys[Math.max(0, above - 1)];
  return ys[above - 1] + ((x - xs[above - 1]) * (ys[above] - ys[above - 1])) / (xs[above] - xs[above - 1]);
}
