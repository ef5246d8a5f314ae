import { groupBy, sumBy } from '#libs/common/arrays';
import { weekdayOf } from '#libs/common/calendar';
import type { Tariff, TripFare } from '#libs/sales/departures/definition';
import type { ForecastEntry } from '#libs/sales/networks/forecast';
import type { TableDemand } from '../journey-tables/demand-table.js';
import { classKey, isForRoute, pairKey } from '../journey-tables/journey-row.js';
import type { Timetable } from '../timetable/timetable.js';
import { isStepOf } from './price-list.js';
import type { Run } from './schedule.js';

type PricedRun = Run & { readonly definition: Tariff };

/**
 * The forecast for each of one day's runs. A row's requests go in equal parts to the fares that it covers on a train,
 * and a daily row's in equal parts to the trains that sell its journey.
 */
export function shareDemand(
  timetable: Timetable,
  demand: readonly TableDemand[],
  runs: readonly PricedRun[],
): ForecastEntry[][] {
  if (!demand.length) return runs.map(() => []);
  const byPair = groupBy(demand, ({ from, to }) => pairKey(from, to));
  const claims = runs.map(({ trip, definition }) => {
    const journeys = groupBy(definition.fares, ({ from, to }) =>
      pairKey(trip.calls[from].station, trip.calls[to].station),
    );
    return [...journeys].flatMap(([pair, sold]) =>
      (byPair.get(pair) ?? [])
        .filter((row) => isForRoute(row, timetable.routes[trip.route]))
        .map((row) => ({ row, fares: sold.filter((fare) => covers(row, fare)) })),
    );
  });
  const trains = groupBy(
    claims.flat().filter(({ fares }) => fares.length),
    ({ row }) => row,
  );
  return runs.map(({ id: inventoryId, date }, index) => {
    const parts = claims[index].flatMap(({ row, fares }) =>
      fares.map((fare) => {
        const sharers = fares.length * (row.daily ? trains.get(row)!.length : 1);
        return { fare, requests: row.requests[weekdayOf(date)] / sharers };
      }),
    );
    return [...groupBy(parts, ({ fare }) => fare)].map(([{ from, to, pool, family }, own]) => ({
      trips: [{ inventoryId, from, to, pool, family }],
      requests: sumBy(own, ({ requests }) => requests),
      partySizes: [1],
      curve: [1],
      cancellationRate: 0,
    }));
  });
}

function covers({ travelClass, family }: TableDemand, fare: TripFare): boolean {
  return (!travelClass || classKey(travelClass) === classKey(fare.pool)) && (!family || isStepOf(family, fare.family));
}
