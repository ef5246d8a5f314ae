import { groupBy, range, sumBy } from '#libs/common/arrays';
import { DisjointSets } from '#libs/common/disjoint-sets';
import type { Problem } from '../problem.js';
import { MOST_LISTED, refuse } from './family.js';
import { marketsOf } from './markets.js';
import { type Member, Mixture } from './mixture.js';

const MOST_OFFERS = 100_000;

/** For methods that list every offer to every segment. */
export function checkListable(problem: Problem, method: string): void {
  let offers = 0;
  for (const { segment } of marketsOf(problem).cohorts.flatMap(({ mixture }) => mixture.members)) {
    const { name, products } = segment;
    if (products.length > MOST_LISTED) {
      refuse(method, `handles segments of up to ${MOST_LISTED} products, and "${name}" considers ${products.length}`);
    }
    offers += 2 ** products.length;
  }
  if (offers > MOST_OFFERS) refuse(method, `lists up to ${MOST_OFFERS} offers, and this problem has ${offers}`);
}

/**
 * Splits a mixture into groups that a relaxation lets see offers of their own. Shares stay those of the whole mixture.
 * Merging joins segments with one consideration set (Strauss and Talluri 2012, Proposition 1).
 */
export function groupsOf({ members }: Mixture, merge: boolean): Mixture[] {
  const productsOf = ({ segment }: Member) => segment.products.toSorted((a, b) => a - b);
  const alike = groupBy(members, (member) => (merge ? productsOf(member).join() : member));
  return [...alike.values()].map((group) => new Mixture(productsOf(group[0]), group));
}

export function sharedBy(a: Mixture, b: Mixture): number[] {
  return a.products.filter((product) => b.products.includes(product));
}

/** Those of these products that the group considers, as a bit mask over its own. */
export function maskOf(group: Mixture, products: readonly number[]): number {
  return sumBy(group.products.keys(), (at) => (products.includes(group.products[at]) ? 1 << at : 0));
}

export function productsIn(group: Mixture, mask: number): number[] {
  return group.products.filter((_, at) => (mask >> at) & 1);
}

/** The products of a group that another considers too. */
export function contestedIn(group: Mixture, groups: readonly Mixture[]): number[] {
  return group.products.filter((product) =>
    groups.some((other) => other !== group && other.products.includes(product)),
  );
}

/** The empty set first. */
export function subsetsOf<T>(items: readonly T[]): T[][] {
  return range(0, 1 << items.length).map((mask) => items.filter((_, at) => (mask >> at) & 1));
}

/**
 * Joins each merged group to each distinct set that it shares with another. If no cycle forms, product cuts close the
 * whole gap to the choice-based programme (Strauss and Talluri 2012, Proposition 2). A cycle does not prove a gap.
 */
export function isForest(groups: readonly Mixture[]): boolean {
  const attached = new Map<string, Set<number>>();
  groups.forEach((group, a) => {
    groups.forEach((other, b) => {
      const key = sharedBy(group, other).join();
      if (a !== b && key) attached.set(key, (attached.get(key) ?? new Set()).add(a));
    });
  });
  const linked = new DisjointSets(groups.length + attached.size);
  return [...attached.values()].every((ends, node) => [...ends].every((end) => linked.join(end, groups.length + node)));
}

/** Rings of three to `longest` groups in which neighbours share a product, each ring once, up to `most` of them. */
export function cyclesOf(groups: readonly Mixture[], longest: number, most: number): number[][] {
  const neighbours = groups.map((group, a) =>
    range(0, groups.length).filter((b) => a !== b && sharedBy(group, groups[b]).length > 0),
  );
  const cycles: number[][] = [];
  const extend = (path: number[]) => {
    const last = path[path.length - 1];
    if (path.length >= 3 && path[1] < last && neighbours[last].includes(path[0])) cycles.push(path);
    for (const next of path.length < longest ? neighbours[last] : []) {
      if (cycles.length < most && next > path[0] && !path.includes(next)) extend([...path, next]);
    }
  };
  for (const first of groups.keys()) extend([first]);
  return cycles;
}
