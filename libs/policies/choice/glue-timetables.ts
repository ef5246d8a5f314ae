import { range } from '#libs/common/arrays';
import type { Showing } from './choice-lp.js';
import type { Block } from './cycle-cuts.js';
import { maskOf, productsIn, sharedBy } from './groups.js';

/**
 * One timetable that every group of a forest sees as its own (Strauss and Talluri 2012, proof of Proposition 2). Each
 * next group meets those already placed in one set of products, and the cuts give both sides the same time for each
 * offer of that set, so their showings pair off.
 */
export function glueTimetables(products: readonly number[], block: Block, shoppers: Float64Array): Showing[] {
  const { groups, firsts } = block;
  let timetable = [{ open: [] as number[], shoppers: Infinity }];
  const placed: number[] = [];
  for (const at of neighboursFirst(block)) {
    const group = groups[at];
    const shared = maskOf(group, placed);
    const left = shoppers.slice(firsts[at], firsts[at] + (1 << group.products.length));
    timetable = timetable.flatMap((showing) => {
      const seen = maskOf(group, showing.open);
      let unpaired = showing.shoppers;
      return range(0, left.length).flatMap((mask) => {
        const paired = (mask & shared) === seen ? Math.min(unpaired, left[mask]) : 0;
        if (paired < 1e-9) return [];
        left[mask] -= paired;
        unpaired -= paired;
        return [{ open: [...showing.open, ...productsIn(group, mask)], shoppers: paired }];
      });
    });
    placed.push(...group.products);
  }
  return timetable.map(({ open, shoppers: count }) => ({
    offered: products.map((product) => open.includes(product)),
    shoppers: count,
  }));
}

function neighboursFirst({ groups }: Block): Set<number> {
  const order = new Set<number>();
  const visit = (at: number) => {
    if (order.has(at)) return;
    order.add(at);
    groups.forEach((other, next) => sharedBy(groups[at], other).length > 0 && visit(next));
  };
  for (const at of groups.keys()) visit(at);
  return order;
}
