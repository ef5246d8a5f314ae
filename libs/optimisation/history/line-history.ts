import { DateTime } from 'luxon';
import { groupBy, minBy } from '#libs/common/arrays';
import { DAY, isoTime } from '#libs/common/clock';
import type { Sql } from '#libs/event-store/database';
import type { JobContext } from '../queue/job-kind.js';
import { task as recordTask } from './demand-record.task.js';
import type { InventoryLog } from './demand-record.js';
import { readNetworkLog, readPlans, readSearches } from './network-log.js';
import type { PackedHistory, PackedRecord } from './packed-record.js';

/** A departure or show, with what makes others its like. */
export interface Run {
  readonly id: string;
  /** Its line, or without one its code, and its two ends. */
  readonly route: string;
  readonly startsAt: Date;
  readonly endsAt: Date;
  readonly zone: string;
}

const ROUTE = `concat_ws(' ', kind, coalesce(definition->>'line', code), definition#>>'{stops,0,code}', definition#>>'{stops,-1,code}')`;
const SELECT_RUN = `
  SELECT inventory_id AS id, ${ROUTE} AS route, starts_at AS "startsAt", definition->>'timeZone' AS zone,
         coalesce(to_timestamp((definition#>>'{stops,-1,arrivesAt}')::float8 / 1000), starts_at) AS "endsAt"
  FROM inventory`;

/** A year, and enough before it to see a trend. */
const HISTORY = 500 * DAY;
/** Departures of one route that leave further apart in the day than this have different travellers. */
const MOST_MINUTES_APART = 90;

export async function runNamed(sql: Sql, id: string): Promise<Run> {
  const { rows } = await sql.query<Run>(`${SELECT_RUN} WHERE inventory_id = $1`, [id]);
  return rows[0];
}

/** The same for runs that learn from the same history. */
export function seriesOf(run: Run): string {
  return `${run.route} ${minuteOfDay(run)}`;
}

/** Oldest first: for each day of the history, the run on the same route that left nearest to the same time. */
export async function earlierRuns(sql: Sql, like: Run, now: number): Promise<Run[]> {
  const { rows } = await sql.query<Run>(
    `${SELECT_RUN} WHERE starts_at BETWEEN $2 AND $3 AND NOT cancelled AND ${ROUTE} = $1 ORDER BY starts_at, inventory_id`,
    [like.route, isoTime(now - HISTORY), isoTime(now)],
  );
  const minute = minuteOfDay(like);
  const finished = rows.filter(({ endsAt }) => endsAt.getTime() <= now);
  return [...groupBy(finished, (run) => localTime(run).toISODate()).values()]
    .flatMap((ofDay) => minBy(ofDay, (run) => Math.abs(minuteOfDay(run) - minute)) ?? [])
    .filter((run) => Math.abs(minuteOfDay(run) - minute) <= MOST_MINUTES_APART);
}

type Reader = Pick<JobContext, 'database' | 'store' | 'solve'>;

/** What a run can learn from at `now`. `like` names a run of a comparable line. */
export async function historyOf(context: Reader, run: Run, now: number, like?: string): Promise<PackedHistory> {
  const { pool } = context.database;
  const recordsLike = async (model: Run) => finishedRecords(context, await earlierRuns(pool, model, now));
  return {
    own: await recordsLike(run),
    like: like === undefined ? undefined : await recordsLike(await runNamed(pool, like)),
  };
}

/**
 * The records of finished runs. Each is worked out from the log once and then kept, both for speed and because the
 * controls that tell when its fares were closed are not kept for long.
 */
async function finishedRecords(context: Reader, runs: readonly Run[]): Promise<PackedRecord[]> {
  const { pool } = context.database;
  const { rows } = await pool.query<{ inventory_id: string; record: PackedRecord }>(
    'SELECT inventory_id, record FROM demand_record WHERE inventory_id = ANY ($1)',
    [runs.map(({ id }) => id)],
  );
  const kept = new Map(rows.map((row) => [row.inventory_id, row.record]));
  for (const { id } of runs.filter((run) => !kept.has(run.id))) {
    const record = await currentRecord(context, id);
    await pool.query('INSERT INTO demand_record VALUES ($1, $2) ON CONFLICT DO NOTHING', [id, record]);
    kept.set(id, record);
  }
  return runs.map(({ id }) => kept.get(id) as PackedRecord);
}

export async function currentRecord({ database: { pool }, store, solve }: Reader, id: string): Promise<PackedRecord> {
  const events = await readNetworkLog(pool, [id]);
  const log: InventoryLog = {
    id,
    events,
    searches: await readSearches(pool, [id], store.clock()),
    plans: await readPlans(pool, events),
  };
  return solve(recordTask, log);
}

function localTime({ startsAt, zone }: Run): DateTime {
  return DateTime.fromJSDate(startsAt, { zone });
}

function minuteOfDay(run: Run): number {
  const { hour, minute } = localTime(run);
  return 60 * hour + minute;
}
