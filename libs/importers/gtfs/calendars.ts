import { dayNumber } from '#libs/common/calendar';
import { InputError } from '#libs/common/input-error';
import { date, flag, keyword, text } from '../tables/columns.js';
import { runsWeekly, type Service } from '../timetable/service.js';
import { addOnce, type Feed } from './feed.js';

const WEEKLY_COLUMNS = {
  id: text('service_id'),
  monday: flag('monday'),
  tuesday: flag('tuesday'),
  wednesday: flag('wednesday'),
  thursday: flag('thursday'),
  friday: flag('friday'),
  saturday: flag('saturday'),
  sunday: flag('sunday'),
  start: date('start_date'),
  end: date('end_date'),
};

const EXCEPTION_COLUMNS = {
  id: text('service_id'),
  date: date('date'),
  runs: keyword(
    [
      [true, '1'],
      [false, '2'],
    ],
    'exception_type',
  ),
};

/** Either of the two calendar files is enough. */
export async function readServices(feed: Feed): Promise<Map<string, Service>> {
  const patterns = new Map<string, Service['weekly']>();
  await feed.read('calendar.txt', WEEKLY_COLUMNS, (row) => {
    if (row.end < row.start) throw new InputError('end', `${row.end} is before the start on ${row.start}`);
    const weekdays = [row.monday, row.tuesday, row.wednesday, row.thursday, row.friday, row.saturday, row.sunday];
    addOnce(patterns, 'id', row.id, { weekdays, first: dayNumber(row.start), last: dayNumber(row.end) });
  });
  const exceptions = new Map<string, Map<number, boolean>>();
  await feed.read('calendar_dates.txt', EXCEPTION_COLUMNS, ({ id, date, runs }) => {
    const days = exceptions.get(id) ?? new Map<number, boolean>();
    if (days.get(dayNumber(date)) === !runs)
      throw new InputError('date', `an earlier row says the opposite of ${date}`);
    exceptions.set(id, days.set(dayNumber(date), runs));
  });
  const ids = new Set([...patterns.keys(), ...exceptions.keys()]);
  if (!ids.size) throw new InputError(feed.name, 'has no service days: it needs calendar.txt or calendar_dates.txt');
  return new Map([...ids].map((id) => [id, toService(patterns.get(id), exceptions.get(id))]));
}

function toService(weekly: Service['weekly'], exceptions = new Map<number, boolean>()): Service {
  const days = [...exceptions.keys()].filter((day) => exceptions.get(day) !== runsWeekly({ weekly }, day));
  days.sort((a, b) => a - b);
  return {
    weekly,
    added: days.filter((day) => exceptions.get(day)),
    removed: days.filter((day) => !exceptions.get(day)),
  };
}
