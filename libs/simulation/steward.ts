import { countUpTo } from '#libs/common/arrays';
import { type Controls, decide } from '#libs/policies/controls/decide';
import type { Request, Stock, Verdict } from '#libs/policies/controls/request';
import type { Context, Planner, Situation } from '#libs/policies/method';
import type { Problem } from '#libs/policies/problem';
import type { ChosenPolicy } from '#libs/policies/registry';
import type { Judge } from './ledger.js';
import type { Arrival } from './path.js';

/** A policy made ready for one problem. */
export class Plans implements Disposable {
  readonly planner: Planner;
  readonly schedule: readonly number[];
  readonly perRequest: boolean;

  constructor(problem: Problem, { policy, options }: ChosenPolicy, context: Context) {
    this.planner = policy.planner(problem, options, context);
    this.schedule = policy.schedule?.(problem, options) ?? [];
    this.perRequest = policy.perRequest ?? false;
  }

  [Symbol.dispose](): void {
    this.planner[Symbol.dispose]?.();
  }
}

export interface PlannedStock extends Stock {
  situation(time: number, request?: Situation['request']): Situation;
}

/** Keeps a policy's controls up to date through one run, with the same `plan` and `decide` as live sales. */
export class Steward implements Judge {
  private plansDue: number;

  /** `controls` were planned at the time `since`. */
  constructor(
    private readonly plans: Plans,
    private readonly stock: PlannedStock,
    private controls: Controls,
    since = 0,
  ) {
    this.plansDue = countUpTo(plans.schedule, since);
  }

  /** Plans again if a plan is due by `time`, once `catchUp` has brought the stock to the time of that plan. */
  review(time: number, catchUp: (time: number) => void): void {
    const { planner, schedule } = this.plans;
    // Of several plans due since the last request, only the latest would ever be used.
    const plansMade = this.plansDue;
    while (schedule[this.plansDue] <= time) this.plansDue++;
    if (this.plansDue === plansMade) return;
    const due = schedule[this.plansDue - 1];
    catchUp(due);
    this.controls = planner.plan({ ...this.stock.situation(due), controls: this.controls });
  }

  judge({ time, product, sale }: Arrival, draw: Request['draw']): Verdict {
    const { plans, stock, controls } = this;
    const request = { time, product, fare: sale.fare, uses: sale.uses, needs: sale.needs, draw };
    const own = plans.perRequest && plans.planner.plan({ ...stock.situation(time, request), controls });
    return decide(own || controls, request, stock);
  }
}
