import { range, sumBy } from '#libs/common/arrays';
import type { Bins } from '#libs/inventory/bins';
import type { PlacementPlan, Slot } from '../controls/placement-plan.js';
import { countTails } from '../count-tails.js';
import type { Situation } from '../method.js';
import type { Problem } from '../problem.js';
import { type Lot, tiersOf } from './lots.js';
import type { Packing } from './pack.js';

/** The paper's psi: a request less likely than this gets no slot. */
const LEAST_CHANCE = 0.001;

/**
 * A slot for the j-th request still to come of each product, worth its fare times the chance that it comes and stays
 * (Cardonha and Raghunathan 2024, section 4.3.5). Slots whose chances are within `grain` are valued alike, which
 * shrinks the programme.
 */
export function slotLots({ products, demand }: Problem, { time, remaining }: Situation, grain: number): Lot[] {
  return products.map((sale, product) => {
    const most = Math.min(...sale.uses.map(({ resource, units }) => Math.floor(remaining[resource] / units)));
    const stays = 1 - (sale.cancellation ?? 0);
    // One more than fits, so that a plan can tell that it has turned a slot away.
    const chances = countTails(demand, (rates) => rates[product] * stays, time, Math.max(0, most) + 1);
    const worths = chances.filter((chance) => chance >= LEAST_CHANCE).map((chance) => chance * sale.fare);
    return { sale, tiers: tiersOf(worths, grain * sale.fare) };
  });
}

/** The slots of each lot. Parties that share a stretch of seats get consecutive seats of it. */
export function slotsOf({ counts, loading, claims }: Pick<Packing, 'counts' | 'loading' | 'claims'>): Slot[][] {
  const filled = new Map<Bins, number[]>();
  return claims.map((needs, lot) => {
    const hints = needs.map(({ bins, party }, need) => {
      const offsets = filled.get(bins) ?? range(0, bins.space.binCount).fill(0);
      filled.set(bins, offsets);
      return loading[lot][need].flatMap((count, bin) =>
        range(0, count).map(() => bins.hint(bin, party.size - bins.padding, (offsets[bin] += party.size) - party.size)),
      );
    });
    return range(0, counts[lot]).map((slot) => hints.map((ofNeed) => ofNeed[slot]));
  });
}

/**
 * A product that got every slot it asked for is not rationed: should more come than was thought possible, they face the
 * bid prices, as do requests that the forecast did not foresee.
 */
export function rationedPlan(lots: readonly Lot[], packing: Packing, { sold }: Situation): PlacementPlan {
  const quotas = slotsOf(packing).map((slots, product) => {
    const strict = slots.length < sumBy(lots[product].tiers, ({ count }) => count);
    return { slots, sold: sold[product], strict };
  });
  return { kind: 'placement-plan', quotas, prices: packing.prices, fit: { rule: 'tightest' } };
}
