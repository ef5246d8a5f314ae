import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, it } from 'vitest';
import { startWorker } from '#apps/worker/worker';
import { berthJson } from '../support/berth-cli.js';
import { createDatabase } from '../support/database.js';
import { startBerth } from '../support/server.js';
import { ask, stopClock } from './probes.js';
import { readReleases } from './releases.js';
import { eventTypes, kindsOfControls } from './source-scan.js';

const directory = mkdtempSync(join(tmpdir(), 'berth-releases-'));
afterAll(() => rmSync(directory, { recursive: true }));

const stores = [];
for (const { version, archive, record } of readReleases()) {
  const file = join(directory, `${version}.gz`);
  writeFileSync(file, gzipSync(archive));
  const database = await createDatabase();
  afterAll(database.drop);
  const restored = await berthJson(['restore', file], { DATABASE_URL: database.url });
  const berth = await startBerth({ worker: false, databaseUrl: database.url });
  stores.push({ version, record, restored, ...berth });
}

describe('the frozen stores, between them,', async () => {
  const found = async (query: string) => {
    const rows = (await Promise.all(stores.map(({ sql }) => sql(query)))).flat();
    return [...new Set(rows.map(({ name }) => name))].sort((a, b) => (a < b ? -1 : 1));
  };

  // On a failure here, add the new thing to sample-store and freeze the next release: see docs/compatibility.md.
  it('hold every type of event', async () => {
    expect(await found('SELECT DISTINCT type AS name FROM log_event')).toEqual(eventTypes());
  });

  it('have every kind of controls in force', async () => {
    const inForce = `SELECT DISTINCT ON (stream) data#>>'{publication,kind}' AS name FROM log_event
                     WHERE type = 'ControlsPublished' ORDER BY stream, version DESC`;
    expect(await found(inForce)).toEqual(expect.arrayContaining(kindsOfControls()));
    expect(kindsOfControls()).toContain('bid-prices');
  });

  it('have rows in every table', async () => {
    const tables = await found('SELECT tablename AS name FROM pg_tables WHERE schemaname = current_schema()');
    // A restore forgets how far the job queue had got.
    const kept = tables.filter((table) => table !== 'log_checkpoint');
    const filled = kept.map((table) => `SELECT '${table}' AS name WHERE EXISTS (SELECT FROM ${table})`);
    expect(await found(filled.join(' UNION '))).toEqual(kept);
  });
});

describe.each(stores)('the store of $version', ({ record, restored, url, databaseUrl, runtime, sql }) => {
  const verify = () => berthJson(['verify'], { DATABASE_URL: databaseUrl });
  const answersIn = (probes) => probes.map(({ about, answer }) => [about, answer]);
  async function answersTo(probes) {
    const answers = [];
    for (const probe of probes) answers.push([probe.about, await ask(url, probe)]);
    return answers;
  }

  it('is restored whole, with projections that match its log', async () => {
    expect(restored).toMatchObject(record.exported);
    const [{ count }] = await sql('SELECT count(*) FROM inventory');
    expect(await verify()).toMatchObject({ ok: true, inventories: count, differences: [] });
  });

  it('reads as it did', async () => {
    stopClock(record.now);
    expect(await answersTo(record.reads)).toEqual(answersIn(record.reads));
  });

  it('knows its passwords and sessions', async () => {
    stopClock(record.now);
    const headers = { 'x-berth-console': '1', 'content-type': 'application/json' };
    const session = await fetch(`${url}/session`, { headers: { ...headers, cookie: record.cookie } });
    expect(await session.json()).toEqual({ signedIn: true });
    const signIn = await fetch(`${url}/session`, { method: 'POST', headers, body: JSON.stringify(record.user) });
    expect(signIn.status).toBe(204);
  });

  it('answers a repeated request as it did the first time, and writes nothing', async () => {
    stopClock(record.now);
    expect(await answersTo(record.repeats)).toEqual(answersIn(record.repeats));
    expect(await sql('SELECT count(*) FROM log_event')).toEqual([{ count: record.exported.events }]);
  });

  it('sells under its controls, and changes its bookings, as it would have', async () => {
    stopClock(record.now);
    expect(await answersTo(record.sales)).toEqual(answersIn(record.sales));
  });

  it('runs jobs on its policies, forecasts, uploads and schedules, and is still sound', async () => {
    stopClock(record.now);
    await startWorker(runtime);
    expect(await answersTo(record.jobs)).toEqual(answersIn(record.jobs));
    expect(await verify()).toMatchObject({ ok: true });
  });
});
