import { groupBy, range, sum } from '#libs/common/arrays';
import { EjectionChain } from '#libs/inventory/ejection-chain';
import type { Party, Space } from '#libs/inventory/space';
import { fitsIn } from '../sale.js';
import { type Claim, type Lot, worthOf } from './lots.js';

const MOST_EJECTIONS = 1000;

/** One need of one lot, with a space that may be written on. */
interface Item {
  readonly lot: number;
  readonly space: Space;
  readonly party: Party;
  /** Parties in each bin. */
  readonly loading: number[];
}

export interface Stowage {
  /** Sales from each lot. */
  readonly counts: readonly number[];
  /** Parties by lot, need and bin. */
  readonly loading: readonly (readonly (readonly number[])[])[];
}

/** Finds bins for the `wanted` sales of each lot, drops those that find none, and then adds whatever still fits. */
export function stow(
  remaining: ArrayLike<number>,
  lots: readonly Lot[],
  claims: readonly (readonly Claim[])[],
  wanted: readonly number[],
): Stowage {
  const copies = new Map([...new Set(claims.flat().map(({ bins }) => bins))].map((bins) => [bins, bins.space.copy()]));
  const items = claims.map((needs, lot) =>
    needs.map(({ bins, party }): Item => {
      return { lot, party, space: copies.get(bins) as Space, loading: range(0, bins.space.binCount).fill(0) };
    }),
  );
  for (const [space, sharing] of groupBy(items.flat(), (item) => item.space)) {
    // In order of boarding, a party that fits its first leg of an empty train fits them all.
    sharing.sort(({ party: a }, { party: b }) => a.from - b.from || b.size - a.size || b.to - a.to);
    const parties = sharing.flatMap(({ lot }, kind) => range(0, wanted[lot]).fill(kind));
    const chain = new EjectionChain(
      space,
      sharing.map(({ party }) => party),
      sharing.map(({ loading }) => loading),
    );
    chain.settle(parties, MOST_EJECTIONS);
  }
  const counts = items.map((needs, lot) => Math.min(wanted[lot], ...needs.map(({ loading }) => sum(loading))));
  for (const item of items.flat()) {
    while (sum(item.loading) > counts[item.lot]) put(item, item.loading.findIndex(Boolean), -1);
  }
  topUp(remaining, lots, items, counts);
  return { counts, loading: items.map((needs) => needs.map(({ loading }) => loading)) };
}

/** The dearest lots go first. */
function topUp(remaining: ArrayLike<number>, lots: readonly Lot[], items: readonly Item[][], counts: number[]): void {
  const left = Array.from(remaining);
  const take = (lot: number, count: number) => {
    for (const { resource, units } of lots[lot].sale.uses) left[resource] -= units * count;
  };
  counts.forEach((count, lot) => take(lot, count));
  const gain = (lot: number) => worthOf(lots[lot], counts[lot] + 1) - worthOf(lots[lot], counts[lot]);
  const gains = counts.map((_, lot) => gain(lot));
  for (const lot of range(0, lots.length).sort((a, b) => gains[b] - gains[a])) {
    while (gain(lot) > 0 && fitsIn(lots[lot].sale, left) && house(items[lot])) {
      take(lot, 1);
      counts[lot]++;
    }
  }
}

/** Puts a party of every item in its tightest bin, or none of them anywhere. */
function house([item, ...others]: readonly Item[]): boolean {
  if (!item) return true;
  const bin = item.space.tightest(item.party);
  if (bin === undefined) return false;
  put(item, bin, 1);
  if (house(others)) return true;
  put(item, bin, -1);
  return false;
}

function put({ space, party, loading }: Item, bin: number, count: number): void {
  loading[bin] += count;
  space.fill(bin, party, count);
}
