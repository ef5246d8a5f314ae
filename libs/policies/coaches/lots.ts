import { groupBy, sum, sumBy } from '#libs/common/arrays';
import { Bins } from '#libs/inventory/bins';
import type { CapacityMatrix } from '#libs/inventory/capacity-matrix';
import type { Party } from '#libs/inventory/space';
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

/** What one need of a sale asks of the bins of one pool. */
export interface Claim {
  readonly bins: Bins;
  readonly party: Party;
}

/** Requests as lots, each worth its fare. */
export function lotsOf(sales: readonly Sale[]): Lot[] {
  // Sampled requests share their product's sale, so most are grouped before any is written out.
  const shared = groupBy(sales, (sale) => sale);
  const alike = groupBy(shared, ([{ fare, uses, needs }]) => JSON.stringify([fare, uses, needs]));
  return [...alike.values()].map((group) => {
    const [[sale]] = group;
    return { sale, tiers: [{ count: sumBy(group, ([, requests]) => requests.length), worth: sale.fare }] };
  });
}

/** Falling worths as tiers. Neighbours within `grain` of each other share a tier, at their mean worth. */
export function tiersOf(worths: readonly number[], grain: number): Tier[] {
  const runs: number[][] = [];
  for (const worth of worths) {
    const run = runs.at(-1);
    if (run && run[0] - worth <= grain) run.push(worth);
    else runs.push([worth]);
  }
  return runs.map((run) => ({ count: run.length, worth: sum(run) / run.length }));
}

export function worthOf({ tiers }: Lot, count: number): number {
  let left = count;
  return sumBy(tiers, (tier) => {
    const taken = Math.min(left, tier.count);
    left -= taken;
    return taken * tier.worth;
  });
}

/** For each sale, a claim for each of its needs. Claims on one pool share its bins. */
export function claimsOf(matrices: readonly CapacityMatrix[], sales: readonly Sale[]): Claim[][] {
  const pools = matrices.map((): Bins[] => []);
  const needs = sales.flatMap((sale) => sale.needs ?? []);
  // A property's nights have no end, so the bins cover only those that are asked for.
  const spans = matrices.map(({ extent }, inventory) => {
    const asked = needs.filter((need) => need.inventory === inventory);
    const first = asked.reduce((least, { from }) => Math.min(least, from), extent.to);
    const end = asked.reduce((most, { to }) => Math.max(most, to), first);
    return { from: Math.max(extent.from, first), to: Math.min(extent.to, end) };
  });
  return sales.map((sale) =>
    (sale.needs ?? []).map((need) => {
      const { inventory, pool } = need;
      const bins = (pools[inventory][pool] ??= new Bins(matrices[inventory], pool, spans[inventory]));
      return { bins, party: bins.partyOf(need) };
    }),
  );
}
