import { groupBy, range, sum, sumBy } from '#libs/common/arrays';
import { EjectionChain } from '#libs/inventory/ejection-chain';
import { type Entry, Programme, type SearchLimits } from '#libs/solver/programme';
import type { Situation } from '../method.js';
import { BinRows } from './bin-rows.js';
import { type Claim, claimsOf, type Lot, worthOf } from './lots.js';

/** Which sales to make, and where their parties go. */
export interface Packing {
  readonly worth: number;
  /** No packing is worth more. */
  readonly bound: number;
  /** Sales from each lot. */
  readonly counts: readonly number[];
  /** Parties by lot, need and bin. */
  readonly bins: readonly (readonly (readonly number[])[])[];
}

export type PackingLimits = Pick<SearchLimits, 'seconds' | 'nodes' | 'relativeGap' | 'stopped'>;

type Draft = Omit<Packing, 'bound'>;

const MOST_EJECTIONS = 1000;
const ROUNDING = 1e-6;

/**
 * The coach reservation problem (Cardonha and Raghunathan 2024, section 4.1) on what is left of the stock, with counts
 * in place of a variable for each request. With its coaches merged a train is far easier, and no worse, so an answer
 * for the merged train that can be placed in the coaches is optimal. Each stage runs only if the last left a gap:
 * the merged LP rounded, the merged integer programme, and the programme with coaches. `nodes: 0` stops at the first.
 */
export function pack(
  { remaining, matrices }: Pick<Situation, 'remaining' | 'matrices'>,
  lots: readonly Lot[],
  limits: PackingLimits = {},
): Packing {
  const deadline = performance.now() + (limits.seconds ?? Infinity) * 1000;
  const packer = new Packer(
    remaining,
    lots,
    claimsOf(
      matrices,
      lots.map(({ sale }) => sale),
    ),
  );
  let { best, bound } = packer.relax();
  for (const merged of [true, false]) {
    const seconds = (deadline - performance.now()) / 1000;
    const closed = bound - best.worth <= Math.max(ROUNDING, (limits.relativeGap ?? 1e-10) * bound);
    if (closed || seconds <= 0 || limits.nodes === 0 || limits.stopped?.()) break;
    const found = packer.search(merged, { ...limits, seconds: merged ? seconds / 2 : seconds });
    if (found.best && found.best.worth > best.worth) best = found.best;
    if (found.bound < bound) bound = found.bound;
  }
  return { ...best, bound: bound - best.worth <= Math.max(ROUNDING, 1e-10 * bound) ? best.worth : bound };
}

class Packer {
  /** The most sales of each lot that could be made if there were no others. */
  private readonly most: number[];

  constructor(
    private readonly remaining: ArrayLike<number>,
    private readonly lots: readonly Lot[],
    private readonly claims: readonly (readonly Claim[])[],
  ) {
    this.most = lots.map(({ tiers }, lot) =>
      Math.min(
        sumBy(tiers, ({ count }) => count),
        ...claims[lot].map(({ space, party }) => space.holds(party)),
      ),
    );
  }

  relax(): { best: Draft; bound: number } {
    using programme = new Programme('maximise');
    const columns = this.addMerged(programme, false);
    const { objective, values } = programme.solve();
    return { best: this.place(columns.map((column) => Math.floor(values[column] + ROUNDING))), bound: objective };
  }

  search(merged: boolean, limits: PackingLimits): { best?: Draft; bound: number } {
    using programme = new Programme('maximise');
    const columns = this.addMerged(programme, true);
    const binColumns = merged ? undefined : this.addBins(programme, columns);
    const result = programme.search(limits);
    if (!result.best) return { bound: Infinity };
    const { values } = result.best;
    const read = (some: readonly number[]) => some.map((column) => Math.round(values[column]));
    const counts = read(columns);
    const best = binColumns
      ? this.draft(
          counts,
          binColumns.map((needs) => needs.map(read)),
        )
      : this.place(counts);
    return { best, bound: result.bound };
  }

  /** Returns the column that counts the sales of each lot. */
  private addMerged(programme: Programme, integer: boolean): number[] {
    for (const upper of Array.from(this.remaining)) programme.addRow({ upper: Math.max(0, upper) });
    return this.lots.map(({ sale, tiers }, lot) => {
      const entries = sale.uses.map(({ resource, units }): Entry => [resource, units]);
      const upper = this.most[lot];
      if (tiers.length === 1) return programme.addColumn({ cost: tiers[0].worth, upper, integer, entries });
      const total = programme.addRow({ lower: 0, upper: 0 });
      for (const { count, worth } of tiers) programme.addColumn({ cost: worth, upper: count, entries: [[total, -1]] });
      return programme.addColumn({ upper, integer, entries: [...entries, [total, 1]] });
    });
  }

  private addBins(programme: Programme, columns: readonly number[]): number[][][] {
    const rows = new Map(this.claims.flat().map(({ space }) => [space, new BinRows(programme, space)]));
    return this.claims.map((claims, lot) =>
      claims.map(({ space, party }) => {
        const total = programme.addRow({ lower: 0, upper: 0, entries: [[columns[lot], -1]] });
        return (rows.get(space) as BinRows).addParties(party, total);
      }),
    );
  }

  /** Finds bins for these sales, drops those that find none, and then adds whatever still fits, the dearest first. */
  private place(wanted: readonly number[]): Draft {
    const bins = this.claims.map((claims) => claims.map(({ space }) => new Array<number>(space.binCount).fill(0)));
    const items = this.claims.flatMap((claims, lot) => claims.map((claim, need) => ({ ...claim, lot, need })));
    const scratch = new Map(items.map(({ space }) => [space, space]));
    for (const [space, alike] of groupBy(items, (item) => item.space)) {
      const copy = space.copy();
      scratch.set(space, copy);
      const chain = new EjectionChain(
        copy,
        alike.map(({ party }) => party),
        alike.map(({ lot, need }) => bins[lot][need]),
      );
      chain.settle(
        alike.flatMap(({ lot }, kind) => range(0, wanted[lot]).fill(kind)),
        MOST_EJECTIONS,
      );
    }
    const claims = this.claims.map((some) =>
      some.map(({ space, party }) => ({ space: scratch.get(space) ?? space, party })),
    );
    const counts = wanted.map((count, lot) => Math.min(count, ...bins[lot].map(sum)));
    for (const { lot, need, party } of items) {
      while (sum(bins[lot][need]) > counts[lot]) {
        const bin = bins[lot][need].findIndex((count) => count > 0);
        bins[lot][need][bin]--;
        claims[lot][need].space.fill(bin, party, -1);
      }
    }
    this.topUp(counts, bins, claims);
    return this.draft(counts, bins);
  }

  private topUp(counts: number[], bins: number[][][], claims: readonly (readonly Claim[])[]): void {
    const left = Array.from(this.remaining);
    const take = (lot: number, count: number) => {
      for (const { resource, units } of this.lots[lot].sale.uses) left[resource] -= units * count;
    };
    counts.forEach((count, lot) => take(lot, count));
    const gain = (lot: number) => worthOf(this.lots[lot], counts[lot] + 1) - worthOf(this.lots[lot], counts[lot]);
    const gains = counts.map((_, lot) => gain(lot));
    for (const lot of range(0, counts.length).sort((a, b) => gains[b] - gains[a])) {
      const { uses } = this.lots[lot].sale;
      while (gain(lot) > 0 && uses.every(({ resource, units }) => left[resource] >= units)) {
        const homes = house(claims[lot]);
        if (!homes) break;
        homes.forEach((bin, need) => bins[lot][need][bin]++);
        take(lot, 1);
        counts[lot]++;
      }
    }
  }

  private draft(counts: readonly number[], bins: Draft['bins']): Draft {
    return { worth: sum(this.lots.map((lot, index) => worthOf(lot, counts[index]))), counts, bins };
  }
}

/** Puts the party of every claim in its tightest bin, or none of them anywhere. */
function house(claims: readonly Claim[]): number[] | undefined {
  const homes: number[] = [];
  for (const { space, party } of claims) {
    const bin = space.tightest(party);
    if (bin === undefined) {
      homes.forEach((home, need) => claims[need].space.fill(home, claims[need].party, -1));
      return undefined;
    }
    space.fill(bin, party);
    homes.push(bin);
  }
  return homes;
}
