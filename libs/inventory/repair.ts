import { minBy, range, sumBy } from '#libs/common/arrays';
import type { Allocation, CapacityMatrix } from './capacity-matrix.js';
import { overlap, type Span } from './layout.js';
import type { Move, Need, Placement } from './need.js';

/** Bounds the search, so that it stays quick enough for the event loop and gives the same answer on any machine. */
const MOST_STEPS = 120;

/**
 * Tries to make room by moving parties whose section is not yet final. It is an ejection chain (Glover 1996): the
 * homeless party goes where it displaces least, and those it displaces look for a home in turn. Changes nothing.
 */
export function repair(matrix: CapacityMatrix, need: Need): Placement {
  const { from, to, size, pool } = need;
  const sections = matrix.layout.sectionsOf(pool).filter((section) => matrix.layout.sections[section].size >= size);
  const before = new Map(
    [...matrix.allocations].filter(([, a]) => a.movable && matrix.layout.poolOf(a.section) === pool),
  );
  if (sections.length === 0 || before.size === 0) return { outcome: 'full' };

  return matrix.trial(() => {
    const newcomer = '';
    const chain = new EjectionChain(matrix, matrix.layout.sectionsOf(pool), before);
    if (!chain.settle([newcomer, { from, to, size, section: -1, movable: true }])) return { outcome: 'unsettled' };
    const now = (id: string) => matrix.allocations.get(id) as Allocation;
    const moved = [...before].filter(([id, { section }]) => now(id).section !== section);
    return { outcome: 'placed', allocation: now(newcomer), moves: moved.map(([id]): Move => [id, now(id)]) };
  });
}

class EjectionChain {
  private readonly residents = new Map<number, Map<string, Allocation>>();
  /** A party that has been displaced costs more to displace again, which keeps the chain from going in circles. */
  private readonly displacements = new Map<string, number>();

  constructor(
    private readonly matrix: CapacityMatrix,
    private readonly sections: readonly number[],
    movable: ReadonlyMap<string, Allocation>,
  ) {
    for (const section of sections) this.residents.set(section, new Map());
    // Sorted, so that the outcome does not depend on the order in which earlier trials left the allocations.
    for (const id of [...movable.keys()].sort()) {
      const allocation = movable.get(id) as Allocation;
      this.residents.get(allocation.section)?.set(id, allocation);
    }
  }

  settle(first: Move): boolean {
    const homeless = [first];
    for (let step = 0; step < MOST_STEPS; step++) {
      const next = homeless.sort(([, a], [, b]) => bulk(a) - bulk(b)).pop();
      if (!next) return true;
      const [id, party] = next;
      const options = this.sections.filter((s) => s !== party.section).map((section) => this.clear(section, party));
      const best = minBy(options, ({ cost }) => cost);
      if (!best) return false;
      const residents = this.residents.get(best.section) as Map<string, Allocation>;
      for (const [other] of best.displaced) {
        this.matrix.release(other);
        residents.delete(other);
        this.displacements.set(other, (this.displacements.get(other) ?? 0) + 1);
      }
      const allocation = { ...party, section: best.section };
      this.matrix.take(id, allocation);
      residents.set(id, allocation);
      homeless.push(...best.displaced);
    }
    return homeless.length === 0;
  }

  /** Picks, greedily, the residents to displace from a section so that the party fits. */
  private clear(section: number, party: Allocation): { section: number; displaced: Move[]; cost: number } {
    const capacity = this.matrix.layout.sections[section].size;
    const excess = range(party.from, party.to).map((s) => this.matrix.sectionLoad(section, s) + party.size - capacity);
    const shared = (other: Span) => range(Math.max(other.from, party.from), Math.min(other.to, party.to));
    const relief = (other: Allocation) =>
      sumBy(shared(other), (segment) => Math.max(0, Math.min(other.size, excess[segment - party.from])));
    const price = ([id, other]: Move) => bulk(other) * (1 + (this.displacements.get(id) ?? 0)) ** 2;

    const displaced: Move[] = [];
    let candidates: Move[] | undefined;
    while (excess.some((over) => over > 0)) {
      candidates ??= [...(this.residents.get(section) ?? [])].filter(([, other]) => overlap(other, party));
      const chosen = minBy(candidates, (candidate) => price(candidate) / relief(candidate[1]));
      if (!chosen) return { section, displaced, cost: Infinity };
      candidates.splice(candidates.indexOf(chosen), 1);
      displaced.push(chosen);
      for (const segment of shared(chosen[1])) excess[segment - party.from] -= chosen[1].size;
    }
    return { section, displaced, cost: sumBy(displaced, price) };
  }
}

/** How hard a party is to house: large parties on long trips are the hardest. */
function bulk({ from, to, size }: Allocation): number {
  return size * size * (to - from);
}
