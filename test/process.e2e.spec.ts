import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { afterAll, expect, it } from 'vitest';
import { berth, berthJson } from './support/berth-cli.js';
import { Client } from './support/client.js';
import { createDatabase } from './support/database.js';
import { launch } from './support/process.js';

const directory = mkdtempSync(join(tmpdir(), 'berth-process-'));
const embedded = { BERTH_DATA_DIR: directory, DATABASE_URL: '' };
const pidFile = join(directory, 'postgres/cluster/postmaster.pid');
afterAll(() => {
  for (const path of [realpathSync(join(directory, 'postgres')), directory])
    rmSync(path, { recursive: true, force: true });
});

it('keeps every acknowledged booking through kill -9, of itself and of its Postgres', async () => {
  let server = await launch(['serve'], embedded);
  expect(server).toMatchObject({ username: 'admin', password: expect.any(String) });
  const id = await new Client(server.url).createDeparture({ seats: [5000] });
  const acknowledged = new Map();

  for (const withPostgres of [false, true]) {
    const api = new Client(server.url);
    const target = acknowledged.size + 150;
    const clients = Array.from({ length: 16 }, async () => {
      for (;;) {
        const booking = await api.book(id, 'A', 'C');
        acknowledged.set(booking.id, booking.journeys[0].seats);
      }
    });
    const ended = Promise.allSettled(clients);
    await expect.poll(() => acknowledged.size).toBeGreaterThan(target);
    if (withPostgres) process.kill(parseInt(readFileSync(pidFile, 'utf8')), 'SIGKILL');
    await server.stop('SIGKILL');
    await ended;
    server = await launch(['serve'], embedded);
  }

  const api = new Client(server.url);
  expect(server.password).toBeUndefined();
  for (const [booking, seats] of acknowledged) expect((await api.booking(booking)).journeys[0].seats).toEqual(seats);
  expect(await berthJson(['verify'], embedded)).toMatchObject({ ok: true, inventories: 1 });
  expect((await fetch(`${server.url}/health/ready`)).status).toBe(200);
  expect(await server.stop()).toBe(0);
  expect(existsSync(pidFile)).toBe(false);
}, 300_000);

it('finds damage to the projections, refuses to sell a claimed seat, and is mended by a rebuild', async () => {
  const { url, drop } = await createDatabase();
  const env = { DATABASE_URL: url };
  const server = await launch(['serve', '--no-worker'], env);
  const api = new Client(server.url);
  const id = await api.createDeparture({ seats: [2] });
  const booking = await api.book(id, 'A', 'B');

  const client = new pg.Client(url);
  await client.connect();
  await client.query(
    `DELETE FROM booking_item; UPDATE segment_load SET section_loads = '{2}'; INSERT INTO place_claim VALUES ('${id}', 1, 0, 'intruder')`,
  );
  await client.end();
  await expect(api.book(id, 'A', 'B')).rejects.toMatchObject({ code: 'INTERNAL' });
  const { status, stdout } = await berth(['verify', '--json'], env);
  expect([
    status,
    JSON.parse(stdout).differences.map(({ table, missing, unexpected }) => [table, missing, unexpected]),
  ]).toEqual([
    1,
    [
      ['segment_load', 1, 1],
      ['place_claim', 0, 1],
      ['booking_item', 1, 0],
    ],
  ]);

  expect(await berthJson(['rebuild'], env)).toEqual({ inventories: 1, events: 2 });
  expect([(await api.booking(booking.id)).reference, await api.free(id)]).toEqual([booking.reference, [1, 2, 2]]);
  expect((await api.book(id, 'A', 'B')).status).toBe('CONFIRMED');
  await server.stop();
  const demo = await launch(['demo'], env);
  expect([demo.password, await new Client(demo.url).run('{ departures { nodes { id } } }')]).toEqual([
    undefined,
    { nodes: [{ id }] },
  ]);
  await demo.stop();
  await drop();
}, 300_000);

it('names a setting that is wrong', async () => {
  expect(await berth(['verify'], { PORT: 'eighty' })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: PORT: /),
  });
  expect(await berth(['verify'], { DATABASE_URL: '', BERTH_DATA_DIR: 'package.json/data' })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^error: BERTH_DATA_DIR: .*ENOTDIR/),
  });
});
