import { DateTime } from 'luxon';
import { v5 as uuid } from 'uuid';
import { dateOfDay, dayNumber } from '#libs/common/calendar';
import type { MethodChoice } from '#libs/policies/registry';
import type { DepartureDefinition } from '#libs/sales/departures/definition';
import type { TableDemand } from '../journey-tables/demand-table.js';
import { type DayRange, runsOn } from '../timetable/service.js';
import type { Timetable, Trip } from '../timetable/timetable.js';
import type { Prices } from './price-list.js';

/** A timetable with all else that it takes to put its trains on sale, day after day. Plain data. */
export interface Schedule {
  readonly name: string;
  readonly timetable: Timetable;
  /** In the timetable's own dates. */
  readonly days: DayRange;
  /** Each day of the timetable is sold this many days later. */
  readonly shiftDays: number;
  /** How far ahead of today its trains are on sale. Without it, all of them are. */
  readonly daysAhead?: number;
  readonly train: Pick<DepartureDefinition, 'sections' | 'assignment' | 'assignMinutesBefore'>;
  readonly prices: Prices;
  readonly demand: readonly TableDemand[];
  readonly policy?: MethodChoice;
}

/** A trip on one day, and the id of its departure. */
export interface Run {
  readonly id: string;
  readonly date: string;
  readonly trip: Trip;
}

const DEPARTURE_NAMESPACE = '5d3c1f0e-7a44-4b7e-9c55-2f6e8a1b90d7';

/** A train may leave long after the end of the day that it is listed under. */
const LATE_DAYS = 3;

/** The days, as sold, that may have a train still to leave and that are within the sales horizon. */
export function daysDue({ timetable, days, shiftDays, daysAhead = Infinity }: Schedule, now: number): DayRange {
  const today = dayNumber(DateTime.fromMillis(now, { zone: timetable.timeZone }).toISODate()!);
  return {
    first: Math.max(days.first + shiftDays, today - LATE_DAYS),
    last: Math.min(days.last + shiftDays, today + daysAhead),
  };
}

/**
 * A departure's id comes from its agency, train number and date. It does not depend on the feed's own ids or on the
 * schedule, so neither a new edition of a feed nor an overlapping import can put one train on sale twice.
 */
export function runsOf({ timetable, shiftDays }: Schedule, day: number): Run[] {
  const date = dateOfDay(day);
  const running = timetable.services.map((service) => runsOn(service, day - shiftDays));
  return timetable.trips
    .filter(({ service }) => running[service])
    .map((trip) => {
      const name = JSON.stringify([timetable.routes[trip.route].agencyName, trip.code, date]);
      return { id: uuid(name, DEPARTURE_NAMESPACE), date, trip };
    });
}
