import type { Controls } from '#libs/policies/controls/decide';
import type { Context } from '#libs/policies/method';
import type { Problem } from '#libs/policies/problem';
import type { ChosenPolicy } from '#libs/policies/registry';
import { Ledger, type Run } from './ledger.js';
import type { Path } from './path.js';
import { SimulatedStock } from './simulated-stock.js';
import { Plans, Steward } from './steward.js';

/** Sells paths under one policy and one forecast. `replay` does the same under forecasts that are re-made. */
export class Seller implements Disposable {
  private readonly plans: Plans;
  /** Every run starts with nothing sold, so the first plan serves them all. */
  private readonly opening: Controls;

  constructor(
    private readonly problem: Problem,
    chosen: ChosenPolicy,
    context: Context,
  ) {
    this.plans = new Plans(problem, chosen, context);
    this.opening = this.plans.planner.plan(new SimulatedStock(problem).situation(0));
  }

  sell({ arrivals, seed }: Path): Run {
    const ledger = new Ledger(this.problem, seed);
    const steward = new Steward(this.plans, ledger.stock, this.opening);
    for (const arrival of arrivals) {
      steward.review(arrival.time, ledger.cancelUntil);
      ledger.serve(arrival, steward);
    }
    ledger.cancelUntil(Infinity);
    const { revenue, outcomes, purchases, stock } = ledger;
    return { revenue: revenue - stock.overbookingCost(), outcomes, purchases, stock };
  }

  [Symbol.dispose](): void {
    this.plans[Symbol.dispose]();
  }
}
