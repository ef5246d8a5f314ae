import type { DepartureDefinition, Stop } from '#libs/sales/departures/definition';
import type { ForecastEntry } from '#libs/sales/networks/forecast';
import { serviceDayStart } from '../timetable/service.js';
import type { Timetable, Trip } from '../timetable/timetable.js';
import { PriceList } from './price-list.js';
import { daysDue, type Run, runsOf, type Schedule } from './schedule.js';
import { shareDemand } from './share-demand.js';

export interface PlannedDeparture extends Run {
  readonly definition: DepartureDefinition;
  readonly entries: readonly ForecastEntry[];
}

export const classesOf = ({ sections }: Pick<DepartureDefinition, 'sections'>) => [
  ...new Set(sections.map(({ pool }) => pool)),
];

/** A departure names each stop once, so a second call at a station is `code#2`. */
export function stopCodes({ stations }: Timetable, { calls }: Trip): string[] {
  const visits = new Map<number, number>();
  return calls.map(({ station }) => {
    const visit = (visits.get(station) ?? 0) + 1;
    visits.set(station, visit);
    return visit > 1 ? `${stations[station].code}#${visit}` : stations[station].code;
  });
}

/** Turns a schedule into departures, a day at a time. */
export class DepartureMaker {
  readonly priceList: PriceList;
  private readonly classes: readonly string[];

  constructor(readonly schedule: Schedule) {
    this.priceList = new PriceList(schedule.timetable, schedule.prices);
    this.classes = classesOf(schedule.train);
  }

  tariffOf(trip: Trip) {
    return this.priceList.tariffOf(trip, this.classes);
  }

  /** Those of the day that have a fare to sell and have not yet left. */
  departuresOn(day: number, now: number): PlannedDeparture[] {
    const { timetable, demand } = this.schedule;
    const runs = runsOf(this.schedule, day);
    if (!runs.length) return [];
    const dayStart = serviceDayStart(runs[0].date, timetable.timeZone);
    const defined = runs.map((run) => ({ ...run, definition: this.define(run.trip, dayStart) }));
    const forecasts = shareDemand(timetable, demand, defined);
    return defined
      .map((run, index) => ({ ...run, entries: forecasts[index] }))
      .filter(({ definition: { fares, stops } }) => fares.length > 0 && stops[0].departsAt > now);
  }

  /** The next that would be put on sale, however far ahead it is. */
  firstDeparture(now: number): PlannedDeparture | undefined {
    const { first, last } = daysDue({ ...this.schedule, daysAhead: undefined }, now);
    for (let day = first; day <= last; day++) {
      const [departure] = this.departuresOn(day, now);
      if (departure) return departure;
    }
    return undefined;
  }

  private define(trip: Trip, dayStart: number): DepartureDefinition {
    const { timetable, train, prices } = this.schedule;
    const { id, shortName, longName } = timetable.routes[trip.route];
    const codes = stopCodes(timetable, trip);
    const stops = trip.calls.map(({ station, arrival, departure, boarding, alighting }, index): Stop => {
      const { name, timeZone } = timetable.stations[station];
      const [arrivesAt, departsAt] = [dayStart + arrival * 1000, dayStart + departure * 1000];
      return { code: codes[index], name, timeZone, arrivesAt, departsAt, boarding, alighting, salesCloseAt: departsAt };
    });
    return {
      kind: 'departure',
      code: trip.code,
      line: longName ?? shortName ?? id,
      currency: prices.currency,
      timeZone: timetable.timeZone,
      stops,
      ...train,
      ...this.tariffOf(trip),
    };
  }
}
