import { DAY } from '#libs/common/clock';
import { phasesOf } from '#libs/forecasting/phases';
import { withChoice } from '#libs/policies/choice/model';
import type { InventoryNeed, InventoryShape, Problem } from '#libs/policies/problem';
import { layOut, usesOf } from '#libs/policies/resources';
import type { InventoryState } from '../state/inventory-state.js';
import { choosingDemand, type ProductFlow } from './choosing-demand.js';
import { type FaredTrip, type Forecast, type ForecastEntry, productName } from './forecast.js';

/** A live network as a problem that methods can plan for. Fares are in minor units. */
export interface PlanningBasis {
  readonly problem: Problem;
  /** The problem's time is in days since this instant. */
  readonly origin: number;
  /** In the order of the problem's inventories. */
  readonly inventoryIds: readonly string[];
}

export function problemTime({ origin }: Pick<PlanningBasis, 'origin'>, instant: number): number {
  return Math.max(0, (instant - origin) / DAY);
}

/** Rounded up, so that work that is due at this instant finds its problem time reached. */
export function calendarTime({ origin }: Pick<PlanningBasis, 'origin'>, time: number): number {
  return Math.ceil(origin + time * DAY) + 1;
}

export function planningBasis(members: readonly InventoryState[], forecast: Forecast): PlanningBasis {
  const basis = { origin: forecast.from, inventoryIds: members.map(({ id }) => id) };
  const { inventories, resources } = layOut(
    members.map(({ definition: { code, kind, sections }, assignment, offering: { extent } }) => {
      return { name: code, kind, assignment, sections, extent };
    }),
  );
  const productsFor = (entry: ForecastEntry) => productsOf(entry, members, inventories, basis);
  // Even with nothing forecast, the horizon must have a length.
  const horizon = Math.max(problemTime(basis, members[0].offering.startsAt), 1 / 24);
  if (forecast.segments?.length) {
    const { products, segments, flows } = choosingDemand(forecast, productsFor, (at) => problemTime(basis, at));
    const demand = { arrivals: 'poisson', phases: phasesOf(flows, horizon) } as const;
    return { ...basis, problem: withChoice({ resources, inventories, products }, { segments, demand }) };
  }
  const offers = forecast.entries.flatMap(productsFor);
  const phases = phasesOf(
    offers.map(({ flow }) => flow),
    horizon,
  );
  const products = offers.map(({ product }) => product);
  const demand = { arrivals: 'poisson', phases, uncertainty: forecast.uncertainty } as const;
  return { ...basis, problem: { resources, inventories, products, demand } };
}

/** One product for each size of party. An entry whose fare has since been withdrawn has none. */
function productsOf(
  { trips, requests, partySizes, curve, cancellationRate }: ForecastEntry,
  members: readonly InventoryState[],
  inventories: readonly InventoryShape[],
  basis: Omit<PlanningBasis, 'problem'>,
): ProductFlow[] {
  const parts = trips.flatMap((trip) => partOf(trip, members) ?? []);
  if (parts.length < trips.length) return [];
  const opens = problemTime(basis, Math.max(...parts.map(({ fare }) => fare.opensAt ?? 0)));
  const closes = problemTime(basis, Math.min(...parts.map(({ fare }) => fare.closesAt)));
  const price = parts.reduce((total, { fare }) => total + fare.price, 0);

  return partySizes.flatMap((share, index) => {
    const size = index + 1;
    if (share === 0) return [];
    const needs = parts.map(({ need }): InventoryNeed => ({ ...need, size }));
    const sale = { fare: price * size, needs, uses: usesOf(inventories, needs) };
    const product = { name: productName(trips, size), ...sale, cancellation: cancellationRate || undefined };
    return { product, flow: { requests: requests * share, curve, opens, closes } };
  });
}

function partOf({ inventoryId, from, to, pool, family }: FaredTrip, members: readonly InventoryState[]) {
  const inventory = members.findIndex(({ id }) => id === inventoryId);
  const state = members[inventory];
  if (!state || state.terms.cancelled) return undefined;
  const fare = state.offering
    .faresFor({ from, to })
    .find((known) => known.pool === pool && known.family.code === family);
  const need = { inventory, from, to, pool: state.layout.pools.indexOf(pool) };
  return fare && need.pool >= 0 ? { fare, need } : undefined;
}
