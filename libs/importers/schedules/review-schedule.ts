import { groupBy, sumBy } from '#libs/common/arrays';
import { dateOfDay } from '#libs/common/calendar';
import { DAY } from '#libs/common/clock';
import { classKey } from '../journey-tables/journey-row.js';
import { quote } from '../tables/sheet.js';
import { countDays, type DayRange } from '../timetable/service.js';
import { journeysOf, type Trip } from '../timetable/timetable.js';
import type { Warnings } from '../warnings.js';
import { classesOf, type DepartureMaker, stopCodes } from './departure-maker.js';
import { isStepOf } from './price-list.js';
import type { Schedule } from './schedule.js';

/** How many times the trips run on these days of the timetable. */
export function countRuns({ timetable }: Schedule, trips: readonly Trip[], days: DayRange): number {
  return sumBy(trips, ({ service }) => countDays(timetable.services[service], days));
}

/** Warns of what an operator would not expect of a schedule, and returns the trips that can be sold. */
export function reviewSchedule(maker: DepartureMaker, now: number, warnings: Warnings): Trip[] {
  const { schedule } = maker;
  const { timetable, days, shiftDays } = schedule;
  const trips = timetable.trips.filter((trip) => countRuns(schedule, [trip], days) > 0);
  const today = Math.floor(now / DAY);
  if (days.last + shiftDays < today) {
    const shift = Math.ceil((today + 1 - days.first) / 7) * 7;
    const advice = `--shift-days ${shift} would start them on ${dateOfDay(days.first + shift)}, on the same weekdays`;
    warnings.add('dates', `The trains ran until ${dateOfDay(days.last + shiftDays)}, which is past. ${advice}`);
  }
  if (shiftDays % 7) warnings.add('dates', `A shift of ${shiftDays} days moves the trains to other days of the week`);
  for (const trip of trips) {
    const again = stopCodes(timetable, trip).find(
      (code, at) => code !== timetable.stations[trip.calls[at].station].code,
    );
    if (again)
      warnings.add(
        'loops',
        `Train ${quote(trip.code)} comes back to a station, and that call is sold as ${quote(again)}`,
      );
  }
  reviewFares(maker, trips, warnings);
  return trips.filter((trip) => maker.tariffOf(trip).fares.length > 0);
}

function reviewFares(maker: DepartureMaker, trips: readonly Trip[], warnings: Warnings): void {
  const { timetable, prices, train } = maker.schedule;
  if (!prices.table.length && !prices.zoneFares.length && prices.flat === undefined) {
    return warnings.add(
      'fares',
      'There are no fares, so nothing can be sold. Give a fare table (--fares) or a --flat-fare',
    );
  }
  const coaches = classesOf(train);
  for (const name of new Set(prices.table.flatMap(({ travelClass }) => travelClass ?? []))) {
    if (coaches.some((pool) => classKey(pool) === classKey(name))) continue;
    warnings.add(
      'fares',
      `The fares of class ${quote(name)} are not used: the coaches are ${coaches.map(quote).join(', ')}`,
    );
  }
  for (const carrier of maker.priceList.idleCarriers(trips)) {
    warnings.add('fares', `The fares of carrier ${quote(carrier)} are not used: no agency, route or stop id names it`);
  }
  const sold = [...new Set(trips.flatMap((trip) => maker.tariffOf(trip).families.map(({ code }) => code)))];
  for (const { code } of prices.families.filter((rules) => !sold.some((each) => isStepOf(rules.code, each)))) {
    warnings.add(
      'fares',
      `The rules for ${quote(code)} are not used: the fare families are ${sold.map(quote).join(', ')}`,
    );
  }
  for (const [route, own] of groupBy(trips, (trip) => timetable.routes[trip.route])) {
    const priced = own.map((trip) => new Set(maker.tariffOf(trip).fares.map(({ from, to }) => `${from} ${to}`)).size);
    const unsold = priced.filter((journeys) => journeys === 0).length;
    const partly = own.filter((trip, at) => priced[at] > 0 && priced[at] < [...journeysOf(trip)].length).length;
    const faults = [
      unsold && `${unsold} of ${own.length} trips have no fare, and are not put on sale`,
      partly && `${partly} of ${own.length} trips lack a fare for some journeys, which are not sold`,
    ].filter(Boolean);
    if (faults.length)
      warnings.add('fares', `Route ${quote(route.longName ?? route.shortName ?? route.id)}: ${faults.join('; ')}`);
  }
}
