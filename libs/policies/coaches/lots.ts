import { sumBy } from '#libs/common/arrays';
import type { CapacityMatrix } from '#libs/inventory/capacity-matrix';
import { type Party, Space } from '#libs/inventory/space';
import type { Sale } from '../problem.js';

/** Like sales on offer to a packing. */
export interface Lot {
  readonly sale: Sale;
  /** Taken in order, so each must be worth no more than the one before. */
  readonly tiers: readonly Tier[];
}

export interface Tier {
  readonly count: number;
  /** Of each sale. */
  readonly worth: number;
}

/** What one need of a lot asks of the bins of one pool. */
export interface Claim {
  readonly space: Space;
  readonly party: Party;
}

export function lotOf(sale: Sale, count: number): Lot {
  return { sale, tiers: [{ count, worth: sale.fare }] };
}

export function worthOf({ tiers }: Lot, count: number): number {
  let left = count;
  return sumBy(tiers, (tier) => {
    const taken = Math.min(left, tier.count);
    left -= taken;
    return taken * tier.worth;
  });
}

/**
 * For each sale, a claim for each of its needs. Claims on one pool share one space, which is theirs to change.
 * Segments beyond a matrix's extent are left out.
 */
export function claimsOf(matrices: readonly CapacityMatrix[], sales: readonly Sale[]): Claim[][] {
  const spaces = matrices.map((): Space[] => []);
  const needs = sales.flatMap((sale) => sale.needs ?? []);
  // A property's nights have no end, so a space covers only those that are asked for.
  const spans = matrices.map(({ extent }, inventory) => {
    const asked = needs.filter((need) => need.inventory === inventory);
    const from = Math.max(
      extent.from,
      asked.reduce((first, need) => Math.min(first, need.from), extent.to),
    );
    return {
      from,
      to: Math.min(
        extent.to,
        asked.reduce((last, need) => Math.max(last, need.to), from),
      ),
    };
  });
  return sales.map((sale) =>
    (sale.needs ?? []).map(({ inventory, pool, from, to, size }) => {
      const space = (spaces[inventory][pool] ??= Space.ofPool(matrices[inventory], pool, spans[inventory]));
      return { space, party: { from: Math.max(from, space.span.from), to: Math.min(to, space.span.to), size } };
    }),
  );
}
