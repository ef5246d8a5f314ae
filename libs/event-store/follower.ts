import type { Database, Sql } from './database.js';
import { logHead, readLog } from './log.js';
import type { DomainEvent, Logged } from './stream.js';

/** Sees every event of its types, in order and at least once, however many processes run it. */
export interface Follower<Event extends DomainEvent = DomainEvent> {
  /** Names its checkpoint. A new follower starts at the beginning of the log. */
  readonly name: string;
  readonly types?: readonly string[];
  /** What it writes through `sql` is committed with the checkpoint. Anything else must be safe to repeat. */
  handle(events: readonly Logged<Event>[], sql: Sql): Promise<void>;
}

const PAGE = 500;

/** Hands the follower its next page of events, and says whether more may be waiting. */
export function advance(database: Database, follower: Follower): Promise<boolean> {
  const { name, types } = follower;
  return database.transaction(async (sql) => {
    await sql.query('INSERT INTO log_checkpoint VALUES ($1, 0) ON CONFLICT DO NOTHING', [name]);
    const head = await logHead(sql);
    const { rows } = await sql.query<{ position: number }>(
      'SELECT position FROM log_checkpoint WHERE follower = $1 AND position < $2 FOR UPDATE SKIP LOCKED',
      [name, head],
    );
    if (rows.length === 0) return false;
    const events = await readLog(sql, { types, after: rows[0].position, before: head + 1, limit: PAGE });
    if (events.length > 0) await follower.handle(events, sql);
    const reached = events.length === PAGE ? events[PAGE - 1].position : head;
    await sql.query('UPDATE log_checkpoint SET position = $2 WHERE follower = $1', [name, reached]);
    return reached < head;
  });
}
