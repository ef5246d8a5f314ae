import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { packagePath } from '#libs/common/package-root';
import { EmbeddedPostgres } from '#libs/event-store/embedded-postgres';
import { Connections } from './connections.js';

export const CLIENTS = 64;
const KEY = 'benchmark';
const HEADERS = { 'content-type': 'application/json', authorization: `Bearer ${KEY}` };

/** An empty embedded Postgres with its default durability, which is removed when `work` ends. */
export async function* withPostgres<T>(work: (databaseUrl: string) => AsyncIterable<T>): AsyncGenerator<T> {
  const directory = mkdtempSync(join(tmpdir(), 'berth-bench-'));
  const postgres = new EmbeddedPostgres(directory);
  try {
    yield* work(await postgres.start());
  } finally {
    await postgres.stop();
    for (const path of [postgres.home, directory]) rmSync(path, { recursive: true, force: true });
  }
}

export async function query<Row extends object>(databaseUrl: string, text: string): Promise<Row[]> {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  try {
    return (await client.query<Row>(text)).rows;
  } finally {
    await client.end();
  }
}

/** `berth serve` in a process of its own, with its worker inside or in another, and keep-alive connections to it. */
export class Server {
  private readonly connections: Connections;

  private constructor(
    private readonly children: readonly ChildProcess[],
    private readonly url: string,
  ) {
    this.connections = new Connections(new URL('/graphql', url), HEADERS, 4 * CLIENTS);
  }

  static async start(databaseUrl: string, { workerApart = false } = {}): Promise<Server> {
    const env = { ...process.env, DATABASE_URL: databaseUrl, PORT: '0', BERTH_ADMIN_KEY: KEY };
    const berth = (...args: string[]) =>
      spawn(process.execPath, [packagePath('dist/apps/cli/main.js'), ...args, '--json'], {
        env,
        stdio: ['ignore', 'pipe', 'inherit'],
      });
    const children = workerApart ? [berth('serve', '--no-worker'), berth('worker')] : [berth('serve')];
    const [welcome] = (await once(children[0].stdout, 'data')) as [Buffer];
    return new Server(children, (JSON.parse(welcome.toString()) as { url: string }).url);
  }

  /** The value of the operation's first field. Throws on any error, so that a failure is never counted as speed. */
  async run<T>(document: string, variables: object = {}): Promise<T> {
    const text = await this.connections.post(JSON.stringify({ query: document, variables }));
    const { data, errors } = JSON.parse(text) as { data: Record<string, T>; errors?: { message: string }[] };
    if (errors) throw new Error(errors[0].message);
    return Object.values(data)[0];
  }

  async metric(name: string): Promise<number> {
    const body = await fetch(new URL('/metrics', this.url), { headers: HEADERS });
    return Number(new RegExp(`^${name} (.+)$`, 'm').exec(await body.text())?.[1]);
  }

  async stop(): Promise<void> {
    this.connections.close();
    await Promise.all(this.children.filter((child) => child.kill()).map((child) => once(child, 'exit')));
  }
}
