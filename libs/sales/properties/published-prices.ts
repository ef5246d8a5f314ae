import { sum } from '#libs/common/arrays';
import { shareOf } from '#libs/common/money';
import { publishedPrices } from '#libs/policies/controls/price-tables';
import { resourceOf } from '#libs/policies/resources';
import { LiveStock } from '../networks/live-stock.js';
import { networkStream } from '../networks/network-state.js';
import type { SellingContext } from '../selling/consult-policy.js';
import type { Part } from '../selling/part.js';
import type { RatePlan } from './definition.js';
import type { PropertyState } from './property-state.js';

/** A plan pays its percentage of a night's published price. Without one, its listed rate stands. */
export function planPrice(published: number | undefined, { percent }: RatePlan, listed: number): number {
  return published !== undefined && published >= 0 ? shareOf(Math.round(published), percent, 100) : listed;
}

export function atPublishedPrices(part: Part, published: readonly number[]): Part {
  const { trip, fare } = part;
  const nightly = (trip.nightly ?? []).map((listed, night) =>
    planPrice(published[night], fare.family as RatePlan, listed),
  );
  return { ...part, trip: { ...trip, nightly, price: sum(nightly) * trip.size } };
}

/** What a pricing policy asks now for a room type and night, if one is in force. */
export function pricesInForce(
  { view, plans }: SellingContext,
  state: PropertyState,
): (pool: number, day: number) => number | undefined {
  const { controls } = view.state(networkStream(state.terms.networkId));
  const plan = controls?.kind === 'price-tables' ? plans.need(controls.planId) : undefined;
  const stock = plan && new LiveStock(plan.basis, view);
  if (plan?.controls.kind !== 'price-tables' || !stock?.matchesPlan) return () => undefined;
  const prices = publishedPrices(plan.controls, stock.time, stock);
  const shape = stock.shapes[plan.basis.inventoryIds.indexOf(state.id)];
  return (pool, day) =>
    day >= shape.extent.from && day < shape.extent.to ? prices.get(resourceOf(shape, pool, day)) : undefined;
}
