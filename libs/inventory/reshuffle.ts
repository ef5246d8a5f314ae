import { groupBy } from '#libs/common/arrays';
import type { CapacityMatrix } from './capacity-matrix.js';
import { EjectionChain, type Loading } from './ejection-chain.js';
import type { Move, Need, Placed } from './need.js';
import { type Party, partyKey, Space } from './space.js';

/** The parties of a pool whose section is not yet final, and a newcomer, counted by kind for a search to rearrange. */
export class Reshuffle {
  readonly kinds: readonly Party[];
  /** The newcomer's kind. */
  readonly newcomer: number;
  /** As things stand, without the newcomer. */
  readonly loading: Loading;
  /** What `loading` leaves free. */
  readonly space: Space;
  private readonly sections: readonly number[];
  private readonly members: readonly (readonly Move[])[];

  constructor(matrix: CapacityMatrix, need: Need) {
    const { layout, allocations } = matrix;
    const movable = [...allocations].filter(([, a]) => a.movable && layout.poolOf(a.section) === need.pool);
    const groups = groupBy(movable, ([, allocation]) => partyKey(allocation));
    // Sorted, so that the outcome does not depend on the order in which the allocations were made or restored.
    const keys = [...new Set([partyKey(need), ...groups.keys()])].sort();
    this.sections = layout.sectionsOf(need.pool);
    this.members = keys.map((key) => groups.get(key) ?? []);
    this.kinds = this.members.map((members) => {
      const { from, to, size } = members[0]?.[1] ?? need;
      return { from, to, size };
    });
    this.newcomer = keys.indexOf(partyKey(need));
    this.loading = this.members.map((members) => {
      const counts = this.sections.map(() => 0);
      for (const [, { section }] of members) counts[this.sections.indexOf(section)]++;
      return counts;
    });
    const from = Math.min(...this.kinds.map((kind) => kind.from));
    this.space = Space.ofPool(matrix, need.pool, { from, to: Math.max(...this.kinds.map((kind) => kind.to)) });
  }

  /** The space if every movable party left. */
  emptied(): Space {
    const space = this.space.copy();
    this.loading.forEach((counts, kind) => counts.forEach((count, bin) => space.fill(bin, this.kinds[kind], -count)));
    return space;
  }

  /** Looks for room for the newcomer by an ejection chain. */
  eject(work: number): Placed | undefined {
    const loading = this.loading.map((counts) => [...counts]);
    const homeless = new EjectionChain(this.space.copy(), this.kinds, loading).settleWithin([this.newcomer], work);
    return homeless.length === 0 ? this.reach(loading) : undefined;
  }

  /** The fewest moves that reach a loading which includes the newcomer. */
  reach(target: Loading): Placed {
    const vacancies = target.map((counts, kind) => counts.map((count, bin) => count - this.loading[kind][bin]));
    const moveIn = (kind: number) => {
      const bin = vacancies[kind].findIndex((count) => count > 0);
      vacancies[kind][bin]--;
      return { ...this.kinds[kind], section: this.sections[bin], movable: true };
    };
    const moves: Move[] = [];
    this.members.forEach((members, kind) => {
      if (vacancies[kind].every((count) => count >= 0)) return;
      for (const [id, allocation] of members.toSorted(([a], [b]) => (a < b ? -1 : 1))) {
        const bin = this.sections.indexOf(allocation.section);
        if (vacancies[kind][bin] >= 0) continue;
        vacancies[kind][bin]++;
        moves.push([id, { ...allocation, ...moveIn(kind) }]);
      }
    });
    return { outcome: 'placed', allocation: moveIn(this.newcomer), moves };
  }
}
