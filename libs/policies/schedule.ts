import { z } from 'zod';
import { range } from '#libs/common/arrays';
import { DemandClock } from './demand-clock.js';
import { horizonOf, onGrid } from './demand.js';
import type { Demand, Problem } from './problem.js';

export const solvesOption = (usual: number) =>
  z.int().min(1).max(1000).default(usual).describe('How many times to plan, evenly spaced over the sales period');

/** The times at which to plan again, if there are to be `solves` plans evenly spaced over the horizon. */
export function evenSchedule(demand: Demand, solves: number): number[] {
  return scheduleAt(
    demand,
    range(1, solves).map((solve) => (solve * horizonOf(demand)) / solves),
  );
}

/** The `schedule` of a policy that has `solvesOption`. */
export function evenSolves({ demand }: Problem, { solves }: { solves: number }): number[] {
  return evenSchedule(demand, solves);
}

/** Plans again when these shares of the expected requests are still to come. */
export function scheduleByDemand(demand: Demand, sharesToCome: readonly number[]): number[] {
  const clock = new DemandClock(demand);
  const times = sharesToCome.map((share) => clock.timeWhen(share * clock.toCome(0)));
  return scheduleAt(
    demand,
    times.sort((a, b) => a - b),
  );
}

/** Ascending times as a policy's schedule: inside the horizon, on whole periods where there are any, and distinct. */
export function scheduleAt(demand: Demand, times: readonly number[]): number[] {
  const inside = times.map((time) => onGrid(demand, time)).filter((time) => time > 0 && time < horizonOf(demand));
  return [...new Set(inside)];
}
