import { Programme, shadowPrices } from '#libs/solver/programme';
import { capacitiesOf } from '../capacity.js';
import type { Controls } from '../controls/decide.js';
import { expectedDemand } from '../demand.js';
import type { Planner, Situation, Solution } from '../method.js';
import type { Problem, Sale } from '../problem.js';
import { loadEntries } from '../sale.js';

export interface FluidSolution {
  readonly revenue: number;
  /** Sales of each product. */
  readonly sales: Float64Array;
  /** The dual price of each resource. */
  readonly prices: Float64Array;
}

/**
 * The deterministic linear programme: maximise f.z subject to A z <= capacity and 0 <= z <= demand
 * (Bumpensanti and Wang 2020, eq. 1). Only the bounds change between solves, so each starts warm.
 */
export class FluidLp implements Disposable {
  private readonly programme = new Programme('maximise');

  constructor({ resources, products }: Pick<Problem, 'resources'> & { products: readonly Sale[] }) {
    this.programme.addLimits(capacitiesOf({ resources }));
    for (const sale of products) this.programme.addColumn({ cost: sale.fare, entries: loadEntries(sale) });
  }

  solve(capacity: ArrayLike<number>, demand: ArrayLike<number>): FluidSolution {
    this.programme.setRowLimits(0, capacity);
    this.programme.setColumnLimits(0, demand);
    const { objective, values, duals } = this.programme.solve();
    return { revenue: objective, sales: values, prices: shadowPrices(duals, capacity.length) };
  }

  [Symbol.dispose](): void {
    this.programme[Symbol.dispose]();
  }
}

/** For the details of a bound that takes each product's demand as given. */
export function choiceCaveat({ choice }: Problem): { caveat?: string } {
  return choice ? { caveat: 'This ignores that shoppers choose, so it is no ceiling here; "cdlp" gives one.' } : {};
}

export function fluidBound(problem: Problem): Solution {
  using lp = new FluidLp(problem);
  const { revenue, sales, prices } = lp.solve(capacitiesOf(problem), expectedDemand(problem.demand, 0));
  return { bound: revenue, details: { sales: [...sales], bidPrices: [...prices], ...choiceCaveat(problem) } };
}

/** A planner that keeps one programme warm for as long as it lives. */
export function fluidPlanner(problem: Problem, plan: (lp: FluidLp, situation: Situation) => Controls): Planner {
  const lp = new FluidLp(problem);
  return { plan: (situation) => plan(lp, situation), [Symbol.dispose]: () => lp[Symbol.dispose]() };
}
