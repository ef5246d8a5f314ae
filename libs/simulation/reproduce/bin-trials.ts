import { range, sum } from '#libs/common/arrays';
import { estimate } from '#libs/common/statistics';
import type { Section } from '#libs/inventory/layout';
import type { Party } from '#libs/inventory/space';
import type { Solution } from '#libs/policies/method';
import type { InventoryShape, Problem } from '#libs/policies/problem';
import { chooseMethod, choosePolicy, type MethodChoice } from '#libs/policies/registry';
import { layOut, usesOf } from '#libs/policies/resources';
import { hindsightOptimum } from '../hindsight-optimum.js';
import type { Path } from '../path.js';
import { pathSampler } from '../sample-paths.js';
import { Seller } from '../seller.js';
import type { Figure } from './study.js';

const SEED = 1;

export function published(name: string, expected: number, actual: number, tolerance: number): Figure {
  return { name, expected, actual, tolerance, origin: 'published' };
}

export function recomputed(...figure: Parameters<typeof published>): Figure {
  return { ...published(...figure), origin: 'recomputed' };
}

export function solve(problem: Problem, name: string, given?: unknown): Solution {
  const { method, options } = chooseMethod({ name, options: given }, problem);
  if (!method.solve) throw new Error(`"${name}" solves nothing`);
  return method.solve(problem, options, { seed: SEED });
}

export interface PartyType extends Party {
  readonly fare: number;
}

/** One inventory of one pool, with at most one request in each period. */
export function binProblem(
  shape: Omit<InventoryShape, 'firstResource'>,
  types: readonly PartyType[],
  chances: readonly number[],
  periods: number,
): Problem {
  const { inventories, resources } = layOut([{ ...shape, name: shape.kind }]);
  const products = types.map(({ from, to, size, fare }, type) => {
    const needs = [{ inventory: 0, pool: 0, from, to, size }];
    return { name: `type ${type + 1}`, fare, needs, uses: usesOf(inventories, needs) };
  });
  const phases = [{ end: periods, rates: chances }];
  return { inventories, resources, products, demand: { arrivals: 'periods', phases } };
}

/** A train whose coaches are named at booking. */
export function trainOf(coaches: readonly number[], legs = 1): Omit<InventoryShape, 'firstResource'> {
  const sections = coaches.map((size, index): Section => ({ code: `${index + 1}`, pool: 'standard', size }));
  return { kind: 'departure', assignment: 'COACH_AT_BOOKING', sections, extent: { from: 0, to: legs } };
}

/** Parties of 1, 2, ... in the given shares, each earning its size, in a hall of unbroken rows. */
export function hallProblem(
  rowSeats: readonly number[],
  spacing: number,
  shares: readonly number[],
  periods: number,
): Problem {
  const rows = rowSeats.map((seats, row) => ({ names: [`${row + 1}-`], benches: [range(1, seats + 1).map(String)] }));
  const sections = [{ code: 'stalls', pool: 'stalls', size: sum(rowSeats), plan: { rows }, spacing }];
  const extent = { from: 0, to: 1 };
  const types = shares.map((_, at) => ({ ...extent, size: at + 1, fare: at + 1 }));
  return binProblem({ kind: 'show', assignment: 'SEAT_AT_BOOKING', sections, extent }, types, shares, periods);
}

/** Knapsacks as the coaches of a train with one leg. */
export function knapsackProblem(
  instance: Record<'weights' | 'profits' | 'capacities' | 'probabilities', readonly number[]>,
  periods: number,
): Problem {
  const types = instance.weights.map((size, type) => ({ from: 0, to: 1, size, fare: instance.profits[type] }));
  return binProblem(trainOf(instance.capacities), types, instance.probabilities, periods);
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
