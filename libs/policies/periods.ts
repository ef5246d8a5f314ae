import { countUpTo, range, sum } from '#libs/common/arrays';
import { DemandClock } from './demand-clock.js';
import { horizonOf, onGrid } from './demand.js';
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
