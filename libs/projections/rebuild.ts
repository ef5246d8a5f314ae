import type { Database, Sql } from '#libs/event-store/database';
import { lockStreams, readStream } from '#libs/event-store/log';
import { runAll } from '#libs/event-store/rows';
import { idOfStream } from '#libs/event-store/stream';
import type { InventoryEvent } from '#libs/sales/state/events';
import { InventoryState, inventoryStream } from '#libs/sales/state/inventory-state';
import { project, PROJECTED_TABLES } from './project.js';

export interface Replayed {
  readonly inventories: number;
  readonly events: number;
}

export interface Difference {
  readonly table: string;
  readonly inventoryId: string;
  /** Rows that the log calls for and the table lacks, and the reverse. A changed row is one of each. */
  readonly missing: number;
  readonly unexpected: number;
}

type Progress = (share: number) => void;

/** Rebuilds the projections into temporary tables and compares, as of one moment. Selling goes on meanwhile. */
export async function verify(
  database: Database,
  progress?: Progress,
): Promise<Replayed & { differences: Difference[] }> {
  const client = database.dedicatedClient();
  await client.connect();
  try {
    const { rows } = await client.query<{ schema: string }>('SELECT quote_ident(current_schema()) AS schema');
    // A temporary table hides the real one of the same name, so the projection's own SQL fills the copies.
    for (const table of PROJECTED_TABLES)
      await client.query(`CREATE TEMPORARY TABLE ${table} (LIKE ${table} INCLUDING ALL)`);
    await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
    const replayed = await forEachInventory(client, (id) => replay(client, id), progress);
    const differences: Difference[] = [];
    for (const table of PROJECTED_TABLES) differences.push(...(await compare(client, table, rows[0].schema)));
    return { ...replayed, differences };
  } finally {
    await client.end();
  }
}

/** Replaces the projections, one inventory at a time. Sales of that inventory wait while it is rebuilt. */
export async function rebuild(database: Database, progress?: Progress): Promise<Replayed> {
  const { pool } = database;
  for (const table of PROJECTED_TABLES) {
    await pool.query(
      `DELETE FROM ${table} WHERE NOT EXISTS (SELECT FROM log_event WHERE stream = 'inventory/' || inventory_id AND version = 1)`,
    );
  }
  await pool.query('DELETE FROM stream_snapshot');
  const rebuildOne = (id: string) =>
    database.transaction(
      async (sql) => {
        for (const table of PROJECTED_TABLES) await sql.query(`DELETE FROM ${table} WHERE inventory_id = $1`, [id]);
        return replay(sql, id);
      },
      lockStreams([inventoryStream(id).name]),
    );
  return forEachInventory(pool, rebuildOne, progress);
}

async function forEachInventory(
  sql: Sql,
  visit: (id: string) => Promise<number>,
  progress?: Progress,
): Promise<Replayed> {
  const { rows } = await sql.query<{ stream: string }>(
    "SELECT stream FROM log_event WHERE type = 'InventoryCreated' ORDER BY position",
  );
  let events = 0;
  for (const [done, { stream }] of rows.entries()) {
    events += await visit(idOfStream(stream));
    progress?.((done + 1) / rows.length);
  }
  return { inventories: rows.length, events };
}

/** The capacity matrix throws on any event that would oversell, so a replay checks the log itself too. */
async function replay(sql: Sql, id: string): Promise<number> {
  const stream = inventoryStream(id);
  const state = new InventoryState(id);
  let count = 0;
  for await (const events of readStream<InventoryEvent>(sql, stream.name)) {
    await runAll(sql, project([{ stream, state, events, effects: events.map((event) => state.apply(event)) }]));
    count += events.length;
  }
  return count;
}

async function compare(sql: Sql, table: string, schema: string): Promise<Difference[]> {
  const { rows } = await sql.query<Difference>(
    `SELECT $1::text AS "table", inventory_id AS "inventoryId",
            count(*) FILTER (WHERE missing) AS missing, count(*) FILTER (WHERE NOT missing) AS unexpected
     FROM (SELECT inventory_id, true AS missing FROM (TABLE pg_temp.${table} EXCEPT TABLE ${schema}.${table}) lacking
           UNION ALL
           SELECT inventory_id, false FROM (TABLE ${schema}.${table} EXCEPT TABLE pg_temp.${table}) extra) differing
     GROUP BY inventory_id ORDER BY inventory_id`,
    [table],
  );
  return rows;
}
