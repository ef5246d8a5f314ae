import { capacitiesOf } from '#libs/policies/capacity';
import { FluidLp } from '#libs/policies/fluid/fluid-lp';
import type { Problem } from '#libs/policies/problem';
import { choosePolicy, type MethodChoice } from '#libs/policies/registry';
import { hindsightBound } from './hindsight.js';
import { pathSampler } from './sample-paths.js';
import { Seller } from './seller.js';

/** Consecutive runs of one policy, or of hindsight if there is none. Plain data, so that it can cross a thread. */
export interface Batch {
  readonly policy?: MethodChoice;
  readonly seed: number;
  readonly firstRun: number;
  readonly runs: number;
}

export interface BatchResult {
  /** One for each run. */
  readonly revenues: Float64Array;
  /** Summed over the runs. */
  readonly unitsSold: number;
}

export function runBatch(problem: Problem, batch: Batch, runDone: () => void): BatchResult {
  const { policy, seed, firstRun, runs } = batch;
  const pathOf = pathSampler(problem, seed);
  const eachRun = (revenueOf: (run: number) => number) =>
    new Float64Array(runs).map((_, run) => {
      const revenue = revenueOf(firstRun + run);
      runDone();
      return revenue;
    });

  if (policy) {
    using seller = new Seller(problem, choosePolicy(policy, problem), { seed });
    let unitsSold = 0;
    const revenues = eachRun((run) => {
      const { revenue, stock } = seller.sell(pathOf(run));
      unitsSold += stock.unitsSold();
      return revenue;
    });
    return { revenues, unitsSold };
  }
  if (problem.choice) return { revenues: eachRun((run) => hindsightBound(problem, pathOf(run))), unitsSold: 0 };

  // Without choice only the counts differ between paths, so one warm programme serves them all.
  using lp = new FluidLp(problem);
  const capacities = capacitiesOf(problem);
  const revenues = eachRun((run) => {
    const counts = new Float64Array(problem.products.length);
    for (const { product, cancellation } of pathOf(run).arrivals)
      if (product !== undefined && !cancellation) counts[product]++;
    return lp.solve(capacities, counts).revenue;
  });
  return { revenues, unitsSold: 0 };
}
