import type { Problem } from '../problem.js';
import { worthOf } from './margins.js';
import { cohortAt, type Market, marketsOf } from './markets.js';

export interface Thresholds {
  readonly prices: Float64Array;
  /** The margin that the open products earn in a unit of time. */
  readonly value: number;
}

export interface Moves {
  readonly lower: boolean;
  /** Also try closing a product by raising all its resources alike (Example 1). */
  readonly project: boolean;
}

type Move = readonly (readonly [resource: number, change: number])[];

/**
 * The paper closes a fare that equals its bid price, where Berth and most channels open it. So a price that closes a
 * fare is set this share beyond it: clear of rounding, and far below the least coin.
 */
const CLEARANCE = 1e-6;

/** Algorithm 1 of Meissner and Strauss 2012: from the places' values, moves bid prices while the offer improves. */
export class ThresholdSearch {
  /** For each resource: the products on it that shoppers consider. */
  private readonly users: { product: number; units: number }[][];

  constructor(
    private readonly problem: Problem,
    private readonly moves: Moves,
  ) {
    this.users = problem.resources.map(() => []);
    for (const product of marketsOf(problem).all.flatMap(({ products }) => products)) {
      for (const { resource, units } of problem.products[product].uses) this.users[resource].push({ product, units });
    }
  }

  /** The start and each step taken. `values` say what a place is worth; the prices only select the offer. */
  trace(time: number, remaining: ArrayLike<number>, values: ArrayLike<number>): Thresholds[] {
    const { products } = this.problem;
    const { all, ofProduct } = marketsOf(this.problem);
    const margins = products.map((sale) =>
      sale.uses.every(({ resource, units }) => remaining[resource] >= units)
        ? sale.fare - worthOf(sale, values)
        : -Infinity,
    );
    const slacks = [...margins];
    const appraisers = new Map(all.map((market) => [market, appraiser(market, time, margins, slacks)]));
    const worth = new Map([...appraisers].map(([market, appraise]) => [market, appraise()]));

    /** Makes a move and returns its gain. Only a move that is kept is left in place. */
    const attempt = (move: Move, keep: boolean) => {
      const before = new Map<number, number>();
      for (const [resource, change] of move) {
        for (const { product, units } of this.users[resource]) {
          if (!before.has(product)) before.set(product, slacks[product]);
          slacks[product] -= units * change;
        }
      }
      const changed = new Set<Market>();
      for (const [product, slack] of before) {
        if (slack >= 0 !== slacks[product] >= 0) changed.add(ofProduct[product] as Market);
      }
      let gain = 0;
      for (const market of changed) {
        const value = (appraisers.get(market) as () => number)();
        gain += value - (worth.get(market) as number);
        if (keep) worth.set(market, value);
      }
      if (!keep) for (const [product, slack] of before) slacks[product] = slack;
      return gain;
    };

    const trace = [{ prices: Float64Array.from(values), value: [...worth.values()].reduce((a, b) => a + b, 0) }];
    for (;;) {
      const { prices, value } = trace[trace.length - 1];
      let best: Move | undefined;
      let bestGain = 1e-12 * value;
      for (const move of this.candidates(slacks)) {
        const gain = attempt(move, false);
        if (gain > bestGain * (1 + 1e-9)) [best, bestGain] = [move, gain];
      }
      if (!best) return trace;
      const moved = prices.slice();
      for (const [resource, change] of best) moved[resource] += change;
      trace.push({ prices: moved, value: value + attempt(best, true) });
    }
  }

  private candidates(slacks: readonly number[]): Move[] {
    const { products } = this.problem;
    const toClose = (product: number) => slacks[product] + CLEARANCE * Math.max(1, products[product].fare);
    const moves: Move[] = [];
    this.users.forEach((users, resource) => {
      let [raise, lower] = [Infinity, Infinity];
      for (const { product, units } of users) {
        if (slacks[product] >= 0) raise = Math.min(raise, toClose(product) / units);
        else lower = Math.min(lower, (1e-9 * products[product].fare - slacks[product]) / units);
      }
      if (raise < Infinity) moves.push([[resource, raise]]);
      if (lower < Infinity && this.moves.lower) moves.push([[resource, -lower]]);
    });
    if (!this.moves.project) return moves;
    products.forEach(({ uses }, product) => {
      if (slacks[product] < 0 || uses.length < 2) return;
      moves.push(uses.map(({ resource, units }) => [resource, toClose(product) / (units * uses.length)]));
    });
    return moves;
  }
}

function appraiser(market: Market, time: number, margins: readonly number[], slacks: readonly number[]): () => number {
  const { mixture, stretches } = cohortAt(market, time);
  const rate = stretches.find(({ from, until }) => from <= time && time < until)?.rate ?? 0;
  const own = market.products.map((product) => margins[product]);
  const offered = () => market.products.map((product) => slacks[product] >= 0);
  return () => rate && rate * mixture.value(offered(), own);
}
