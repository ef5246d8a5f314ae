import { createReadStream, createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { z } from 'zod';
import { InputError } from '#libs/common/input-error';
import type { Database, Sql } from './database.js';
import { logHead } from './log.js';

/**
 * An archive is gzipped lines of JSON: this header, then each table's rows in the header's order. It holds all of
 * Berth's tables but not the job queue, whose work follows from the log.
 */
const headerSchema = z.object({
  berthArchive: z.literal(1),
  migrations: z.array(z.string()),
  tables: z.array(z.object({ name: z.string(), rows: z.int().min(0) })),
});
type Header = z.output<typeof headerSchema>;

export interface Archived {
  readonly events: number;
  readonly rows: number;
}

type Progress = (share: number) => void;

const ROWS_AT_ONCE = 1000;
const BYTES_AT_ONCE = 8 * 2 ** 20;
/** Their rows can be megabytes each. */
const LARGE_ROWS_AT_ONCE = 4;
const ONE_MOMENT = {
  text: 'SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL idle_in_transaction_session_timeout = 0',
};

/** Writes the whole store as of one moment, while selling goes on. The file appears only once it is complete. */
export async function exportStore(database: Database, file: string, progress?: Progress): Promise<Archived> {
  const partial = `${file}.partial`;
  try {
    const header = await database.transaction(async (sql) => {
      const tables = [];
      for (const name of await tableNames(sql)) {
        tables.push({ name, rows: (await sql.query<{ count: number }>(`SELECT count(*) FROM ${name}`)).rows[0].count });
      }
      const made: Header = { berthArchive: 1, migrations: await migrationNames(sql), tables };
      await pipeline(
        linesOf(sql, made, progress),
        createGzip({ level: 3 }),
        createWriteStream(partial, { mode: 0o600, flush: true }),
      );
      return made;
    }, ONE_MOMENT);
    await rename(partial, file);
    return summary(header);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw asFileFault(error, file);
  }
}

/**
 * Loads an archive into a database that has no events, all or nothing. One from an earlier release is loaded into
 * that release's tables and then migrated.
 */
export async function restoreStore(database: Database, file: string, progress?: Progress): Promise<Archived> {
  const { pool, orm } = database;
  if ((await logHead(pool)) > 0)
    throw new InputError('', 'This database already has events. Restore into an empty one.');
  const unpacked = new PassThrough();
  // A fault in reading destroys `unpacked`, and so comes out of the lines.
  pipeline(createReadStream(file), createGunzip(), unpacked).catch(() => undefined);
  const lines = createInterface({ input: unpacked })[Symbol.asyncIterator]();
  try {
    const header = readHeader((await lines.next()).value, file);
    const known = await migrationNames(pool);
    if (header.migrations.some((name, step) => name !== known[step]))
      throw new InputError(file, 'is from a later release of Berth');
    for (let undo = known.length; undo > header.migrations.length; undo--) await orm.undoLastMigration();
    await database.transaction((sql) => load(sql, header, lines, file, progress));
    return summary(header);
  } catch (error) {
    throw asFileFault(error, file);
  } finally {
    unpacked.destroy();
    await orm.runMigrations({ transaction: 'all' });
  }
}

async function* linesOf(sql: Sql, header: Header, progress?: Progress): AsyncGenerator<string> {
  yield `${JSON.stringify(header)}\n`;
  let done = 0;
  for (const { name } of header.tables) {
    await sql.query(`DECLARE archive NO SCROLL CURSOR FOR SELECT to_jsonb(stored)::text AS line FROM ${name} stored`);
    for (let count = LARGE_ROWS_AT_ONCE; ;) {
      const { rows } = await sql.query<{ line: string }>(`FETCH ${count} FROM archive`);
      if (rows.length === 0) break;
      const chunk = rows.map(({ line }) => `${line}\n`).join('');
      yield chunk;
      progress?.((done += rows.length) / summary(header).rows);
      count = Math.max(1, Math.min(2 * count, ROWS_AT_ONCE, Math.floor((rows.length * BYTES_AT_ONCE) / chunk.length)));
    }
    await sql.query('CLOSE archive');
  }
}

async function load(
  sql: Sql,
  header: Header,
  lines: AsyncIterator<string>,
  file: string,
  progress?: Progress,
): Promise<void> {
  const names = await tableNames(sql);
  if (
    names.toSorted().join() !==
    header.tables
      .map(({ name }) => name)
      .sort()
      .join()
  ) {
    throw new InputError(file, 'has other tables than its release has');
  }
  for (const name of names.toReversed()) if (name !== 'log_event') await sql.query(`DELETE FROM ${name}`);
  let done = 0;
  for (const { name, rows } of header.tables) {
    const insert = `INSERT INTO ${name} OVERRIDING SYSTEM VALUE SELECT * FROM json_populate_recordset(null::${name}, $1)`;
    for (let left = rows; left > 0;) {
      const batch = await take(lines, Math.min(left, ROWS_AT_ONCE), file);
      const { rowCount } = await sql.query(insert, [`[${batch.join(',')}]`]);
      if (rowCount !== batch.length) throw new InputError(file, `is damaged (a line of ${name} is not one row)`);
      left -= batch.length;
      progress?.((done += batch.length) / summary(header).rows);
    }
  }
  // Reading to the end is what makes gzip check its checksum.
  if (!(await lines.next()).done) throw new InputError(file, 'has more rows than its header says');
  await advanceIdentities(sql);
  // The queue was not archived, so the jobs that the log calls for are worked out again.
  await sql.query("DELETE FROM log_checkpoint WHERE follower = 'jobs'");
}

async function take(lines: AsyncIterator<string>, most: number, file: string): Promise<string[]> {
  const batch: string[] = [];
  for (let bytes = 0; batch.length < most && bytes < BYTES_AT_ONCE;) {
    const line = await lines.next();
    if (line.done) throw new InputError(file, 'ends before its last row');
    batch.push(line.value);
    bytes += line.value.length;
  }
  return batch;
}

async function advanceIdentities(sql: Sql): Promise<void> {
  const { rows } = await sql.query<{ statement: string }>(
    `SELECT format('SELECT setval(pg_get_serial_sequence(%1$L, %2$L), max(%2$I)) FROM %1$I', table_name, column_name) AS statement
     FROM information_schema.columns WHERE table_schema = current_schema() AND is_identity = 'YES'`,
  );
  for (const { statement } of rows) await sql.query(statement);
}

/** Quoted, and in order of creation, which puts each table after those that it refers to. */
async function tableNames(sql: Sql): Promise<string[]> {
  const { rows } = await sql.query<{ name: string }>(
    `SELECT quote_ident(relname) AS name FROM pg_class
     WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace AND relname <> 'migrations'
     ORDER BY EXISTS (SELECT FROM pg_constraint WHERE conrelid = pg_class.oid AND contype = 'f'), oid`,
  );
  return rows.map(({ name }) => name);
}

async function migrationNames(sql: Sql): Promise<string[]> {
  return (await sql.query<{ name: string }>('SELECT name FROM migrations ORDER BY id')).rows.map(({ name }) => name);
}

function readHeader(line: unknown, file: string): Header {
  try {
    return headerSchema.parse(JSON.parse(String(line)));
  } catch {
    throw new InputError(file, 'is not an archive made by "berth export"');
  }
}

function summary({ tables }: Header): Archived {
  const events = tables.find(({ name }) => name === 'log_event')?.rows ?? 0;
  return { events, rows: tables.reduce((total, { rows }) => total + rows, 0) };
}

function asFileFault(error: unknown, file: string): unknown {
  const { code = '', path, message } = error as NodeJS.ErrnoException;
  // Postgres's classes 22 and 23: a value that does not suit its column, and a row that breaks a constraint.
  if (/^(Z_|2[23])/.test(code)) return new InputError(file, `is damaged, or is not an archive (${message})`);
  return path !== undefined || code === 'EISDIR' || code === 'ENOSPC'
    ? new InputError(file, `cannot be used (${code})`)
    : error;
}
