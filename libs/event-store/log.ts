import { isoTime } from '#libs/common/clock';
import type { Sql, Statement } from './database.js';
import { rowStatement } from './rows.js';
import type { DomainEvent, Logged, Recorded } from './stream.js';
import { currentVersion, upcast, UPCASTERS } from './upcasters.js';

/** Notified after every commit that adds events. */
export const LOG_SIGNAL = 'berth_log';

export const LOG_PAGE = 2000;

interface LogRow extends Omit<Logged, 'event' | 'at'> {
  readonly type: string;
  readonly type_version: number;
  readonly data: object;
  readonly at: Date;
}

// Positions come from one row, not a sequence. Its lock is held until commit, so events become visible in the order
// of their positions and a rollback leaves no hole: a reader can neither skip a late commit nor wait for a lost one.
const insertEvents = rowStatement(
  'append events',
  {
    followed_by: 'int',
    stream: 'text',
    version: 'int',
    type: 'text',
    type_version: 'int',
    data: 'json',
    actor: 'text',
    channel: 'text',
    at: 'timestamptz',
  },
  (batch) => `
    WITH head AS (UPDATE log_head SET position = position + cardinality($1::text[])
                  RETURNING position, pg_notify('${LOG_SIGNAL}', ''))
    INSERT INTO log_event
    SELECT position - followed_by, stream, version, type, type_version, data, actor, channel, at FROM ${batch}, head`,
);

/** These go last in a transaction: other writers wait from here until the commit. */
export function appendEvents(events: readonly Recorded[]): Statement[] {
  const rows = events.map(({ event: { type, ...data }, stream, version, actor, channel, at }, index) => {
    const followed_by = events.length - 1 - index;
    const type_version = currentVersion(UPCASTERS, type);
    return { followed_by, stream, version, type, type_version, data, actor, channel, at: isoTime(at) };
  });
  return insertEvents(rows);
}

/** Locks streams until the transaction ends. All writers lock in one order, so none can deadlock. */
export function lockStreams(streams: Iterable<string>): Statement {
  return {
    name: 'lock streams',
    text: `SELECT count(pg_advisory_xact_lock(key))
           FROM (SELECT hashtextextended(stream, 0) FROM json_array_elements_text($1) stream ORDER BY 1) sorted (key)`,
    values: [JSON.stringify([...streams])],
  };
}

/** The next events of several streams, up to a page of each, all as of one moment. */
export async function readAfter(sql: Sql, cursors: readonly { stream: string; version: number }[]): Promise<Logged[]> {
  const { rows } = await sql.query<LogRow>({
    name: 'read streams',
    text: `SELECT e.* FROM unnest($1::text[], $2::int[]) cursor (stream, version), LATERAL (
             SELECT * FROM log_event WHERE stream = cursor.stream AND version > cursor.version
             ORDER BY version LIMIT ${LOG_PAGE}) e`,
    values: [cursors.map(({ stream }) => stream), cursors.map(({ version }) => version)],
  });
  return rows.map(toLogged);
}

export interface LogFilter {
  readonly streams?: readonly string[];
  readonly types?: readonly string[];
  readonly versions?: readonly number[];
  /** Positions, both exclusive. */
  readonly after?: number;
  readonly before?: number;
  readonly newestFirst?: boolean;
  readonly limit?: number;
}

/** One page of the log. The caller names the event type that its filter guarantees. */
export async function readLog<Event extends DomainEvent>(sql: Sql, filter: LogFilter): Promise<Logged<Event>[]> {
  const {
    streams,
    types,
    versions,
    after = 0,
    before = Number.MAX_SAFE_INTEGER,
    newestFirst,
    limit = LOG_PAGE,
  } = filter;
  const order = `${streams?.length === 1 ? 'version' : 'position'} ${newestFirst ? 'DESC' : 'ASC'}`;
  const { rows } = await sql.query<LogRow>(
    `SELECT * FROM log_event
     WHERE position > $1 AND position < $2 AND ($3::text[] IS NULL OR stream = ANY ($3))
       AND ($4::text[] IS NULL OR type = ANY ($4)) AND ($5::int[] IS NULL OR version = ANY ($5))
     ORDER BY ${order} LIMIT $6`,
    [after, before, streams, types, versions, limit],
  );
  return rows.map(toLogged) as Logged<Event>[];
}

/** A whole stream, a page at a time. */
export async function* readStream<Event extends DomainEvent>(
  sql: Sql,
  stream: string,
): AsyncGenerator<Logged<Event>[]> {
  for (let version = 0, full = true; full; version += LOG_PAGE) {
    const page = await readAfter(sql, [{ stream, version }]);
    if (page.length > 0) yield page as Logged<Event>[];
    full = page.length === LOG_PAGE;
  }
}

/** Every event of these streams up to now, in the order of the log. */
export async function readHistory<Event extends DomainEvent>(
  sql: Sql,
  streams: readonly string[],
): Promise<Logged<Event>[]> {
  const head = await logHead(sql);
  const pages: Logged<Event>[][] = [];
  for (const stream of streams) for await (const page of readStream<Event>(sql, stream)) pages.push(page);
  return pages
    .flat()
    .filter(({ position }) => position <= head)
    .sort((a, b) => a.position - b.position);
}

export async function logHead(sql: Sql): Promise<number> {
  const { rows } = await sql.query<{ position: number }>('SELECT position FROM log_head');
  return rows[0].position;
}

function toLogged({ position, stream, version, type, type_version, data, actor, channel, at }: LogRow): Logged {
  const event = { type, ...upcast(UPCASTERS, type, type_version, data) };
  return { position, stream, version, actor, channel, at: at.getTime(), event };
}
