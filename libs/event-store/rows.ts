import pg from 'pg';
import type { Sql, Statement } from './database.js';

/** The statements that write these rows: none if there are none. */
export type RowWriter<Row> = (rows: readonly Row[]) => Statement[];

/** The Postgres type of each property of a row. No value may be null, and times are ISO strings. */
export type Columns<Row> = { readonly [Column in keyof Row]: string };

/**
 * A prepared statement over many rows. `text` is given a table expression for them, whose alias is `batch`. They travel
 * as one array for each column, so that a JSON document is neither escaped nor parsed as part of a larger one.
 */
export function rowStatement<Row>(
  name: string,
  columns: Columns<Row>,
  text: (batch: string) => string,
): RowWriter<Row> {
  const typed = Object.entries<string>(columns);
  const casts = typed.map(([column, type]) => `${column}::${type}`);
  const arrays = typed.map((_, index) => `$${index + 1}::text[]`);
  const statement = text(
    `(SELECT ${casts.join()} FROM unnest(${arrays.join()}) cell (${Object.keys(columns).join()})) batch`,
  );
  const encoders = typed.map(([column, type]) => {
    const encode = type.startsWith('json') ? JSON.stringify : type.endsWith('[]') ? plainArray : String;
    return (row: Row) => encode(row[column as keyof Row] as never);
  });
  return (rows) =>
    rows.length > 0 ? [{ name, text: statement, values: encoders.map((encode) => textArray(rows.map(encode))) }] : [];
}

/** With `key`, a row that is already there is overwritten. */
export function insertInto<Row>(table: string, columns: Columns<Row>, key?: readonly string[]): RowWriter<Row> {
  const names = Object.keys(columns);
  const assignments = names
    .filter((column) => !key?.includes(column))
    .map((column) => `${column} = excluded.${column}`);
  const onConflict = key ? `ON CONFLICT (${key.join()}) DO UPDATE SET ${assignments.join()}` : '';
  return rowStatement(
    `${key ? 'save' : 'insert'} ${table}`,
    columns,
    (batch) => `INSERT INTO ${table} (${names.join()}) SELECT * FROM ${batch} ${onConflict}`,
  );
}

/** On one connection, they run in order and take a single round trip. */
export async function runAll(sql: Sql, statements: readonly Statement[]): Promise<void> {
  await Promise.all(statements.map((statement) => sql.query(statement)));
}

/** Of numbers or ids, which need no quoting. */
function plainArray(elements: readonly (number | string)[]): string {
  return `{${elements.join()}}`;
}

/** Postgres's binary form of a text[]: dimensions, null flag, element type, length, lower bound, then each element. */
function textArray(texts: readonly string[]): Buffer {
  const header = [1, 0, pg.types.builtins.TEXT, texts.length, 1];
  // No UTF-16 code unit takes more than three bytes of UTF-8.
  const buffer = Buffer.allocUnsafe(texts.reduce((most, text) => most + 4 + 3 * text.length, 4 * header.length));
  let end = 0;
  for (const word of header) end = buffer.writeInt32BE(word, end);
  for (const text of texts) {
    const length = buffer.write(text, end + 4);
    end = buffer.writeInt32BE(length, end) + length;
  }
  return buffer.subarray(0, end);
}
