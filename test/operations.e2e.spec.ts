import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { startWorker } from '#apps/worker/worker';
import { exportStore, restoreStore } from '#libs/event-store/archive';
import { Threads } from '#libs/optimisation/threads/threads';
import { verify } from '#libs/projections/rebuild';
import { Client } from './support/client.js';
import { startBerth } from './support/server.js';

const source = await startBerth();
const target = await startBerth({ worker: false });
const { api } = source;
const directory = mkdtempSync(join(tmpdir(), 'berth-archive-'));
afterAll(() => rmSync(directory, { recursive: true }));

describe('an archive', async () => {
  const id = await api.createDeparture({ assignment: 'DEFERRED' });
  const request = { idempotencyKey: 'kept', contact: { name: 'Line\u2028"break" \\ 東京' } };
  const booking = await api.book(id, 'A', 'C', 2, request);
  const channel = await api.as('CHANNEL');
  const file = join(directory, 'store.gz');

  it('that is cut short, or is none, is refused and leaves nothing behind', async () => {
    await api.optimise(id, { name: 'dlp' }, [{ from: 'A', to: 'D', requests: 50 }]);
    await exportStore(source.services.database, file);
    const bytes = readFileSync(file);
    for (const [name, content] of [
      ['short.gz', bytes.subarray(0, -6)],
      ['half.gz', bytes.subarray(0, bytes.length >> 1)],
      ['text.gz', 'hello'],
      ['missing.gz'],
    ]) {
      if (content) writeFileSync(join(directory, name), content);
      await expect(restoreStore(target.services.database, join(directory, name))).rejects.toMatchObject({
        field: join(directory, name),
      });
      expect(await target.sql('SELECT FROM log_event')).toEqual([]);
    }
  });

  it('restores bookings, names, keys, controls, idempotency and scheduled jobs', async () => {
    const { database } = target.services;
    await restoreStore(database, file);
    expect((await verify(database)).differences).toEqual([]);
    expect(await target.sql('SELECT * FROM log_event ORDER BY position')).toEqual(
      await source.sql('SELECT * FROM log_event ORDER BY position'),
    );
    expect(await target.sql('SELECT * FROM idempotency_record, installation')).toMatchObject([
      { secret: source.services.database.secret, answer: { id: booking.id } },
    ]);
    expect((await target.api.booking(booking.id, 'contact { name }')).contact).toEqual(request.contact);
    expect((await new Client(target.url, channel.key).book(id, 'A', 'B')).code).toBe('FARE_CLOSED');

    await startWorker(target.runtime);
    const scheduled = async () => (await target.api.run('{ jobs(status: SCHEDULED) { nodes { kind } } }')).nodes;
    await expect.poll(scheduled).toEqual(expect.arrayContaining([{ kind: 'final-assignment' }, { kind: 'plan' }]));
    await expect(restoreStore(database, file)).rejects.toThrow('already has events');
  });
});

it('serves metrics to staff keys only', async () => {
  const scrape = ({ key }: Client) => fetch(`${source.url}/metrics`, { headers: { authorization: `Bearer ${key}` } });
  expect((await scrape(await api.as('CHANNEL'))).status).toBe(403);
  const text = await (await scrape(await api.as('READ_ONLY'))).text();
  expect(text).toContain('berth_events_total{type="Booked"} 1\n');
  expect(text).toContain('berth_database_up 1\n');
  expect(text).toMatch(/berth_follower_lag_events\{follower="jobs"\} \d+/);
  expect(text).toMatch(/berth_jobs\{queue="live",state="delayed"\} [1-9]/);
});

it('goes on selling under the last controls while its planner fails, and says so', async () => {
  const id = await api.createDeparture();
  await api.optimise(id, { name: 'dlp' }, [{ from: 'A', to: 'D', requests: 50 }]);
  await source.sql('ALTER TABLE published_plan ADD CONSTRAINT broken CHECK (false) NOT VALID');
  await api.mutate('setForecast', { networkId: id, entries: [] }, 'id');
  const failed = async () => (await api.run(`{ jobs(subjectId: "${id}", status: FAILED) { nodes { id } } }`)).nodes;
  await expect.poll(failed).toHaveLength(1);
  expect([
    (await api.network(id)).status,
    (await api.book(id, 'A', 'B')).code,
    (await api.book(id, 'A', 'D')).status,
  ]).toEqual(['STALE', 'FARE_CLOSED', 'CONFIRMED']);

  await source.sql('ALTER TABLE published_plan DROP CONSTRAINT broken');
  await api.run(`mutation { retryJob(jobId: "${(await failed())[0].id}") { id } }`);
  await expect.poll(async () => (await api.network(id)).status).toBe('CURRENT');
});

it('forgets replaced and unpublished plans, and keeps the one in force however old', async () => {
  const id = await api.createDeparture();
  await api.optimise(id, { name: 'dlp' }, [{ from: 'A', to: 'B', requests: 1 }]);
  await api.optimise(id, { name: 'dlp' }, [{ from: 'A', to: 'D', requests: 50 }]);
  const { plans } = source.services;
  await plans.store(crypto.randomUUID(), id, Date.now() + 1000, { basis: Buffer.of(0), controls: Buffer.of(0) });
  const keptAfter = async (days) => {
    await plans.forgetOld(Date.now() + days * 86_400_000);
    return source.sql('SELECT id, published FROM published_plan WHERE network_id = $1 ORDER BY at', [id]);
  };
  const all = await keptAfter(0);
  expect([all.length >= 3, all.at(-2).published, all.at(-1).published]).toEqual([true, true, false]);
  expect(await keptAfter(89)).toEqual(all.filter(({ published }) => published));
  expect(await keptAfter(91)).toEqual([all.at(-2)]);
});

it('outlives a solver thread that dies, or that will not stop', async () => {
  const threads = new Threads(1);
  const taskFor = (name: string, body: string) => {
    writeFileSync(join(directory, name), `export const task = { run() { ${body} } };`);
    return { file: join(directory, name) };
  };
  await expect(threads.run(taskFor('dies.mjs', 'process.exit(1)'), {})).rejects.toThrow(/exited/);
  await expect(
    threads.run(taskFor('spins.mjs', 'for (;;);'), {}, { signal: AbortSignal.timeout(200) }),
  ).rejects.toThrow(/abort/i);
  expect(await threads.run(taskFor('works.mjs', 'return 7'), {})).toBe(7);
  await threads.close();
});
