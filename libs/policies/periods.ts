import { z } from 'zod';
import { countUpTo, range, sum } from '#libs/common/arrays';
import { horizonOf } from './demand.js';
import type { Demand, Phase } from './problem.js';

/** Calendar demand as whole periods with at most one request each, and the way between the two clocks. */
export interface Periods {
  /** Counted from period 0, which starts at the time the cut was made from. */
  readonly demand: Demand;
  readonly count: number;
  /** The period that holds a time; `count` once the horizon has passed. */
  periodAt(time: number): number;
  /** `startOf(count)` is the horizon. */
  startOf(period: number): number;
}

/**
 * Cuts the demand from `from` onwards into periods in which a request comes with a probability of at most `chance`.
 * Means are kept, and the variance of a count falls short by that share. Demand that is in periods keeps its own.
 */
export function cutIntoPeriods(demand: Demand, from = 0, chance = 0.1): Periods {
  const whole = demand.arrivals === 'periods';
  const starts: number[] = [];
  const phases: Phase[] = [];
  let start = whole ? Math.ceil(from) : from;
  for (const { end, rates } of demand.phases) {
    if (end <= start) continue;
    const count = whole ? end - start : Math.max(1, Math.ceil(((end - start) * sum(rates)) / chance));
    const length = (end - start) / count;
    for (let period = 0; period < count; period++) starts.push(start + period * length);
    phases.push({ end: starts.length, rates: whole ? rates : rates.map((rate) => rate * length) });
    start = end;
  }
  const count = starts.length;
  starts.push(horizonOf(demand));
  return {
    demand: { arrivals: 'periods', phases },
    count,
    periodAt: (time) => Math.max(0, countUpTo(starts, time) - 1),
    startOf: (period) => starts[Math.min(period, count)],
  };
}

/** The same demand, with phases cut so that there are about `count`, each with a like share of the requests. */
export function cutIntoPhases(demand: Demand, count: number): Demand {
  const share = new DemandClock(demand).toCome(0) / count;
  const phases = demand.phases.flatMap(({ end, rates }, index) => {
    const start = demand.phases[index - 1]?.end ?? 0;
    const pieces = Math.max(1, Math.round(((end - start) * sum(rates)) / share) || 0);
    const cuts = range(1, pieces).map((piece) => start + ((end - start) * piece) / pieces);
    return [...new Set([...cuts.map((time) => onGrid(demand, time)), end])].map((cut) => ({ end: cut, rates }));
  });
  return { ...demand, phases };
}

export const solvesOption = (usual: number) =>
  z.int().min(1).max(1000).default(usual).describe('How many times to plan, evenly spaced over the sales period');

/** The times at which to plan again, if there are to be `solves` plans evenly spaced over the horizon. */
export function evenSchedule(demand: Demand, solves: number): number[] {
  return scheduleAt(
    demand,
    range(1, solves).map((solve) => (solve * horizonOf(demand)) / solves),
  );
}

/** Ascending times as a policy's schedule: inside the horizon, on whole periods where there are any, and distinct. */
export function scheduleAt(demand: Demand, times: readonly number[]): number[] {
  const inside = times.map((time) => onGrid(demand, time)).filter((time) => time > 0 && time < horizonOf(demand));
  return [...new Set(inside)];
}

function onGrid({ arrivals }: Demand, time: number): number {
  return arrivals === 'periods' ? Math.ceil(time - 1e-9) : time;
}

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
