import pg from 'pg';
import type { Logger } from 'pino';
import { DataSource, type EntitySchema } from 'typeorm';
import type { PostgresDriver } from 'typeorm/driver/postgres/PostgresDriver.js';
import { packagePath } from '#libs/common/package-root';
import { runAll } from './rows.js';

/** A pool, or one connection inside a transaction. */
export type Sql = Pick<pg.ClientBase, 'query'>;

/** Its values are ready to send, so that nothing but Postgres can refuse it. */
export type Statement = pg.QueryConfig<(string | Buffer)[]>;

const OLDEST_SERVER = 15;
const MIGRATION_LOCK = 1;

const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.INT8, Number);
// By default a date becomes local midnight, which prints as the day before in half the world.
types.setTypeParser(pg.types.builtins.DATE, String);

export class Database {
  private constructor(
    readonly url: string,
    readonly orm: DataSource,
    readonly pool: pg.Pool,
    /** Keys the hashes that must not be guessable from outside, such as random draws. */
    readonly secret: string,
  ) {}

  /** Connects and brings the schema up to date. Any number of processes may do so at once. */
  static async open(url: string, entities: EntitySchema[], logger: Logger): Promise<Database> {
    const orm = await new DataSource({
      type: 'postgres',
      url,
      driver: pg,
      poolSize: 12,
      entities,
      connectTimeoutMS: 10_000,
      migrations: [packagePath('dist/migrations/*.js')],
      poolErrorHandler: (err: unknown) => logger.warn({ err }, 'An idle database connection failed'),
      // A process that freezes must not keep its stream locks for ever.
      extra: { types, pipeline: true, idle_in_transaction_session_timeout: 60_000 },
    }).initialize();
    const pool = (orm.driver as PostgresDriver).master as pg.Pool;
    // A connection that drops while it is checked out fails its query too, and that is where it is handled.
    pool.on('acquire', (client) => client.listeners('error').includes(ignore) || client.on('error', ignore));
    try {
      await migrate(orm, pool);
      const { rows } = await pool.query<{ secret: string }>('SELECT secret FROM installation');
      return new Database(url, orm, pool, rows[0].secret);
    } catch (error) {
      await orm.destroy();
      throw error;
    }
  }

  transaction<T>(work: (sql: Sql) => Promise<T>, ...opening: Statement[]): Promise<T> {
    return this.withClient(async (client) => {
      await runAll(client, [{ text: 'BEGIN' }, ...opening]);
      const result = await work(client);
      await client.query('COMMIT');
      return result;
    });
  }

  /**
   * A transaction of two round trips, however many statements it has. `read` sends its queries at once, behind BEGIN
   * and `opening`, and returns what to write. That is sent without waiting, and COMMIT after it, which rolls back if any of it failed.
   */
  async readThenWrite(opening: Statement, read: (sql: Sql) => Promise<Iterable<Statement>>): Promise<void> {
    await this.withClient(async (client) => {
      // Both are waited for, so that `read` cannot go on using a connection that has been given back.
      const [begun, reading] = await Promise.allSettled(
        inOnePacket(client, () => [runAll(client, [{ text: 'BEGIN' }, opening]), read(client)] as const),
      );
      if (begun.status === 'rejected') throw begun.reason;
      if (reading.status === 'rejected') throw reading.reason;
      const sent: Promise<unknown>[] = [];
      try {
        for (const statement of reading.value) sent.push(client.query(statement));
        sent.push(client.query('COMMIT'));
      } finally {
        await Promise.all(sent);
      }
    });
  }

  /** A connection outside the pool, for work that changes the session. The caller connects and ends it. */
  dedicatedClient(): pg.Client {
    return new pg.Client({ connectionString: this.url, types, pipeline: true, keepAlive: true }).on('error', ignore);
  }

  async close(): Promise<void> {
    await this.orm.destroy();
  }

  private async withClient<T>(transact: (client: pg.PoolClient) => Promise<T>): Promise<T> {
    const client = await this.pool.connect();
    let broken = false;
    try {
      return await transact(client);
    } catch (error) {
      await client.query('ROLLBACK').catch(() => (broken = true));
      throw error;
    } finally {
      client.release(broken);
    }
  }
}

function ignore(): void {}

function inOnePacket<T>({ connection: { stream } }: pg.PoolClient, send: () => T): T {
  stream.cork();
  try {
    return send();
  } finally {
    stream.uncork();
  }
}

async function migrate(orm: DataSource, pool: pg.Pool): Promise<void> {
  const client = await pool.connect();
  try {
    const { rows } = await client.query<{ server_version: string }>('SHOW server_version');
    const version = rows[0].server_version;
    if (parseInt(version) < OLDEST_SERVER)
      throw new Error(`Berth needs Postgres ${OLDEST_SERVER} or later, not ${version}`);
    await client.query('SELECT pg_advisory_lock(0, $1)', [MIGRATION_LOCK]);
    await orm.runMigrations({ transaction: 'all' });
  } finally {
    client.release(true);
  }
}

/** Whether the database was out of reach, as opposed to refusing a statement. */
export function isOutage(error: unknown): boolean {
  // 55000 is a database that is closed to connections, and 25006 a standby that has yet to be promoted.
  if (error instanceof pg.DatabaseError) return /^(08|53|57|25P03|55000|25006)/.test(error.code ?? '');
  if (!(error instanceof Error)) return false;
  if ('driverError' in error) return isOutage(error.driverError);
  const code = 'code' in error ? String(error.code) : '';
  return (
    /^E(CONN|PIPE|TIMEDOUT|HOSTUNREACH)/.test(code) ||
    /connection (terminated|error)|trying to connect/i.test(error.message)
  );
}

export function isUniqueViolation(error: unknown): boolean {
  return error instanceof Error && 'code' in error && error.code === '23505';
}
