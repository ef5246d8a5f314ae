import { keepLeast, minBy, range, sumBy } from '#libs/common/arrays';
import { Bins } from '#libs/inventory/bins';
import type { PlacementHint } from '#libs/inventory/need';
import type { InventoryNeed } from '../problem.js';
import { decideByBidPrices } from './bid-prices.js';
import type { Request, Stock, Verdict } from './request.js';

/** Who goes into which coach or row. */
export interface PlacementPlan {
  readonly kind: 'placement-plan';
  /** The answer to the one request that the plan was made for. */
  readonly ruling?: Verdict;
  /** One for each product. */
  readonly quotas?: readonly Quota[];
  /** Bid prices for parties that have no slot. Without them, all such parties are welcome. */
  readonly prices?: Float64Array;
  /** Where parties that have no slot go. Without it, wherever they would under no policy. */
  readonly fit?: Fit;
}

export interface Quota {
  /** A slot has a hint for each need. Slots that name places go as those are free; others go in order of sale. */
  readonly slots: readonly Slot[];
  /** The product's sales when the plan was made. */
  readonly sold: number;
  /** Refuse the product once its slots are gone. */
  readonly strict: boolean;
}

export type Slot = readonly PlacementHint[];

/** `roomy`: a bin that the party fills; else the first that has more than the `largestParty` takes; else the first. */
export type Fit =
  { readonly rule: 'first' | 'random' | 'tightest' } | { readonly rule: 'roomy'; readonly largestParty: number };

export function decideByPlacementPlan(plan: PlacementPlan, request: Request, stock: Stock): Verdict {
  const { ruling, quotas, prices, fit } = plan;
  if (ruling) return ruling;
  const { product, needs = [] } = request;
  if (quotas && product !== undefined) {
    const slot = nextSlot(quotas[product], stock.sold(product), needs, stock.matrices);
    if (slot) return { accept: true, note: 'The plan keeps room for this party.', hints: slot };
    if (quotas[product].strict) return { accept: false, note: 'The plan keeps the remaining room for other parties.' };
  }
  const verdict = prices ? decideByBidPrices({ prices }, request) : { accept: true };
  if (!verdict.accept || !fit) return verdict;
  // Subjects from 0 up are products.
  const fitted = needs.map((need, item) => fitParty(fit, need, stock, () => request.draw(-1 - item)));
  const penalty = sumBy(fitted, (one) => one.penalty);
  if (penalty > 0 && penalty >= request.fare)
    return { accept: false, note: 'Overbooking would cost more than the fare.' };
  return { ...verdict, hints: fitted.map(({ hint }) => hint) };
}

export function nextSlot(
  { slots, sold }: Quota,
  soldNow: number,
  needs: readonly InventoryNeed[],
  matrices: Stock['matrices'],
): Slot | undefined {
  if (slots[0]?.[0]?.places) return slots.find((slot) => hasRoom(slot, needs, matrices));
  // Cancellations since the plan have freed room that it knows nothing of.
  return soldNow < sold ? [] : slots[soldNow - sold];
}

export function hasRoom(slot: Slot, needs: readonly InventoryNeed[], matrices: Stock['matrices']): boolean {
  return needs.every(({ inventory, from, to, size }, item) => {
    const { section, places } = slot[item] ?? {};
    return section !== undefined && matrices[inventory].admits({ from, to, size, section, places });
  });
}

/** Applies the rule among the bins where the party adds least to the cost of overbooking. */
function fitParty(fit: Fit, need: InventoryNeed, { matrices }: Stock, draw: () => number) {
  const bins = new Bins(matrices[need.inventory], need.pool, need);
  const party = bins.partyOf(need);
  const spares = bins.space.spares(party);
  const penaltyIn = (bin: number) => bins.space.addedPenalty(bin, party, bins.overbookingOf(bin));
  const cheapest = keepLeast(
    range(0, spares.length).filter((bin) => spares[bin] >= 0),
    penaltyIn,
  );
  const trueSpares = cheapest.map((bin) => Math.max(0, spares[bin] - (bins.overbookingOf(bin)?.places ?? 0)));
  const chosen = chooseBin(fit, trueSpares, need.size, draw);
  if (chosen === undefined) return { penalty: 0 };
  return { hint: bins.hint(cheapest[chosen], need.size), penalty: penaltyIn(cheapest[chosen]) };
}

/** `spares` is what each bin would have left after taking these `people`: negative where they do not fit. */
export function chooseBin(fit: Fit, spares: readonly number[], people: number, draw = () => 0): number | undefined {
  const fitting = range(0, spares.length).filter((bin) => spares[bin] >= 0);
  switch (fit.rule) {
    case 'first':
      return fitting[0];
    case 'random':
      return fitting[Math.floor(draw() * fitting.length)];
    case 'tightest':
      return minBy(fitting, (bin) => spares[bin]);
    case 'roomy':
      return minBy(fitting, (bin) => (spares[bin] === 0 ? 0 : spares[bin] + people > fit.largestParty ? 1 : 2));
  }
}
