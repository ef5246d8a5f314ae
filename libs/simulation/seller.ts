import { hashToUnit } from '#libs/common/random';
import { type Controls, decide } from '#libs/policies/controls/decide';
import type { Context, Planner } from '#libs/policies/method';
import type { Problem } from '#libs/policies/problem';
import type { ChosenPolicy } from '#libs/policies/registry';
import type { Path } from './path.js';
import { SimulatedStock } from './simulated-stock.js';

/** `closed`: the policy said no. `unsettled`: the search for an arrangement ran out of its budget. */
export type Outcome = 'placed' | 'full' | 'closed' | 'unsettled';

export interface Run {
  /** Net of refunds. */
  readonly revenue: number;
  /** One for each arrival. */
  readonly outcomes: readonly Outcome[];
  /** As sales closed. */
  readonly stock: SimulatedStock;
}

/** Sells paths under one policy, with the same `plan` and `decide` as live sales. */
export class Seller implements Disposable {
  private readonly planner: Planner;
  private readonly schedule: readonly number[];
  private readonly perRequest: boolean;
  /** Every run starts with nothing sold, so the first plan serves them all. */
  private readonly opening: Controls;

  constructor(
    private readonly problem: Problem,
    { policy, options }: ChosenPolicy,
    context: Context,
  ) {
    this.planner = policy.planner(problem, options, context);
    this.schedule = policy.schedule?.(problem, options) ?? [];
    this.perRequest = policy.perRequest ?? false;
    this.opening = this.planner.plan(new SimulatedStock(problem).situation(0));
  }

  sell({ arrivals, seed }: Path): Run {
    const stock = new SimulatedStock(this.problem);
    const outcomes: Outcome[] = [];
    const cancellations = arrivals
      .flatMap(({ cancellation }, id) => (cancellation ? [{ id, ...cancellation }] : []))
      .sort((a, b) => b.time - a.time || b.id - a.id);
    let revenue = 0;
    const cancelUntil = (time: number) => {
      for (
        let next;
        (next = cancellations.at(-1)) && next.time <= time && next.id < outcomes.length;
        cancellations.pop()
      ) {
        if (outcomes[next.id] !== 'placed') continue;
        stock.cancel(next.id, arrivals[next.id]);
        revenue -= next.refund;
      }
    };

    let controls = this.opening;
    let plansDue = 0;
    for (const [id, arrival] of arrivals.entries()) {
      const { time, product, sale } = arrival;
      // Of several plans due since the last request, only the latest would ever be used.
      const plansMade = plansDue;
      while (this.schedule[plansDue] <= time) plansDue++;
      if (plansDue > plansMade) {
        cancelUntil(this.schedule[plansDue - 1]);
        controls = this.planner.plan(stock.situation(this.schedule[plansDue - 1]));
      }
      cancelUntil(time);
      if (!stock.hasRoom(sale)) {
        outcomes.push('full');
        continue;
      }
      const request = { time, product, fare: sale.fare, uses: sale.uses, needs: sale.needs };
      const governing = this.perRequest ? this.planner.plan(stock.situation(time, request)) : controls;
      const verdict = decide(governing, { ...request, draw: (subject) => hashToUnit(seed, id, subject) }, stock);
      const outcome = verdict.accept ? stock.sell(id, arrival, verdict.hints) : 'closed';
      if (outcome === 'placed') revenue += sale.fare;
      outcomes.push(outcome);
    }
    cancelUntil(Infinity);
    return { revenue, outcomes, stock };
  }

  [Symbol.dispose](): void {
    this.planner[Symbol.dispose]?.();
  }
}
