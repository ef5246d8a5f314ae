import type { Entry } from '#libs/solver/programme';
import type { Problem } from '../problem.js';
import { costAt } from '../sale.js';

/** The fares of these products, less the prices of what they use. */
export function marginsAt(problem: Problem, products: readonly number[], prices: ArrayLike<number>): number[] {
  return products.map((product) => problem.products[product].fare - costAt(problem.products[product], prices));
}

/** What some expected sales of these products earn, and use of each resource. */
export function yieldOf(
  problem: Problem,
  products: readonly number[],
  sales: ArrayLike<number>,
): { revenue: number; use: Entry[] } {
  let revenue = 0;
  const use = new Map<number, number>();
  products.forEach((product, at) => {
    if (!(sales[at] > 0)) return;
    const { fare, uses } = problem.products[product];
    revenue += sales[at] * fare;
    for (const { resource, units } of uses) use.set(resource, (use.get(resource) ?? 0) + sales[at] * units);
  });
  return { revenue, use: [...use] };
}
