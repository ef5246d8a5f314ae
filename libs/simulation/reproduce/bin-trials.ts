import { range } from '#libs/common/arrays';
import { estimate } from '#libs/common/statistics';
import type { Section } from '#libs/inventory/layout';
import type { Party } from '#libs/inventory/space';
import type { InventoryShape, Problem } from '#libs/policies/problem';
import { choosePolicy, type MethodChoice } from '#libs/policies/registry';
import { layOut, usesOf } from '#libs/policies/resources';
import type { Path } from '../path.js';
import { pathSampler } from '../sample-paths.js';
import { Seller } from '../seller.js';

const SEED = 1;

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

/** Policies on the same paths of a problem. */
export class Trial {
  private readonly sample: (run: number) => Path;
  private readonly ceilings: number[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly hindsight: (problem: Problem, path: Path) => number,
  ) {
    this.sample = pathSampler(problem, SEED);
  }

  revenues(choice: MethodChoice, runs: number): number[] {
    using seller = new Seller(this.problem, choosePolicy(choice, this.problem), { seed: SEED });
    return range(0, runs).map((run) => seller.sell(this.sample(run)).revenue);
  }

  hindsightOf(run: number): number {
    return (this.ceilings[run] ??= this.hindsight(this.problem, this.sample(run)));
  }

  /** The mean, over the paths, of revenue in per cent of hindsight. */
  percent(choice: MethodChoice, runs: number): number {
    return estimate(this.revenues(choice, runs).map((revenue, run) => (100 * revenue) / this.hindsightOf(run))).mean;
  }
}
