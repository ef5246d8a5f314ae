import { sumBy } from '#libs/common/arrays';
import type { Problem } from '../problem.js';
import { costAt, fitsIn } from '../sale.js';
import { cohortAt, type Market, marketsOf } from './markets.js';
import type { Mixture } from './mixture.js';

export interface Moves {
  readonly lower: boolean;
  /** Also try closing a product by raising all its resources alike (Example 1). */
  readonly project: boolean;
}

/** A market as it stands in the search. */
interface MarketState {
  readonly market: Market;
  readonly offered: boolean[];
  readonly margins: number[];
  mixture: Mixture;
  rate: number;
  value: number;
}

interface Item {
  readonly product: number;
  readonly state: MarketState;
  readonly position: number;
  /** How far beyond its fare a price must go to close it. */
  readonly clearance: number;
  /** The fare less the bid prices. It is open while this is not negative. */
  slack: number;
}

/** Raising some resources' prices alike, with the units of those that each item takes. Items are in order of market. */
interface Direction {
  readonly resources: readonly number[];
  readonly items: readonly Item[];
  readonly units: readonly number[];
  /** For a projection: the item that it is to close. */
  readonly target?: Item;
}

/**
 * The paper closes a fare that equals its bid price, where Berth and most channels open it. So a price that closes a
 * fare is set this share beyond it: clear of rounding, and far below the least coin.
 */
const CLEARANCE = 1e-6;

/** Algorithm 1 of Meissner and Strauss 2012: from the places' values, moves bid prices while the offer improves. */
export class ThresholdSearch {
  private readonly states: MarketState[];
  private readonly items: Item[];
  private readonly directions: Direction[];

  constructor(
    private readonly problem: Problem,
    private readonly moves: Moves,
  ) {
    const { products, resources } = problem;
    this.states = marketsOf(problem).all.map((market) => {
      const { mixture } = market.cohorts[0];
      return { market, mixture, offered: [], margins: [], rate: 0, value: 0 };
    });
    this.items = this.states.flatMap((state) =>
      state.market.products.map((product, position) => {
        return { product, state, position, clearance: CLEARANCE * Math.max(1, products[product].fare), slack: 0 };
      }),
    );
    const users = resources.map((): [Item, number][] => []);
    for (const item of this.items) {
      for (const { resource, units } of products[item.product].uses) users[resource].push([item, units]);
    }
    const along = (moved: readonly number[], target?: Item): Direction => {
      const taken = new Map<Item, number>();
      for (const [item, units] of moved.flatMap((at) => users[at])) taken.set(item, (taken.get(item) ?? 0) + units);
      const items = [...taken.keys()].sort((a, b) => a.state.market.products[0] - b.state.market.products[0]);
      return { resources: moved, items, units: items.map((item) => taken.get(item) ?? 0), target };
    };
    const resourcesOf = ({ product }: Item) => products[product].uses.map(({ resource }) => resource);
    const projections = moves.project ? this.items.filter((item) => resourcesOf(item).length > 1) : [];
    this.directions = [
      ...resources.map((_, at) => along([at])),
      ...projections.map((item) => along(resourcesOf(item), item)),
    ];
  }

  /**
   * `values` say what a place is worth; the prices that are returned only select the offer. `earned` is the margin
   * that the offer brings in a unit of time, at the start and after each move.
   */
  run(time: number, remaining: ArrayLike<number>, values: ArrayLike<number>) {
    this.start(time, remaining, values);
    const prices = Float64Array.from(values);
    const earned = [sumBy(this.states, ({ rate, value }) => rate * value)];
    for (;;) {
      const total = earned[earned.length - 1];
      let best: { direction: Direction; step: number } | undefined;
      let bestGain = 1e-12 * total;
      for (const direction of this.directions) {
        for (const step of this.stepsAlong(direction)) {
          const gain = Number.isFinite(step) ? move(direction, step, false) : 0;
          if (gain > bestGain * (1 + 1e-9)) [best, bestGain] = [{ direction, step }, gain];
        }
      }
      if (!best) return { prices, earned };
      earned.push(total + move(best.direction, best.step, true));
      for (const resource of best.direction.resources) prices[resource] += best.step;
    }
  }

  private start(time: number, remaining: ArrayLike<number>, values: ArrayLike<number>): void {
    for (const item of this.items) {
      const sale = this.problem.products[item.product];
      const fits = fitsIn(sale, remaining);
      item.slack = item.state.margins[item.position] = fits ? sale.fare - costAt(sale, values) : -Infinity;
      item.state.offered[item.position] = item.slack >= 0;
    }
    for (const state of this.states) {
      const { mixture, stretches } = cohortAt(state.market, time);
      state.mixture = mixture;
      state.rate = stretches.find(({ from, until }) => from <= time && time < until)?.rate ?? 0;
      state.value = mixture.value(state.offered, state.margins);
    }
  }

  /** The least rise that closes a product, and the least fall that opens one. Infinite where there is none. */
  private stepsAlong({ items, units, target }: Direction): [number, number] {
    let [rise, fall] = [Infinity, Infinity];
    for (let at = 0; at < items.length; at++) {
      const { slack, clearance } = items[at];
      if (target && target !== items[at]) continue;
      if (slack >= 0) rise = Math.min(rise, (slack + clearance) / units[at]);
      else fall = Math.min(fall, (clearance / 1000 - slack) / units[at]);
    }
    return [rise, this.moves.lower && !target ? -fall : -Infinity];
  }
}

/** The gain of a step. Unless it is kept, everything is left as it was. */
function move({ items, units }: Direction, step: number, keep: boolean): number {
  let gain = 0;
  for (let first = 0, end = 0; first < items.length; first = end) {
    const { state } = items[first];
    let changed = false;
    for (; end < items.length && items[end].state === state; end++) {
      const item = items[end];
      const slack = item.slack - step * units[end];
      changed ||= slack >= 0 !== item.slack >= 0;
      state.offered[item.position] = slack >= 0;
      if (keep) item.slack = slack;
    }
    if (!changed) continue;
    const value = state.mixture.value(state.offered, state.margins);
    gain += state.rate * (value - state.value);
    if (keep) state.value = value;
    else for (let at = first; at < end; at++) state.offered[items[at].position] = items[at].slack >= 0;
  }
  return gain;
}
