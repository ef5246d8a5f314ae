import { sumBy } from '#libs/common/arrays';
import type { View } from '#libs/event-store/command';
import type { Nest } from '#libs/policies/controls/nested-limits';
import { resourceOf } from '#libs/policies/resources';
import { type FaredTrip, fareName, fareOf } from '../networks/forecast.js';
import type { PlanningBasis } from '../networks/planning-basis.js';
import { type InventoryState, inventoryStream } from '../state/inventory-state.js';
import { headsOn, type Uncommitted } from '../state/tally.js';
import type { BookingLimit, Override } from './override.js';

/** A booking limit that staff set, and the inventory that they set it on. */
export interface StaffLimit {
  readonly override: Override & BookingLimit;
  readonly state: InventoryState;
}

export function staffLimitsOn(state: InventoryState, now: number): StaffLimit[] {
  return state.terms.overrides.flatMap((override) =>
    override.kind === 'BOOKING_LIMIT' && now < override.expiresAt ? { override, state } : [],
  );
}

const names = new WeakMap<readonly unknown[], ReadonlySet<string>>();

export function hasFare(fares: readonly (readonly FaredTrip[])[], fare: string): boolean {
  if (!names.has(fares)) names.set(fares, new Set(fares.map(fareName)));
  return !!names.get(fares)?.has(fare);
}

export function covers({ override }: StaffLimit, product: string): boolean {
  return hasFare(override.fares, fareOf(product)) || hasFare(override.cheaperFares, fareOf(product));
}

/** Under theft nesting, every place that is taken on the leg or night counts against the limit. */
export function roomUnder({ override, state }: StaffLimit, view: View, uncommitted: Uncommitted = []): number {
  const { limit, nesting, scope, fares, cheaperFares } = override;
  if (nesting === 'theft' && scope.segments) {
    const pool = state.layout.pools.indexOf(scope.pool as string);
    return limit - state.layout.poolSize(pool) + state.matrix.freeInPool(pool, scope.segments);
  }
  const held = (trips: readonly FaredTrip[]) =>
    view.state(inventoryStream(trips[0].inventoryId)).items.heads(fareName(trips)) +
    headsOn(uncommitted, fareName(trips));
  return limit - sumBy(fares, held) - sumBy(cheaperFares, held);
}

/**
 * Whether it stands in for the policy's limit of one class: the class that its own fares are in under this plan, on
 * the same leg, night or trip. The limits of the other classes still hold.
 */
export function replaces(
  { override: { scope, fares }, state }: StaffLimit,
  { problem: { products, inventories = [] }, inventoryIds }: PlanningBasis,
  nest: Nest,
  rank: number,
): boolean {
  const shape = inventories[inventoryIds.indexOf(state.id)];
  const pool = state.layout.pools.indexOf(scope.pool as string);
  if (scope.segments && scope.segments.from < shape.extent.from) return false;
  const resource = scope.segments && resourceOf(shape, pool, scope.segments.from);
  return (
    nest.resource === resource && nest.classes[rank].some((product) => hasFare(fares, fareOf(products[product].name)))
  );
}
