import { range } from '#libs/common/arrays';
import { Random } from '#libs/common/random';
import type { Party, Space } from './space.js';

/** How many parties of each kind are in each bin: `[kind][bin]`. */
export type Loading = number[][];

/** Prices are scaled by a draw between 1 and 1 + NOISE. Without it the chain misses a fifth of the room on small trains. */
const NOISE = 4;

interface Clearance {
  readonly bin: number;
  /** Kinds, one entry for each party. */
  readonly displaced: readonly number[];
  readonly cost: number;
}

/**
 * Finds bins for parties by an ejection chain (Glover 1996): a homeless party goes where it displaces least, and those
 * it displaces look for a home in turn. It counts parties by kind, so a step costs the same on a full train as on an
 * empty one, and the outcome does not depend on who is who.
 */
export class EjectionChain {
  /** A kind that has been displaced from a bin costs more to displace again, which keeps the chain from circling. */
  private readonly displacements: number[][];
  /** How hard each kind is to house: large parties on long trips are the hardest. */
  private readonly bulk: number[];
  /** Seeded, so that equal states give equal outcomes. */
  private readonly noise = new Random(0);

  /** `space` is what `loading` leaves free. The chain changes both. */
  constructor(
    private readonly space: Space,
    private readonly kinds: readonly Party[],
    private readonly loading: Loading,
  ) {
    this.displacements = kinds.map(() => new Array<number>(space.binCount).fill(0));
    this.bulk = kinds.map(({ from, to, size }) => size * size * (to - from));
  }

  /**
   * Takes a kind for each party to house. Those that fit are placed in the order given, and the rest displace others.
   * Returns those still homeless after at most `mostEjections`.
   */
  settle(parties: readonly number[], mostEjections: number): number[] {
    const hardestLast = (a: number, b: number) => this.bulk[a] - this.bulk[b] || a - b;
    const waiting = parties.filter((kind) => !this.house(kind)).sort(hardestLast);
    const stranded: number[] = [];
    let ejections = 0;
    for (let kind; (kind = waiting.pop()) !== undefined;) {
      if (this.house(kind)) continue;
      const clearance = ejections++ < mostEjections ? this.cheapestClearance(kind) : undefined;
      if (!clearance) {
        stranded.push(kind);
        continue;
      }
      for (const other of clearance.displaced) {
        this.put(other, clearance.bin, -1);
        this.displacements[other][clearance.bin]++;
      }
      this.put(kind, clearance.bin, 1);
      waiting.push(...clearance.displaced);
      waiting.sort(hardestLast);
    }
    return stranded;
  }

  /**
   * The same within some `work`, which counts the kinds of party looked at in each bin and not the clock, so it bounds
   * the time at any size and gives the same answer on any machine.
   */
  settleWithin(parties: readonly number[], work: number): number[] {
    // A small space has few arrangements, and a long chain there would only revisit them.
    return this.settle(parties, Math.min(Math.sqrt(work), work / (this.kinds.length * this.space.binCount)));
  }

  private house(kind: number): boolean {
    const bin = this.space.tightest(this.kinds[kind]);
    if (bin !== undefined) this.put(kind, bin, 1);
    return bin !== undefined;
  }

  private put(kind: number, bin: number, count: number): void {
    this.loading[kind][bin] += count;
    this.space.fill(bin, this.kinds[kind], count);
  }

  private cheapestClearance(kind: number): Clearance | undefined {
    let best: Clearance | undefined;
    for (let bin = 0; bin < this.space.binCount; bin++) best = this.clear(bin, kind, best?.cost ?? Infinity) ?? best;
    return best;
  }

  /** Picks, greedily, whom to displace from a bin so that the party fits. Gives up once that costs `ceiling`. */
  private clear(bin: number, kind: number, ceiling: number): Clearance | undefined {
    const party = this.kinds[kind];
    const excess = range(party.from, party.to).map((segment) => party.size - this.space.free(bin, segment));
    const present = this.loading.map((bins, other) => (other === kind ? 0 : bins[bin]));
    const prices = present.map((count, other) => (count ? this.price(other, bin) : 0));
    const displaced: number[] = [];
    let cost = 0;
    while (excess.some((over) => over > 0)) {
      let chosen = -1;
      let cheapest = Infinity;
      for (let other = 0; other < present.length; other++) {
        if (present[other] === 0) continue;
        const unitPrice = prices[other] / relief(this.kinds[other], party, excess);
        if (unitPrice < cheapest) [chosen, cheapest] = [other, unitPrice];
      }
      if (chosen < 0 || (cost += prices[chosen]) >= ceiling) return undefined;
      present[chosen]--;
      displaced.push(chosen);
      const { from, to, size } = this.kinds[chosen];
      for (let at = Math.max(from, party.from); at < Math.min(to, party.to); at++) excess[at - party.from] -= size;
    }
    return { bin, displaced, cost };
  }

  private price(kind: number, bin: number): number {
    return Math.sqrt(this.bulk[kind] * (1 + this.displacements[kind][bin])) * (1 + NOISE * this.noise.uniform());
  }
}

/** How much of the excess, on the segments of `party`, goes with `other`. */
function relief(other: Party, party: Party, excess: readonly number[]): number {
  let total = 0;
  for (let at = Math.max(other.from, party.from); at < Math.min(other.to, party.to); at++) {
    total += Math.max(0, Math.min(other.size, excess[at - party.from]));
  }
  return total;
}
