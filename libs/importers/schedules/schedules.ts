import { dateOfDay, dayNumber } from '#libs/common/calendar';
import { text } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import type { Sql } from '#libs/event-store/database';
import { quote } from '../tables/sheet.js';
import type { Schedule } from './schedule.js';

export interface ScheduleSummary {
  readonly name: string;
  readonly trips: number;
  readonly firstDate: string;
  readonly lastDate: string;
  readonly daysAhead: number | null;
  /** The last day whose trains have been put on sale. */
  readonly openedThrough: string;
}

export interface StoredSchedule {
  readonly schedule: Schedule;
  readonly revision: number;
  readonly openedThrough: number;
}

/** The schedules in force. Their departures live in the log, and outlast them. */
export class Schedules {
  constructor(private readonly sql: Sql) {}

  async list(): Promise<ScheduleSummary[]> {
    const { rows } = await this.sql.query<ScheduleSummary>(
      `SELECT name, trips, first_date AS "firstDate", last_date AS "lastDate", days_ahead AS "daysAhead",
              opened_through AS "openedThrough" FROM schedule ORDER BY name`,
    );
    return rows;
  }

  async find(name: string): Promise<StoredSchedule | undefined> {
    const { rows } = await this.sql.query<{ schedule: Schedule; revision: number; opened_through: string }>(
      'SELECT content AS schedule, revision, opened_through FROM schedule WHERE name = $1',
      [name],
    );
    return rows.map(({ opened_through, ...row }) => ({ ...row, openedThrough: dayNumber(opened_through) }))[0];
  }

  /** The name may be left out where there is just one. */
  async named(name: string | undefined): Promise<StoredSchedule> {
    const names = (await this.list()).map((each) => each.name);
    const wanted = name ?? (names.length === 1 ? names[0] : undefined);
    const found = wanted === undefined ? undefined : await this.find(wanted);
    if (found) return found;
    const reason = names.length
      ? `must be one of ${names.map(quote).join(', ')}`
      : 'there is none; import a timetable, or name the departures';
    throw new InputError('schedule', reason);
  }

  /** Takes the place of any schedule of that name, and returns its revision. */
  async save(schedule: Schedule, openedThrough: number): Promise<number> {
    const { name, timetable, days, shiftDays, daysAhead } = schedule;
    const dates = [days.first + shiftDays, days.last + shiftDays, openedThrough].map(dateOfDay);
    const { rows } = await this.sql.query<{ revision: number }>(
      `INSERT INTO schedule (name, trips, days_ahead, first_date, last_date, opened_through, content)
       VALUES ($1, $2, $3, $4, $5, $6, $7)
       ON CONFLICT (name) DO UPDATE SET trips = $2, days_ahead = $3, first_date = $4, last_date = $5, opened_through = $6,
                                        content = $7, revision = DEFAULT
       RETURNING revision`,
      [name, timetable.trips.length, daysAhead, ...dates, JSON.stringify(schedule)],
    );
    return rows[0].revision;
  }

  /** For new fares or demand, which refer to the stations of the revision that they were read against. */
  async amend(
    { schedule, revision }: StoredSchedule,
    changes: Partial<Pick<Schedule, 'prices' | 'demand'>>,
  ): Promise<void> {
    const { rowCount } = await this.sql.query(
      'UPDATE schedule SET content = $3, revision = DEFAULT WHERE name = $1 AND revision = $2',
      [schedule.name, revision, JSON.stringify({ ...schedule, ...changes })],
    );
    if (!rowCount) throw new InputError('schedule', 'was changed by another import meanwhile; repeat this one');
  }

  /** False if the schedule has been changed or removed since that revision. */
  async markOpened(revision: number, day: number): Promise<boolean> {
    const { rowCount } = await this.sql.query(
      'UPDATE schedule SET opened_through = greatest(opened_through, $2) WHERE revision = $1',
      [revision, dateOfDay(day)],
    );
    return rowCount === 1;
  }

  /** No more of its trains are put on sale. True if there was one. */
  async remove(name: unknown): Promise<boolean> {
    const { rowCount } = await this.sql.query('DELETE FROM schedule WHERE name = $1', [
      parseInput(text(), name, 'name'),
    ]);
    return rowCount === 1;
  }
}
