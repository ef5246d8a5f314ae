import type { Sql } from './database.js';

/** Writes many rows in one statement. */
export type RowWriter<Row> = (sql: Sql, rows: readonly Row[]) => Promise<void>;

/**
 * A prepared statement that takes its rows as one JSON array, `$1`. Property names are column names, and times are
 * ISO strings.
 */
export function rowStatement<Row>(name: string, text: string): RowWriter<Row> {
  return async (sql, rows) => {
    if (rows.length > 0) await sql.query({ name, text, values: [JSON.stringify(rows)] });
  };
}

/** Inserts whole rows. With `key`, a row that is already there has its `updated` columns overwritten. */
export function insertInto<Row>(
  table: string,
  key?: readonly string[],
  updated: readonly string[] = [],
): RowWriter<Row> {
  const assignments = updated.map((column) => `${column} = excluded.${column}`).join(', ');
  const onConflict = key ? `ON CONFLICT (${key.join(', ')}) DO UPDATE SET ${assignments}` : '';
  return rowStatement(
    `insert ${table}`,
    `INSERT INTO ${table} SELECT * FROM jsonb_populate_recordset(null::${table}, $1) ${onConflict}`,
  );
}
