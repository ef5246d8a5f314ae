import { hashToUnit } from '#libs/common/random';
import { pickFromTable } from '#libs/policies/choice/model';
import type { Request, Verdict } from '#libs/policies/controls/request';
import type { Problem } from '#libs/policies/problem';
import { alternativesOf, type Arrival } from './path.js';
import { atPrice } from './price-response.js';
import { SimulatedStock } from './simulated-stock.js';

/** The subject of the draw for whether a shopper pays a price. No product has it. */
const PRICE = -7;

/** `closed`: the policy said no, or asked too much. `unsettled`: the search for an arrangement ran out of its budget. */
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

/** Asked only about requests for which there is room. */
export interface Judge {
  judge(arrival: Arrival, draw: Request['draw']): Verdict;
}

/** The sales and cancellations of one run, as it goes. Arrivals are served in the order of their path. */
export class Ledger implements Run {
  revenue = 0;
  readonly outcomes: Outcome[] = [];
  readonly purchases: (Arrival | undefined)[] = [];
  readonly stock: SimulatedStock;
  /** Told of each sale (1) and cancellation (-1). */
  listener?: (purchase: Arrival, sign: 1 | -1) => void;
  /** Of the sales made so far, latest first. */
  private readonly cancellations: { id: number; purchase: Arrival; time: number; refund: number }[] = [];

  constructor(
    problem: Problem,
    private readonly seed: number,
  ) {
    this.stock = new SimulatedStock(problem);
  }

  readonly cancelUntil = (time: number): void => {
    for (let next; (next = this.cancellations.at(-1)) && next.time <= time; this.cancellations.pop()) {
      this.stock.cancel(next.id, next.purchase);
      this.revenue -= next.refund;
      this.listener?.(next.purchase, -1);
    }
  };

  serve(arrival: Arrival, judge: Judge): void {
    const id = this.outcomes.length;
    this.cancelUntil(arrival.time);
    if (arrival.product !== undefined) this.stock.asked[arrival.product]++;
    const served = this.offer(id, arrival, judge);
    const purchase = typeof served === 'string' ? undefined : served;
    this.outcomes.push(typeof served === 'string' ? served : 'placed');
    this.purchases.push(purchase);
    if (!purchase) return;
    this.revenue += purchase.sale.fare;
    this.listener?.(purchase, 1);
    if (purchase.cancellation) {
      const due = { id, purchase, ...purchase.cancellation };
      this.cancellations.splice(this.cancellations.findLastIndex((other) => other.time > due.time) + 1, 0, due);
    }
  }

  /** A shopper is offered what has room and the controls accept, and buys the first of those that they want. */
  private offer(id: number, arrival: Arrival, judge: Judge): Arrival | Outcome {
    const draw = (subject: number) => hashToUnit(this.seed, id, subject);
    const verdictOn = (wish: Arrival) => (this.stock.hasRoom(wish.sale) ? judge.judge(wish, draw) : undefined);
    let wanted = alternativesOf(arrival);
    if (arrival.lottery) {
      const offered = wanted.map((alternative) => verdictOn(alternative)?.accept ?? false);
      const picked = pickFromTable(arrival.lottery.segment, offered, arrival.lottery.draw);
      if (picked === undefined) return 'closed';
      wanted = [wanted[picked]];
    }
    let refusal: Outcome = 'full';
    for (const alternative of wanted) {
      const verdict = verdictOn(alternative);
      if (!verdict) continue;
      const { accept, price, hints } = verdict;
      const bought = price ? atPrice(alternative, price, draw(PRICE), (sale) => this.stock.hasRoom(sale)) : alternative;
      const outcome = accept && bought ? this.stock.sell(id, bought, hints) : 'closed';
      if (bought && outcome === 'placed') return bought;
      if (refusal === 'full') refusal = outcome;
    }
    return refusal;
  }
}
