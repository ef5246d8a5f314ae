import { sum, sumBy } from '#libs/common/arrays';
import { Programme, type SearchLimits, shadowPrices } from '#libs/solver/programme';
import type { Situation } from '../method.js';
import { loadEntries } from '../sale.js';
import { BinRows } from './bin-rows.js';
import { type Claim, claimsOf, type Lot, worthOf } from './lots.js';
import { stow, type Stowage } from './stowage.js';

/** Which sales to make, and where their parties go. */
export interface Packing extends Stowage {
  readonly worth: number;
  /** No packing is worth more. */
  readonly bound: number;
  /** The dual price of each resource, with sections merged. */
  readonly prices: Float64Array;
  /** By lot and need. */
  readonly claims: readonly (readonly Claim[])[];
}

export type PackingLimits = Pick<SearchLimits, 'seconds' | 'nodes' | 'relativeGap' | 'stopped'>;

type Room = Pick<Situation, 'remaining' | 'matrices'>;

const ROUNDING = 1e-6;

/** Whether `worth` is as near to `bound` as was asked, or as the solver's rounding can tell. */
export function reaches(worth: number, bound: number, relativeGap = 0): boolean {
  return bound - worth <= Math.max(ROUNDING, Math.max(relativeGap, 1e-10) * worth);
}

/** Returns a function that gives the limits for the next of several searches, or undefined once they are spent. */
export function shareLimits(limits: PackingLimits): (share?: number) => PackingLimits | undefined {
  const deadline = performance.now() + (limits.seconds ?? Infinity) * 1000;
  return (share = 1) => {
    const seconds = (share * (deadline - performance.now())) / 1000;
    return seconds <= 0 || limits.nodes === 0 || limits.stopped?.() ? undefined : { ...limits, seconds };
  };
}

/**
 * The coach reservation problem (Cardonha and Raghunathan 2024, section 4.1) on the room that is left, with counts in
 * place of a variable for each request. With its coaches merged a train is far easier, and no worse, so an answer for
 * the merged train that can be placed in the coaches is optimal. Each stage runs only if the last left a gap: the
 * merged LP rounded, the merged integer programme, and the programme with coaches. `nodes: 0` stops after the first.
 */
export function pack({ remaining, matrices }: Room, lots: readonly Lot[], limits: PackingLimits = {}): Packing {
  const nextLimits = shareLimits(limits);
  const claims = claimsOf(
    matrices,
    lots.map(({ sale }) => sale),
  );
  const packer = new Packer(remaining, lots, claims);
  const worth = ({ counts }: Stowage) => sum(lots.map((lot, index) => worthOf(lot, counts[index])));
  const relaxed = packer.relax();
  let { best, bound } = relaxed;
  for (const merged of [true, false]) {
    const within = nextLimits(merged ? 0.5 : 1);
    if (!within || reaches(worth(best), bound, limits.relativeGap)) break;
    const found = packer.search(merged, within);
    if (found && worth(found.best) > worth(best)) best = found.best;
    if (found && found.bound < bound) bound = found.bound;
  }
  if (reaches(worth(best), bound)) bound = worth(best);
  return { ...best, worth: worth(best), bound, prices: relaxed.prices, claims };
}

class Packer {
  constructor(
    private readonly remaining: ArrayLike<number>,
    private readonly lots: readonly Lot[],
    private readonly claims: readonly (readonly Claim[])[],
  ) {}

  relax(): { best: Stowage; bound: number; prices: Float64Array } {
    using programme = new Programme('maximise');
    const columns = this.addMerged(programme, false);
    const { objective, values, duals } = programme.solve();
    const counts = columns.map((column) => Math.floor(values[column] + ROUNDING));
    const prices = shadowPrices(duals, this.remaining.length);
    return { best: stow(this.remaining, this.lots, this.claims, counts), bound: objective, prices };
  }

  search(merged: boolean, limits: PackingLimits): { best: Stowage; bound: number } | undefined {
    using programme = new Programme('maximise');
    const columns = this.addMerged(programme, true);
    const binColumns = merged ? undefined : this.addBins(programme, columns);
    const result = programme.search(limits);
    if (!result.best) return undefined;
    const { values } = result.best;
    const read = (some: readonly number[]) => some.map((column) => Math.round(values[column]));
    const counts = read(columns);
    const loading = binColumns?.map((needs) => needs.map(read));
    const best = loading ? { counts, loading } : stow(this.remaining, this.lots, this.claims, counts);
    return { best, bound: result.bound };
  }

  /** Returns the column that counts the sales of each lot. */
  private addMerged(programme: Programme, integer: boolean): number[] {
    for (const upper of Array.from(this.remaining)) programme.addRow({ upper: Math.max(0, upper) });
    return this.lots.map(({ sale, tiers }, lot) => {
      const entries = loadEntries(sale);
      const room = this.claims[lot].map(({ bins, party }) => bins.space.holds(party));
      const upper = Math.min(
        sumBy(tiers, ({ count }) => count),
        ...room,
      );
      if (tiers.length <= 1) return programme.addColumn({ cost: tiers[0]?.worth, upper, integer, entries });
      const total = programme.addRow({ lower: 0, upper: 0 });
      for (const { count, worth } of tiers) programme.addColumn({ cost: worth, upper: count, entries: [[total, -1]] });
      return programme.addColumn({ upper, integer, entries: [...entries, [total, 1]] });
    });
  }

  private addBins(programme: Programme, columns: readonly number[]): number[][][] {
    const rowsOf = BinRows.shared(programme);
    return this.claims.map((claims, lot) =>
      claims.map(({ bins, party }) => {
        const total = programme.addRow({ lower: 0, upper: 0, entries: [[columns[lot], -1]] });
        return rowsOf(bins.space).addParties(party, total);
      }),
    );
  }
}
