import type { Verdict } from '#libs/policies/controls/request';
import type { Context } from '#libs/policies/method';
import type { Problem } from '#libs/policies/problem';
import type { ChosenPolicy } from '#libs/policies/registry';
import { type Judge, Ledger, type Outcome, type Run } from '../ledger.js';
import type { Arrival, Path } from '../path.js';
import { Plans, Steward } from '../steward.js';
import { type Outlook, OutlookStock } from './outlook.js';

/** Who sells for a while, and on what forecast. */
export interface Term {
  readonly outlook: Outlook;
  readonly chosen: ChosenPolicy;
}

export interface Script {
  /** All the stock that the path draws on. Its own products and demand play no part. */
  readonly stock: Problem;
  readonly path: Path;
  /** Decisions that stand as they were made, for as many of the first arrivals. */
  readonly settled?: readonly boolean[];
  /** The term that covers `time`. It may use the outcomes so far and whatever was known by then, and nothing later. */
  termAt(time: number, outcomes: readonly Outcome[]): Term;
}

export interface Replayed extends Run {
  /** For each arrival that had room, the policy's grounds. */
  readonly verdicts: readonly (Verdict | undefined)[];
}

/** Sells a recorded path under forecasts, and even policies, that change as it goes. */
export function replay(script: Script, context: Context): Replayed {
  const { path, settled = [] } = script;
  const ledger = new Ledger(script.stock, path.seed);
  const standing = new Set<Arrival>();
  const verdicts: (Verdict | undefined)[] = [];
  let office: Office | undefined;
  ledger.listener = (purchase, sign) => {
    if (sign > 0) standing.add(purchase);
    else standing.delete(purchase);
    office?.stock.count(purchase, sign);
  };

  try {
    for (const [id, arrival] of path.arrivals.entries()) {
      verdicts.push(undefined);
      if (id < settled.length) {
        ledger.serve(arrival, { judge: () => ({ accept: settled[id] }) });
        continue;
      }
      if (!office || arrival.time >= office.outlook.until) {
        if (context.stopped?.()) break;
        context.progress?.(id / path.arrivals.length);
        office?.[Symbol.dispose]();
        office = undefined;
        const term = script.termAt(arrival.time, ledger.outcomes);
        const since = Math.max(term.outlook.origin, path.arrivals[id - 1]?.time ?? -Infinity);
        office = new Office(term, since, ledger, standing, { seed: context.seed });
      }
      const current = office;
      current.review(arrival.time);
      ledger.serve(arrival, { judge: (wish, draw) => (verdicts[id] = current.judge(wish, draw)) });
    }
  } finally {
    office?.[Symbol.dispose]();
  }
  office = undefined;
  ledger.cancelUntil(Infinity);
  const { revenue, outcomes, purchases, stock } = ledger;
  return { revenue, outcomes, purchases, stock, verdicts };
}

/** One term at work. It starts with a fresh planner, as live sales do after a new forecast. */
class Office implements Judge, Disposable {
  readonly outlook: Outlook;
  readonly stock: OutlookStock;
  private readonly plans: Plans;
  private readonly steward: Steward;

  constructor(
    { outlook, chosen }: Term,
    since: number,
    private readonly ledger: Ledger,
    standing: ReadonlySet<Arrival>,
    context: Context,
  ) {
    ledger.cancelUntil(since);
    this.outlook = outlook;
    this.stock = new OutlookStock(outlook, ledger, standing);
    this.plans = new Plans(outlook.problem, chosen, context);
    const time = since - outlook.origin;
    this.steward = new Steward(this.plans, this.stock, this.plans.planner.plan(this.stock.situation(time)), time);
  }

  review(time: number): void {
    const { origin } = this.outlook;
    this.steward.review(time - origin, (due) => this.ledger.cancelUntil(origin + due));
  }

  judge(...[arrival, draw]: Parameters<Judge['judge']>): Verdict {
    return this.steward.judge(this.stock.translate(arrival), draw);
  }

  [Symbol.dispose](): void {
    this.plans[Symbol.dispose]();
  }
}
