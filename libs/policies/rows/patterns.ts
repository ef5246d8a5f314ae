/** A type of party: the room it takes, spacing included, and its fare. */
export interface Item {
  readonly weight: number;
  readonly profit: number;
}

/** How many parties of each type share one row. */
export type Pattern = number[];

/** The unbounded knapsack: the most that each capacity up to `largest` holds, when types have these values. */
export class PatternTable {
  readonly best: Float64Array;
  /** A type in a best pattern of each capacity, or -1. */
  private readonly choices: Int32Array;

  constructor(
    private readonly items: readonly Item[],
    values: ArrayLike<number>,
    largest: number,
  ) {
    const best = (this.best = new Float64Array(largest + 1));
    this.choices = new Int32Array(largest + 1).fill(-1);
    for (let capacity = 1; capacity <= largest; capacity++) {
      for (let type = 0; type < items.length; type++) {
        const rest = capacity - items[type].weight;
        if (rest < 0 || values[type] <= 0 || best[rest] + values[type] <= best[capacity]) continue;
        best[capacity] = best[rest] + values[type];
        this.choices[capacity] = type;
      }
    }
  }

  pattern(capacity: number): Pattern {
    const pattern = this.items.map(() => 0);
    for (let left = capacity, type; (type = this.choices[left]) >= 0; left -= this.items[type].weight) pattern[type]++;
    return pattern;
  }
}

export function weightOf(items: readonly Item[], pattern: ArrayLike<number>): number {
  return items.reduce((total, { weight }, type) => total + weight * pattern[type], 0);
}

export function profitOf(items: readonly Item[], pattern: ArrayLike<number>): number {
  return items.reduce((total, { profit }, type) => total + profit * pattern[type], 0);
}

/** How many parties of each type a plan holds in all its rows. */
export function supplyOf(items: readonly Item[], plan: readonly Pattern[]): number[] {
  return items.map((_, type) => plan.reduce((total, pattern) => total + pattern[type], 0));
}

/** The types, from the most profit for each unit of room to the least. */
export function byDensity(items: readonly Item[]): number[] {
  return [...items.keys()].sort((a, b) => items[b].profit * items[a].weight - items[a].profit * items[b].weight);
}

/**
 * The fluid LP, which needs no solver: fill the pooled room with the densest types first (Online Multi-type Multiple
 * Knapsack Problem 2025, Proposition 1). `price` is the density of the first type cut short, or 0 if all fit.
 */
export function fillFluid(items: readonly Item[], room: number, demand: ArrayLike<number>, order = byDensity(items)) {
  const sales = items.map(() => 0);
  let left = room;
  for (const type of order) {
    const { weight, profit } = items[type];
    sales[type] = Math.min(demand[type], Math.max(0, left / weight));
    left -= demand[type] * weight;
    if (left < -1e-9) return { sales, worth: profitOf(items, sales), price: profit / weight };
  }
  return { sales, worth: profitOf(items, sales), price: 0 };
}
