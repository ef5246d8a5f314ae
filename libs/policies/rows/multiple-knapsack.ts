import { range, sum, sumBy } from '#libs/common/arrays';
import type { PatternLp, PatternSolution } from './pattern-lp.js';
import { byDensity, fillFluid, type Item, type Pattern, profitOf, supplyOf } from './patterns.js';

export interface RowPlan {
  readonly worth: number;
  /** No plan is worth more. It equals `worth` unless the search ran out of steps. */
  readonly bound: number;
  /** One for each row. */
  readonly patterns: Pattern[];
}

/** Well under a millisecond: enough to finish the few rows that rounding leaves over. */
export const QUICK_SEARCH = 2000;

/**
 * The best whole parties for each row, from at most `counts` of each type. Most rows take a pattern of the LP, and a
 * search finishes the rest. If that falls short of the LP, a second search goes through every row.
 */
export function packRows(
  lp: PatternLp,
  capacities: readonly number[],
  counts: ArrayLike<number>,
  mostSteps: number,
): RowPlan {
  const { items } = lp;
  const relaxed = lp.solve(capacities, counts);
  const grain = profitGrain(items);
  const bound = grain ? Math.floor(relaxed.worth / grain + 1e-6) * grain : relaxed.worth;

  const rounded: (Pattern | undefined)[] = capacities.map(() => undefined);
  for (const { capacity, pattern, rows } of relaxed.mix) {
    const open = range(0, capacities.length).filter((row) => capacities[row] === capacity && !rounded[row]);
    for (const row of open.slice(0, Math.floor(rows + 1e-7))) rounded[row] = pattern;
  }
  const search = new RowSearch(items, capacities, relaxed, bound, grain);
  search.run(rounded, counts, mostSteps);
  const exhausted = search.done || search.run([], counts, mostSteps);
  return { worth: search.worth, bound: exhausted ? search.worth : bound, patterns: search.patterns };
}

/** The greatest common divisor of the profits, by which any two plans differ; 0 if they are not whole numbers. */
function profitGrain(items: readonly Item[]): number {
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  return items.every(({ profit }) => Number.isInteger(profit))
    ? items.map(({ profit }) => profit).reduce(divisor, 0)
    : 0;
}

/** Depth first, row by row and type by type, pruned by the LP's prices and by the fluid bound. */
class RowSearch {
  worth = 0;
  patterns: Pattern[];
  private readonly order: number[];
  private readonly seen = new Set<string>();
  private draft: Pattern[] = [];
  private left: number[] = [];
  private open: number[] = [];
  /** Over the open rows from each on. */
  private roomFrom: number[] = [];
  private valueFrom: number[] = [];
  private steps = 0;

  constructor(
    private readonly items: readonly Item[],
    private readonly capacities: readonly number[],
    private readonly prices: PatternSolution,
    private readonly bound: number,
    private readonly grain: number,
  ) {
    this.patterns = capacities.map(() => items.map(() => 0));
    this.order = byDensity(items);
  }

  get done(): boolean {
    return !this.improves(this.bound);
  }

  /** Fills the rows that have no `fixed` pattern. True if it looked at everything that could be better. */
  run(fixed: readonly (Pattern | undefined)[], counts: ArrayLike<number>, mostSteps: number): boolean {
    const { items, capacities } = this;
    this.draft = capacities.map((_, row) => [...(fixed[row] ?? items.map(() => 0))]);
    const supply = supplyOf(items, this.draft);
    this.left = supply.map((used, type) => counts[type] - used);
    this.open = range(0, capacities.length)
      .filter((row) => !fixed[row])
      .sort((a, b) => capacities[a] - capacities[b]);
    this.roomFrom = suffixSums(this.open.map((row) => capacities[row]));
    this.valueFrom = suffixSums(this.open.map((row) => this.prices.table.best[capacities[row]]));
    // The first descent always ends, so that there is a plan however few steps are allowed.
    this.steps = mostSteps + this.open.length * (items.length + 1);
    this.seen.clear();
    this.enter(0, profitOf(items, supply));
    return this.steps > 0;
  }

  private improves(worth: number): boolean {
    return worth > this.worth + Math.max(this.grain - 1e-6, 1e-9 * (1 + this.worth));
  }

  private enter(at: number, worth: number): void {
    if (this.improves(worth)) [this.worth, this.patterns] = [worth, this.draft.map((pattern) => [...pattern])];
    if (at === this.open.length) return;
    const state = `${at} ${this.left.join()}`;
    if (this.seen.has(state)) return;
    this.seen.add(state);
    if (!this.improves(worth + fillFluid(this.items, this.roomFrom[at], this.left, this.order).worth)) return;
    const rent = sumBy(this.order, (type) => this.prices.rents[type] * this.left[type]);
    this.fill(at, 0, this.capacities[this.open[at]], worth, rent);
  }

  /** Chooses how many of the type at `rank` go into an open row that has `room` left. */
  private fill(at: number, rank: number, room: number, worth: number, rent: number): void {
    const { items, left, order, prices } = this;
    if (rank === order.length) {
      if (order.every((type) => left[type] === 0 || items[type].weight > room)) this.enter(at + 1, worth);
      return;
    }
    if (!this.improves(worth + rent + prices.table.best[room] + this.valueFrom[at + 1])) return;
    const type = order[rank];
    const { weight, profit } = items[type];
    const pattern = this.draft[this.open[at]];
    for (
      let count = Math.min(left[type], Math.floor(room / weight));
      count >= 0 && !this.done && this.steps-- > 0;
      count--
    ) {
      pattern[type] = count;
      left[type] -= count;
      this.fill(at, rank + 1, room - count * weight, worth + count * profit, rent - count * prices.rents[type]);
      left[type] += count;
    }
    pattern[type] = 0;
  }
}

function suffixSums(values: readonly number[]): number[] {
  let total = sum(values);
  return [total, ...values.map((value) => (total -= value))];
}
