import { sumBy } from '#libs/common/arrays';
import type { Logged } from '#libs/event-store/stream';
import type { FaredTrip } from '#libs/sales/networks/forecast';
import type { OfferShown } from '#libs/sales/selling/offer-log';
import { DepartureOffering } from '#libs/sales/departures/departure-offering';
import type { DepartureDefinition } from '#libs/sales/departures/definition';
import type { InventoryEvent } from '#libs/sales/state/events';
import { defineTask } from '../threads/task.js';
import { type Counterpart, type EstimatedModel, fitSegments } from './fit-segments.js';
import { type Alternative, visitsOf } from './visits.js';

export interface Departure {
  readonly id: string;
  readonly definition: DepartureDefinition;
}

interface EstimateInput {
  readonly model: EstimatedModel;
  readonly now: number;
  readonly targets: readonly Departure[];
  /** Whose searches and events these are: the targets, or the same trains on an earlier day. */
  readonly sources: readonly Departure[];
  readonly searches: readonly OfferShown[];
  readonly events: readonly Logged<InventoryEvent>[];
}

export const task = defineTask(import.meta.url, ({ model, now, targets, sources, searches, events }: EstimateInput) => {
  const sourceIds = sources.map(({ id }) => id);
  const { visits, sales } = visitsOf(searches, events, sourceIds);
  const firstLeaving = (departures: readonly Departure[]) =>
    Math.min(...departures.map(({ definition }) => definition.stops[0].departsAt));
  const segments = fitSegments(visits, model, {
    now,
    shift: firstLeaving(targets) - firstLeaving(sources),
    counterpartOf: (alternative) => counterpartOf(alternative, sources, targets),
  });
  return { segments, sales, shoppers: visits.length, purchases: visits.filter(({ bought }) => bought).length };
});

function counterpartOf(
  alternative: Alternative,
  sources: readonly Departure[],
  targets: readonly Departure[],
): Counterpart | undefined {
  const rides = alternative.flatMap((trip) => rideLike(trip, sources, targets) ?? []);
  if (rides.length < alternative.length) return undefined;
  return {
    trips: rides.map(({ trip }) => trip),
    label: `${rides[0].ends[0]} to ${rides[rides.length - 1].ends[1]}`,
    price: sumBy(rides, ({ fare }) => fare.price),
    closesAt: Math.min(...rides.map(({ fare }) => fare.closesAt)),
  };
}

/** The same departure, or else the one with its code, between the same stations at the same class and fare. */
function rideLike(trip: FaredTrip, sources: readonly Departure[], targets: readonly Departure[]) {
  const { definition: source } = sources.find(({ id }) => id === trip.inventoryId) as Departure;
  const target =
    targets.find(({ id }) => id === trip.inventoryId) ??
    targets.find(({ definition }) => definition.code === source.code);
  if (!target) return undefined;
  const ends = [trip.from, trip.to].map((stop) => source.stops[stop].code);
  const [from, to] = ends.map((end) => target.definition.stops.findIndex(({ code }) => code === end));
  if (from < 0 || to <= from) return undefined;
  const fare = new DepartureOffering(target.definition)
    .faresFor({ from, to })
    .find(({ pool, family }) => pool === trip.pool && family.code === trip.family);
  return fare && { trip: { ...trip, inventoryId: target.id, from, to }, ends, fare };
}
