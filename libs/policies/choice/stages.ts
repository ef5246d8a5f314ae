import { z } from 'zod';
import { range } from '#libs/common/arrays';
import { DemandClock } from '../demand-clock.js';
import { horizonOf } from '../demand.js';
import type { Problem } from '../problem.js';
import { scheduleAt } from '../schedule.js';
import { type Cohort, marketsOf } from './markets.js';
import { choiceOf } from './model.js';

/** A time within one phase that a relaxation treats alike. */
export interface Stage {
  readonly from: number;
  readonly until: number;
  readonly crowds: readonly { readonly cohort: Cohort; readonly shoppers: number }[];
}

export function stagesOption(usual: number) {
  return z
    .int()
    .min(1)
    .max(1000)
    .default(usual)
    .describe('How many stages of time to plan. More are tighter and slower');
}

/**
 * Cuts the time from `from` into about `count` stages, and at the end of each phase. With no more periods than that,
 * each is a stage. Otherwise stages shorten geometrically towards the end, where the last places are decided.
 */
export function stageTimes(problem: Problem, from: number, count: number): number[] {
  const { demand } = choiceOf(problem);
  const horizon = horizonOf(demand);
  const clock = new DemandClock(demand);
  const inPeriods = demand.arrivals === 'periods';
  const total = inPeriods ? horizon - from : clock.toCome(from);
  const cuts = range(1, count)
    .map((stage) => (total <= count ? stage : Math.max(stage, total ** (stage / count))))
    .map((toCome) => (inPeriods ? horizon - toCome : clock.timeWhen(toCome)));
  const inside = scheduleAt(demand, [...cuts, ...demand.phases.map(({ end }) => end)]).filter((time) => time > from);
  return [from, ...inside.sort((a, b) => a - b), Math.max(from, horizon)];
}

export function stagesOf(problem: Problem, from: number, count: number): Stage[] {
  const times = stageTimes(problem, from, count);
  const { cohorts } = marketsOf(problem);
  return times.slice(1).map((until, stage) => ({
    from: times[stage],
    until,
    crowds: cohorts
      .map((cohort) => ({ cohort, shoppers: cohort.shoppers(times[stage], until) }))
      .filter(({ shoppers }) => shoppers > 0),
  }));
}
