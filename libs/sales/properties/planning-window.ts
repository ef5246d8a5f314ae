import { range, sumBy } from '#libs/common/arrays';
import type { Span } from '#libs/inventory/layout';
import type { InventoryShape, Resource } from '#libs/policies/problem';
import { type layOut, resourceOf } from '#libs/policies/resources';
import type { FaredTrip, Forecast } from '../networks/forecast.js';
import type { InventoryState } from '../state/inventory-state.js';
import type { Fare } from '../state/offering.js';
import { isProperty, type PropertyState } from './property-state.js';

/** Stays that arrive late in the window are followed this far beyond it. */
const OVERHANG = 14;
/** When the house is quiet, and the night audit has run. */
const DAILY_PLAN = '02:00';

/** From tonight to the last night that the forecast has demand for, as far as the property plans ahead. */
export function plannedNights({ id, offering, definition }: PropertyState, forecast: Forecast, now: number): Span {
  const from = offering.days.dayAt(now);
  const end = from + definition.planningDays;
  const alternatives = (forecast.segments ?? []).flatMap((segment) => segment.alternatives);
  const trips = [...forecast.entries, ...alternatives].flatMap((entry) => entry.trips);
  const last = trips.reduce(
    (latest, trip) => (trip.inventoryId === id && trip.from < end ? Math.max(latest, trip.to) : latest),
    from + 1,
  );
  return { from, to: Math.min(end + OVERHANG, last) };
}

/** Undefined for a stay that arrives outside the window, or that a restriction keeps off sale. */
export function plannedFare(
  { offering, definition }: PropertyState,
  trip: Omit<FaredTrip, 'inventoryId'>,
  nights: Span,
): Fare | undefined {
  const type = definition.roomTypes.find(({ code }) => code === trip.pool);
  const plan = definition.families.find(({ code }) => code === trip.family);
  const planned = trip.from >= nights.from && trip.from < nights.from + definition.planningDays;
  const fare = planned && type && plan ? offering.fareFor(trip, type, plan) : undefined;
  return fare?.restriction ? undefined : fare;
}

export function rollingOf(members: readonly InventoryState[], { entries }: Forecast, now: number) {
  const days = members.find(isProperty)?.offering.days;
  const cancellationRate =
    sumBy(entries, (entry) => entry.requests * entry.cancellationRate) / sumBy(entries, ({ requests }) => requests) ||
    0;
  return days && { nextAt: days.instantOf(days.dayAt(now) + 1, DAILY_PLAN), cancellationRate };
}

export function withNightlyRates(
  { inventories, resources }: ReturnType<typeof layOut>,
  members: readonly InventoryState[],
): Resource[] {
  members.forEach((member, inventory) => {
    if (!isProperty(member)) return;
    const shape = inventories[inventory];
    for (const pool of member.layout.pools.keys()) {
      for (const day of range(shape.extent.from, shape.extent.to)) {
        const resource = resourceOf(shape, pool, day);
        resources[resource] = { ...resources[resource], rate: member.offering.baseRateOn(day, pool) };
      }
    }
  });
  return resources;
}

/**
 * Writes the property's part of `Situation.releases`. Where no show rate is known, a stay is cancelled at the
 * forecast's `cancellationRate`, times the share of its lead that is still to pass.
 */
export function expectReleases(
  state: PropertyState,
  shape: InventoryShape,
  { now, cancellationRate }: { now: number; cancellationRate: number },
  releases: Float64Array,
): void {
  const { offering, definition } = state;
  const { from, to } = shape.extent;
  definition.sections.forEach(({ overbooking }, pool) => {
    releases.fill(-(overbooking?.places ?? 0), resourceOf(shape, pool, from), resourceOf(shape, pool, to));
  });
  for (const { allocation, progress, startsAt, bookedAt } of state.items.all()) {
    if (!allocation || progress || allocation.from < from) continue;
    const { section, size } = allocation;
    const forecast = cancellationRate * Math.max(0, Math.min(1, (startsAt - now) / Math.max(1, startsAt - bookedAt)));
    for (let day = allocation.from; day < Math.min(to, allocation.to); day++) {
      releases[resourceOf(shape, section, day)] +=
        size * (1 - offering.showRateOn(day, definition.roomTypes[section]) || forecast);
    }
  }
}
