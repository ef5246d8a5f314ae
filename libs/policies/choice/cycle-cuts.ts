import { range, sumBy } from '#libs/common/arrays';
import type { Entry, Programme } from '#libs/solver/programme';
import { contestedIn, cyclesOf, maskOf, sharedBy, subsetsOf } from './groups.js';
import type { Mixture } from './mixture.js';

/** One cohort's part of the segment-based programme. */
export interface Block {
  readonly groups: readonly Mixture[];
  /** The offer `mask` of a group is the column `firsts[group] + mask`. */
  readonly firsts: readonly number[];
  /** The sets of products that have a product cut, with the groups that consider all of each. */
  readonly cutSets: readonly { readonly products: readonly number[]; readonly groups: readonly number[] }[];
}

/** In shoppers. */
const VIOLATION = 1e-6;

/** The columns of those of a group's offers that pass a test. */
export function timeShown({ groups, firsts }: Block, group: number, test: (mask: number) => boolean): number[] {
  return range(0, 1 << groups[group].products.length)
    .filter(test)
    .map((mask) => firsts[group] + mask);
}

/**
 * Cycle-flow inequalities (Strauss and Talluri 2012, eq. 8). Call the time for which a group finds one set of products
 * open and another not the length of an arc between the two sets. The inequalities then say that no detour is shorter
 * than an arc, so shortest paths find the violated ones without listing any cycles.
 */
export function addFlowCuts(programme: Programme, block: Block, values: Float64Array): void {
  const { cutSets } = block;
  const arcs = cutSets.flatMap((open, from) =>
    cutSets.flatMap((shut, to) =>
      open.groups
        .filter((group) => from !== to && shut.groups.includes(group))
        .map((group) => {
          const [a, b] = [open, shut].map(({ products }) => maskOf(block.groups[group], products));
          const columns = timeShown(block, group, (mask) => (mask & a) === a && (mask & b) !== b);
          return { from, to, columns, length: sumBy(columns, (column) => Math.max(0, values[column])) };
        }),
    ),
  );

  type Path = { length: number; arcs: typeof arcs };
  const shortest = cutSets.map(() => cutSets.map((): Path => ({ length: Infinity, arcs: [] })));
  for (const arc of arcs) {
    if (arc.length < shortest[arc.from][arc.to].length)
      shortest[arc.from][arc.to] = { length: arc.length, arcs: [arc] };
  }
  for (const via of cutSets.keys()) {
    for (const paths of shortest) {
      shortest[via].forEach((onward, to) => {
        const length = paths[via].length + onward.length;
        if (length < paths[to].length - 1e-12) paths[to] = { length, arcs: [...paths[via].arcs, ...onward.arcs] };
      });
    }
  }

  for (const arc of arcs) {
    const detour = shortest[arc.from][arc.to];
    if (arc.length <= detour.length + VIOLATION) continue;
    const entries = new Map(arc.columns.map((column) => [column, 1]));
    for (const column of detour.arcs.flatMap(({ columns }) => columns))
      entries.set(column, (entries.get(column) ?? 0) - 1);
    programme.addRow({ upper: 0, entries: [...entries] });
  }
}

/** Any of these cuts may be left out, and the work grows quickly with the ring. */
const SYNCHRONISED = { longest: 4, cycles: 50, paths: 500 };

/**
 * Synchronisation cuts (Strauss and Talluri 2012, eqs. 17 to 21). While one group of a ring sees an offer, the others
 * must be seeing offers that agree with it, and with each other, on the products they share.
 */
export class SynchronisationCuts {
  private readonly rings: number[][];
  private readonly contested: number[][];
  private readonly added = new Set<string>();

  constructor(private readonly block: Block) {
    this.contested = block.groups.map((group) => contestedIn(group, block.groups));
    this.rings = cyclesOf(block.groups, SYNCHRONISED.longest, SYNCHRONISED.cycles).flatMap((cycle) =>
      cycle.map((_, root) => [...cycle.slice(root), ...cycle.slice(0, root)]),
    );
  }

  addViolated(programme: Programme, values: Float64Array): void {
    const weightOf = (columns: readonly number[]) => sumBy(columns, (column) => values[column]);
    const negated = (columns: readonly number[]) => columns.map((column): Entry => [column, -1]);
    for (const ring of this.rings) {
      for (const offer of subsetsOf(this.contested[ring[0]])) {
        const key = `${ring.join()}:${offer.join()}`;
        const root = this.showing(ring[0], offer);
        if (weightOf(root) <= VIOLATION || this.added.has(key)) continue;
        const paths = this.pathsRound(ring, offer)?.map((path) =>
          path.map((seen, at) => this.showing(ring[at + 1], seen)),
        );
        if (!paths || sumBy(paths, (path) => Math.min(...path.map(weightOf))) >= weightOf(root) - VIOLATION) continue;

        this.added.add(key);
        const total = programme.addRow({ lower: 0, upper: 0, entries: negated(root) });
        for (const path of paths) {
          const flow = programme.addColumn({ entries: [[total, 1]] });
          for (const columns of path) programme.addRow({ upper: 0, entries: [[flow, 1], ...negated(columns)] });
        }
      }
    }
  }

  /** The columns of a group in which, of the contested products, exactly these are open. */
  private showing(at: number, products: readonly number[]): number[] {
    const group = this.block.groups[at];
    const [contested, open] = [maskOf(group, this.contested[at]), maskOf(group, products)];
    return timeShown(this.block, at, (mask) => (mask & contested) === open);
  }

  /** What each group after the root may be seeing while the root sees `offer`. Undefined if there are too many ways. */
  private pathsRound(ring: readonly number[], offer: number[]): number[][][] | undefined {
    const { groups } = this.block;
    const agree = (a: number, seenByA: readonly number[], b: number, seenByB: readonly number[]) =>
      sharedBy(groups[a], groups[b]).every((product) => seenByA.includes(product) === seenByB.includes(product));
    let paths = [[offer]];
    for (let level = 1; level < ring.length; level++) {
      const offers = subsetsOf(this.contested[ring[level]]).filter(
        (seen) => level < ring.length - 1 || agree(ring[0], offer, ring[level], seen),
      );
      paths = paths.flatMap((path) =>
        offers
          .filter((seen) => agree(ring[level - 1], path[level - 1], ring[level], seen))
          .map((seen) => [...path, seen]),
      );
      if (paths.length > SYNCHRONISED.paths) return undefined;
    }
    return paths.map((path) => path.slice(1));
  }
}
