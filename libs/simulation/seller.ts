import { hashToUnit } from '#libs/common/random';
import { pickFromTable } from '#libs/policies/choice/model';
import { type Controls, decide } from '#libs/policies/controls/decide';
import type { Request, Verdict } from '#libs/policies/controls/request';
import type { Context, Planner } from '#libs/policies/method';
import type { Problem } from '#libs/policies/problem';
import type { ChosenPolicy } from '#libs/policies/registry';
import { alternativesOf, type Arrival, type Path } from './path.js';
import { SimulatedStock } from './simulated-stock.js';

/** `closed`: the policy said no. `unsettled`: the search for an arrangement ran out of its budget. */
export type Outcome = 'placed' | 'full' | 'closed' | 'unsettled';

export interface Run {
  /** Net of refunds. */
  readonly revenue: number;
  /** One for each arrival. */
  readonly outcomes: readonly Outcome[];
  /** For each arrival that was placed, what it bought: itself, or one of its fallbacks. */
  readonly purchases: readonly (Arrival | undefined)[];
  /** As sales closed. */
  readonly stock: SimulatedStock;
}

interface Served {
  readonly outcome: Outcome;
  readonly purchase?: Arrival;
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
    const purchases: (Arrival | undefined)[] = [];
    /** Of the sales made so far, latest first. */
    const cancellations: { id: number; purchase: Arrival; time: number; refund: number }[] = [];
    let revenue = 0;
    const cancelUntil = (time: number) => {
      for (let next; (next = cancellations.at(-1)) && next.time <= time; cancellations.pop()) {
        stock.cancel(next.id, next.purchase);
        revenue -= next.refund;
      }
    };

    let controls = this.opening;
    let plansDue = 0;
    for (const [id, arrival] of arrivals.entries()) {
      const { time } = arrival;
      // Of several plans due since the last request, only the latest would ever be used.
      const plansMade = plansDue;
      while (this.schedule[plansDue] <= time) plansDue++;
      if (plansDue > plansMade) {
        cancelUntil(this.schedule[plansDue - 1]);
        controls = this.planner.plan({ ...stock.situation(this.schedule[plansDue - 1]), controls });
      }
      cancelUntil(time);
      if (arrival.product !== undefined) stock.asked[arrival.product]++;
      const { outcome, purchase } = this.serve(id, arrival, controls, stock, (subject) =>
        hashToUnit(seed, id, subject),
      );
      outcomes.push(outcome);
      purchases.push(purchase);
      revenue += purchase?.sale.fare ?? 0;
      if (purchase?.cancellation) {
        const due = { id, purchase, ...purchase.cancellation };
        cancellations.splice(cancellations.findLastIndex((other) => other.time > due.time) + 1, 0, due);
      }
    }
    cancelUntil(Infinity);
    return { revenue, outcomes, purchases, stock };
  }

  /** A shopper is offered what has room and the controls accept, and buys the first of those that they want. */
  private serve(
    id: number,
    arrival: Arrival,
    controls: Controls,
    stock: SimulatedStock,
    draw: Request['draw'],
  ): Served {
    const judge = ({ time, product, sale }: Arrival): Verdict | undefined => {
      if (!stock.hasRoom(sale)) return undefined;
      const request = { time, product, fare: sale.fare, uses: sale.uses, needs: sale.needs, draw };
      const own = this.perRequest && this.planner.plan({ ...stock.situation(time, request), controls });
      return decide(own || controls, request, stock);
    };
    let wanted = alternativesOf(arrival);
    if (arrival.lottery) {
      const offered = wanted.map((alternative) => judge(alternative)?.accept ?? false);
      const picked = pickFromTable(arrival.lottery.segment, offered, arrival.lottery.draw);
      if (picked === undefined) return { outcome: 'closed' };
      wanted = [wanted[picked]];
    }
    let refusal: Outcome = 'full';
    for (const alternative of wanted) {
      const verdict = judge(alternative);
      if (!verdict) continue;
      const outcome = verdict.accept ? stock.sell(id, alternative, verdict.hints) : 'closed';
      if (outcome === 'placed') return { outcome, purchase: alternative };
      if (refusal === 'full') refusal = outcome;
    }
    return { outcome: refusal };
  }

  [Symbol.dispose](): void {
    this.planner[Symbol.dispose]?.();
  }
}
