import type { Problem, Sale } from '../problem.js';
import type { Entry } from '#libs/solver/programme';

export function worthOf({ uses }: Sale, prices: ArrayLike<number>): number {
  let worth = 0;
  for (const { resource, units } of uses) worth += units * prices[resource];
  return worth;
}

/** The fares of these products, less the prices of what they use. */
export function marginsAt(problem: Problem, products: readonly number[], prices: ArrayLike<number>): number[] {
  return products.map((product) => problem.products[product].fare - worthOf(problem.products[product], prices));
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

export function unitsOn({ uses }: Sale, resource: number): number {
  return uses.find((use) => use.resource === resource)?.units ?? 0;
}
