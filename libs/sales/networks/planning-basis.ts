import { DAY } from '#libs/common/clock';
import { phasesOf } from '#libs/forecasting/phases';
import { withChoice } from '#libs/policies/choice/model';
import type { InventoryNeed, InventoryShape, Problem } from '#libs/policies/problem';
import { layOut, usesOf } from '#libs/policies/resources';
import { plannedFare, plannedNights, rollingOf, withNightlyRates } from '../properties/planning-window.js';
import { isProperty } from '../properties/property-state.js';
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
  /** Set for properties, whose window of nights moves on each day, and whose demand is net of cancellations. */
  readonly rolling?: { readonly nextAt: number; readonly cancellationRate: number };
}

export function problemTime({ origin }: Pick<PlanningBasis, 'origin'>, instant: number): number {
  return Math.max(0, (instant - origin) / DAY);
}

/** Rounded up, so that work that is due at this instant finds its problem time reached. */
export function calendarTime({ origin }: Pick<PlanningBasis, 'origin'>, time: number): number {
  return Math.ceil(origin + time * DAY) + 1;
}

/** `now` says which of a property's nights to plan. */
export function planningBasis(
  members: readonly InventoryState[],
  forecast: Forecast,
  now = forecast.from,
): PlanningBasis {
  const basis = {
    origin: forecast.from,
    inventoryIds: members.map(({ id }) => id),
    rolling: rollingOf(members, forecast, now),
  };
  const laidOut = layOut(
    members.map((member) => {
      const { code, kind, sections } = member.definition;
      const extent = isProperty(member) ? plannedNights(member, forecast, now) : member.offering.extent;
      return { name: code, kind, assignment: member.assignment, sections, extent };
    }),
  );
  const { inventories } = laidOut;
  const resources = withNightlyRates(laidOut, members);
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
  { trips, requests, range, partySizes, curve, cancellationRate }: ForecastEntry,
  members: readonly InventoryState[],
  inventories: readonly InventoryShape[],
  basis: Omit<PlanningBasis, 'problem'>,
): ProductFlow[] {
  const parts = trips.flatMap((trip) => partOf(trip, members, inventories) ?? []);
  if (parts.length < trips.length) return [];
  const opens = problemTime(basis, Math.max(...parts.map(({ fare }) => fare.opensAt ?? 0)));
  const closes = problemTime(basis, Math.min(...parts.map(({ fare }) => fare.closesAt)));
  const price = parts.reduce((total, { fare }) => total + fare.price, 0);

  return partySizes.flatMap((share, index) => {
    const size = index + 1;
    if (share === 0) return [];
    const needs = parts.map(({ need }): InventoryNeed => ({ ...need, size }));
    const sale = { fare: price * size, needs, uses: usesOf(inventories, needs) };
    const [kept, cancellation] = basis.rolling ? [1 - cancellationRate] : [1, cancellationRate || undefined];
    const guesses = range && { low: range.low * share * kept, high: range.high * share * kept };
    const product = { name: productName(trips, size), ...sale, cancellation, range: guesses };
    return { product, flow: { requests: requests * share * kept, curve, opens, closes } };
  });
}

function partOf(
  { inventoryId, from, to, pool, family }: FaredTrip,
  members: readonly InventoryState[],
  shapes: readonly InventoryShape[],
) {
  const inventory = members.findIndex(({ id }) => id === inventoryId);
  const state = members[inventory];
  if (!state || state.terms.cancelled) return undefined;
  const fare = isProperty(state)
    ? plannedFare(state, { from, to, pool, family }, shapes[inventory].extent)
    : state.offering.faresFor({ from, to }).find((known) => known.pool === pool && known.family.code === family);
  const need = { inventory, from, to, pool: state.layout.pools.indexOf(pool) };
  return fare && need.pool >= 0 ? { fare, need } : undefined;
}
