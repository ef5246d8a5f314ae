import { DateTime } from 'luxon';
import { countUpTo, range } from '#libs/common/arrays';

/** Days are counted from 1970-01-01, and both ends are included. */
export interface DayRange {
  readonly first: number;
  readonly last: number;
}

/** The days on which a trip runs: a weekly pattern, and ascending lists of the days that depart from it. */
export interface Service {
  readonly weekly?: DayRange & { /** From Monday. */ readonly weekdays: readonly boolean[] };
  readonly added: readonly number[];
  readonly removed: readonly number[];
}

const has = (ascending: readonly number[], day: number) => ascending[countUpTo(ascending, day) - 1] === day;

/** Day 0 was a Thursday. */
const weekdayOfDay = (day: number) => ((day % 7) + 10) % 7;

export function runsWeekly({ weekly }: Pick<Service, 'weekly'>, day: number): boolean {
  return weekly !== undefined && day >= weekly.first && day <= weekly.last && weekly.weekdays[weekdayOfDay(day)];
}

export function runsOn(service: Service, day: number): boolean {
  return runsWeekly(service, day) ? !has(service.removed, day) : has(service.added, day);
}

/** Counts by whole weeks, since feeds say "until further notice" with an end in the year 9999. */
export function countDays(service: Service, { first, last }: DayRange): number {
  const within = (days: readonly number[]) => countUpTo(days, last) - countUpTo(days, first - 1);
  const { weekly } = service;
  if (first > last) return 0;
  if (!weekly) return within(service.added);
  const start = Math.max(first, weekly.first);
  const length = Math.max(0, Math.min(last, weekly.last) - start + 1);
  const inWholeWeeks = Math.floor(length / 7) * weekly.weekdays.filter(Boolean).length;
  const inTheRest = range(start, start + (length % 7)).filter((day) => runsWeekly(service, day)).length;
  return inWholeWeeks + inTheRest + within(service.added) - within(service.removed);
}

/** The first and last days on which it runs within `days`, if it runs at all. */
export function spanOf(service: Service, days: DayRange): DayRange | undefined {
  if (countDays(service, days) === 0) return undefined;
  const { weekly, added } = service;
  let first = Math.max(days.first, Math.min(weekly?.first ?? Infinity, added[0] ?? Infinity));
  let last = Math.min(days.last, Math.max(weekly?.last ?? -Infinity, added.at(-1) ?? -Infinity));
  while (!runsOn(service, first)) first++;
  while (!runsOn(service, last)) last--;
  return { first, last };
}

export function shareADay(one: Service, other: Service): boolean {
  if (one.added.some((day) => runsOn(other, day)) || other.added.some((day) => runsOn(one, day))) return true;
  if (!one.weekly || !other.weekly) return false;
  const first = Math.max(one.weekly.first, other.weekly.first);
  // Each removed day can hide a shared weekday for one week only.
  const enough = first + 7 * (1 + one.removed.length + other.removed.length);
  const last = Math.min(one.weekly.last, other.weekly.last, enough);
  return range(first, last + 1).some((day) => runsOn(one, day) && runsOn(other, day));
}

/** The instant from which a service day's times count: noon minus twelve hours, which is not always midnight. */
export function serviceDayStart(date: string, timeZone: string): number {
  return DateTime.fromISO(`${date}T12:00`, { zone: timeZone }).minus({ hours: 12 }).toMillis();
}
