import { range } from '#libs/common/arrays';
import { estimate, type Estimate } from '#libs/common/statistics';
import type { Controls } from '#libs/policies/controls/decide';
import type { Situation, Solution } from '#libs/policies/method';
import { planOnce } from '#libs/policies/plan-once';
import type { Problem } from '#libs/policies/problem';
import { choosePolicy, type MethodChoice } from '#libs/policies/registry';
import { hindsightOptimum } from '../hindsight-optimum.js';
import type { Path } from '../path.js';
import { pathSampler } from '../sample-paths.js';
import { Seller } from '../seller.js';
import { simulate } from '../simulate.js';
import { SimulatedStock } from '../simulated-stock.js';
import { chooseSolver } from '../solve.js';

const SEED = 1;

export function solve(problem: Problem, name: string, options?: unknown, situation?: Situation): Solution {
  return chooseSolver({ name, options }, problem)({ seed: SEED }, situation);
}

/** The controls that a policy opens sales with. */
export function openingPlan(problem: Problem, name: string, options?: unknown): Controls {
  const situation = new SimulatedStock(problem).situation(0);
  return planOnce(choosePolicy({ name, options }, problem), problem, situation, { seed: SEED });
}

/** As `berth simulate` reports it. */
export function simulatedRevenue(problem: Problem, policy: MethodChoice, runs: number): number {
  return simulate(problem, { policies: [policy], runs, seed: SEED }).results[0].meanRevenue;
}

/** Policies on the same paths of a problem. */
export class Trial {
  private readonly sample: (run: number) => Path;
  private readonly ceilings: number[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly hindsight = (whole: Problem, path: Path) => hindsightOptimum(whole, path).bound,
  ) {
    this.sample = pathSampler(problem, SEED);
  }

  /** `batch` gives other paths, and the policy another seed. */
  revenues(choice: MethodChoice, runs: number, batch = 0): number[] {
    using seller = new Seller(this.problem, choosePolicy(choice, this.problem), { seed: SEED + batch });
    return range(batch * runs, (batch + 1) * runs).map((run) => seller.sell(this.sample(run)).revenue);
  }

  hindsightOf(run: number): number {
    return (this.ceilings[run] ??= this.hindsight(this.problem, this.sample(run)));
  }

  /** The mean, over the paths, of revenue in per cent of hindsight. */
  percent(choice: MethodChoice, runs: number): number {
    return estimate(this.revenues(choice, runs).map((revenue, run) => (100 * revenue) / this.hindsightOf(run))).mean;
  }
}

/** On the same paths whatever the policy. */
export function meanRevenue(problem: Problem, choice: MethodChoice, runs: number): Estimate {
  return estimate(new Trial(problem).revenues(choice, runs));
}
