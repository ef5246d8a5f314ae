import { range } from '#libs/common/arrays';
import { DemandClock } from '../demand-clock.js';
import { expectedDemand } from '../demand.js';
import type { Demand } from '../problem.js';
import { scheduleAt } from '../schedule.js';

/** The times to go at which IRT solves: T^((5/6)^u) for u = 0 to K (Bumpensanti and Wang 2020, section 4.1). */
export function infrequentTimesToGo(horizon: number, mostSolves = Infinity): number[] {
  const resolves = horizon > Math.E ? Math.ceil(Math.log(Math.log(horizon)) / Math.log(6 / 5)) : 0;
  return range(0, Math.min(resolves + 1, mostSolves)).map((epoch) => horizon ** ((5 / 6) ** epoch));
}

/** Beyond this, a plan for every unit of time would be more than any queue should be asked to hold. */
const MOST_PLANS = 100_000;
const PAPER_CLASSES = 5;
const SHORTEST_HORIZON = 50;

export function frequentTimesToGo(horizon: number): number[] {
  const stride = Math.max(1, horizon / MOST_PLANS);
  return range(0, Math.ceil(horizon / stride - 1e-9)).map((period) => horizon - period * stride);
}

/**
 * The paper's schedules and thresholds take time as a bare number, so they would differ between days and seconds.
 * This clock gives it the scale of the paper's experiments: a unit is one expected request for each product.
 *
 * A train has hundreds of products, most of them rare, and by that rule alone its horizon would be too short for even
 * one more plan. So where there are more products than the paper has, units shrink to keep the horizon at 50.
 */
export class ResolvingClock {
  readonly horizon: number;
  private readonly clock: DemandClock;
  private readonly requestsPerUnit: number;

  constructor(private readonly demand: Demand) {
    this.clock = new DemandClock(demand);
    const products = expectedDemand(demand, 0).filter((requests) => requests > 0).length;
    const most = Math.max(PAPER_CLASSES, this.clock.toCome(0) / SHORTEST_HORIZON);
    this.requestsPerUnit = Math.max(1, Math.min(products, most));
    this.horizon = this.timeToGo(0);
  }

  timeToGo(time: number): number {
    return this.clock.toCome(time) / this.requestsPerUnit;
  }

  schedule(timesToGo: readonly number[]): number[] {
    return scheduleAt(
      this.demand,
      timesToGo.slice(1).map((toGo) => this.clock.timeWhen(toGo * this.requestsPerUnit)),
    );
  }
}
