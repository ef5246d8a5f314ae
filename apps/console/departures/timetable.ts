import { DateTime } from 'luxon';
import { ApiError } from '../api/client';
import type { StopInput } from '../generated/graphql';
import { fromLocal } from '../ui/local-time';

export interface StopRow {
  readonly name: string;
  /** Such as 09:30. */
  readonly time: string;
}

/** Beyond this, a timetable import is the better tool. */
const MOST_DAYS = 120;

/** The days from `first` to `last`, both included, that fall on one of the weekdays (1 is Monday). */
export function runningDays(first: string, last: string, weekdays: readonly string[]): string[] {
  if (!last) return [first];
  const start = DateTime.fromISO(first, { zone: 'UTC' });
  const count = DateTime.fromISO(last, { zone: 'UTC' }).diff(start, 'days').days + 1;
  if (!(count >= 1 && count <= MOST_DAYS))
    throw new ApiError('BAD_USER_INPUT', `must be within ${MOST_DAYS} days after the first day`, 'lastDay');
  const days = Array.from({ length: count }, (_, days) => start.plus({ days })).filter(({ weekday }) =>
    weekdays.includes(`${weekday}`),
  );
  if (days.length === 0)
    throw new ApiError('BAD_USER_INPUT', 'none of them falls between the first and the last day', 'weekdays');
  return days.map((day) => day.toFormat('yyyy-MM-dd'));
}

/** A time that is earlier than the one before it is on the next day. */
export function stopsOn(firstDay: string, stops: readonly StopRow[], zone: string): StopInput[] {
  let day = DateTime.fromISO(firstDay, { zone: 'UTC' });
  return stops.map(({ name, time }, at) => {
    if (at > 0 && time < stops[at - 1].time) day = day.plus({ days: 1 });
    return { code: name.trim(), time: fromLocal(`${day.toISODate()}T${time}`, `stops[${at}].time`, zone) };
  });
}
