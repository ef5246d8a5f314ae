import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { createClient } from 'graphql-ws';
import pg from 'pg';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import WebSocket from 'ws';
import { range } from '#libs/common/arrays';
import { Client } from './support/client.js';
import { createDatabase } from './support/database.js';
import { runImport, upload } from './support/imports.js';
import { launch } from './support/process.js';
import { textFile } from './support/sample-files.js';

const database = await createDatabase();
afterAll(database.drop);
const env = {
  DATABASE_URL: database.url,
  BERTH_LOG_LEVEL: 'debug',
  BERTH_CUSTOM_POLICIES: 'test/support/crashing-policy.mjs',
  NODE_OPTIONS: '--max-old-space-size=256',
};
const [working, selling] = await Promise.all([
  launch(['serve'], env, afterAll),
  launch(['serve', '--no-worker'], env, afterAll),
]);
const [here, there] = [new Client(working.url), new Client(selling.url)];
const THROUGH_DEMAND = [{ from: 'A', to: 'D', requests: 50 }];

async function connect() {
  const client = new pg.Client(database.url);
  await client.connect();
  onTestFinished(() => client.end());
  return client;
}

/** A booking waits for Postgres, and so do all that come after it, until `resume` is called. */
async function stallABooking(api: Client, departureId: string) {
  const client = await connect();
  await client.query('BEGIN; LOCK booking_item IN EXCLUSIVE MODE');
  const stuck = api.book(departureId, 'A', 'B');
  const blocked = 'SELECT FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY (pg_blocking_pids(pid))';
  await expect.poll(async () => (await client.query(blocked)).rowCount).toBeGreaterThan(0);
  return { stuck, resume: () => client.query('COMMIT') };
}

async function simulateForHours() {
  const uploadId = await upload(here, { name: 'problem.json', bytes: readFileSync('examples/two-legs.json') });
  const input = { uploadId, policies: Array(10).fill({ name: 'ir' }), runs: 100_000, hindsight: true };
  return (await here.mutate('startSimulation', input, 'id')).id;
}

const statusAt = (url: string, path: string) =>
  fetch(url + path).then(
    ({ status }) => status,
    () => 'unreachable',
  );

async function metric({ url, key }: Client, name: string) {
  const text = await (await fetch(`${url}/metrics`, { headers: { authorization: `Bearer ${key}` } })).text();
  return Number(new RegExp(`^${name} (.+)`, 'm').exec(text)?.[1]);
}

it('sells in every process under controls that one of them planned', async () => {
  const id = await here.createDeparture();
  expect((await there.book(id, 'A', 'B')).status).toBe('CONFIRMED');
  await here.optimise(id, { name: 'dlp' }, [{ from: 'A', to: 'B', requests: 0 }, ...THROUGH_DEMAND]);
  expect((await there.book(id, 'A', 'B')).code).toBe('FARE_CLOSED');
  await here.mutate('setPolicy', { networkId: id, policy: { name: 'first-come' } }, 'id');
  expect((await there.book(id, 'A', 'B')).status).toBe('CONFIRMED');
});

it('tells a subscriber of sales in another process, until its key is revoked there', async () => {
  const id = await here.createDeparture({ seats: [2000] });
  const { key, secret } = await here.mutate('createApiKey', { name: 'watcher' }, 'key { id } secret');
  const socket = createClient({
    url: `${selling.url.replace('http', 'ws')}/graphql`,
    webSocketImpl: WebSocket,
    connectionParams: { authorization: `Bearer ${secret}` },
  });
  onTestFinished(() => socket.dispose());
  let latest;
  const note = (message) => (latest = message);
  const query = `subscription { departureChanged(id: "${id}") { id } }`;
  socket.subscribe({ query }, { next: note, error: note, complete() {} });
  const afterASale = async () => (await here.book(id, 'A', 'B')) && latest;
  await expect.poll(afterASale).toEqual({ data: { departureChanged: { id } } });

  const status = async () => (await new Client(selling.url, secret).send('{ viewer { role } }')).status;
  expect(await status()).toBe(200);
  await here.run(`mutation { revokeApiKey(apiKeyId: "${key.id}") { id } }`);
  await expect.poll(status).toBe(401);
  await expect.poll(afterASale).toMatchObject({ errors: [{ extensions: { code: 'UNAUTHENTICATED' } }] });
});

it('plans for live sales while simulations take all the threads that they may', async () => {
  const ids = [];
  for (const _ of range(0, Math.max(3, availableParallelism()))) ids.push(await simulateForHours());
  const statuses = async () => (await here.run('{ jobs(kind: "simulate") { nodes { status } } }')).nodes;
  const saturated = [...ids.slice(1).map(() => ({ status: 'RUNNING' })), { status: 'WAITING' }];
  await expect.poll(statuses).toEqual(saturated);

  expect((await there.optimise(await there.createDeparture(), { name: 'dlp' }, THROUGH_DEMAND)).version).toBe(1);
  expect(await statuses()).toEqual(saturated);
  for (const id of ids.toReversed()) await there.run(`mutation { cancelJob(jobId: "${id}") { id } }`);
  await expect.poll(statuses).toEqual(ids.slice(1).map(() => ({ status: 'CANCELLED' })));
});

it('sells under the last controls while its solver threads die, and plans again afterwards', async () => {
  const networkId = await here.createDeparture({ seats: [10] });
  await here.book(networkId, 'A', 'B');
  await here.optimise(networkId, { name: 'dlp' }, [{ from: 'A', to: 'B', requests: 0 }, ...THROUGH_DEMAND]);
  for (const [greedy, death] of ['exited with code', 'memory limit'].entries()) {
    await here.mutate('setPolicy', { networkId, policy: { name: 'custom-crashing', options: { greedy } } }, 'id');
    await expect.poll(working.log).toContain(death);
    const sales = [await here.book(networkId, 'A', 'B'), await here.book(networkId, 'A', 'D')];
    expect(sales).toMatchObject([{ code: 'FARE_CLOSED' }, { status: 'CONFIRMED' }]);
  }
  expect((await here.optimise(networkId, { name: 'dlp' })).version).toBeGreaterThan(1);
  // The plans that failed are tried again, and would be commands in the tests that count them.
  const retries = async () => (await here.run(`{ jobs(subjectId: "${networkId}") { nodes { status runAt } } }`)).nodes;
  const pending = ({ status, runAt }) =>
    status !== 'COMPLETED' && status !== 'FAILED' && Date.parse(runAt) < Date.now() + 60_000;
  await expect.poll(async () => (await retries()).filter(pending)).toEqual([]);
});

it('logs its faults as JSON, without the names that were in the request or the file', async () => {
  const contact = { name: 'Zebedee Quixote', email: 'quixote@example.com', phone: '+44 20 7946 0999' };
  const id = await here.createDeparture();
  await here.book(id, 'A', 'B', 1, { contact });
  const client = await connect();
  // Postgres quotes the whole row that breaks a constraint, and the value that is not of a type.
  for (const check of ['false', 'names::int > 0']) {
    await client.query(`ALTER TABLE booking_contact ADD CONSTRAINT broken CHECK (${check}) NOT VALID`);
    await expect(here.book(id, 'A', 'B', 1, { contact })).rejects.toMatchObject({ code: 'INTERNAL' });
    await client.query('ALTER TABLE booking_contact DROP CONSTRAINT broken');
  }
  const file = await upload(here, textFile(Object.values(contact).join()));
  await expect(runImport(here, 'importVenue', { code: 'HALL', seats: { file } })).rejects.toThrow('Quixote');

  const messages = () =>
    working
      .log()
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).msg);
  await expect.poll(messages).toEqual(expect.arrayContaining(['A request failed', 'A job failed']));
  expect(working.log()).not.toMatch(new RegExp(`quixote|7946 0999|${here.key}`, 'i'));
});

it('refuses what it cannot queue while the queue is still stuck, and takes the same request later', async () => {
  const id = await there.createDeparture();
  await there.book(id, 'A', 'B');
  const { stuck, resume } = await stallABooking(there, id);
  const hundred = `{ ${range(0, 100)
    .map((at) => `n${at}: network(id: "${id}") { id }`)
    .join(' ')} }`;
  const flood = range(0, 100).map(() => there.send(hundred));
  await expect.poll(() => metric(there, 'berth_commands_waiting')).toBe(10_000);

  const request = () => there.book(id, 'A', 'B', 1, { idempotencyKey: 'patient' });
  await expect(request()).rejects.toMatchObject({ code: 'UNAVAILABLE', message: expect.stringContaining('Try again') });
  await resume();
  await Promise.all([stuck, ...flood]);
  expect((await request()).status).toBe('CONFIRMED');
  expect((await there.free(id))[0]).toBe(1);
});

it('is alive but not ready while the database turns it away, and then sells again', async () => {
  const id = await there.createDeparture();
  const health = () => Promise.all(['live', 'ready'].map((check) => statusAt(selling.url, `/health/${check}`)));
  await database.allowConnections(false);
  try {
    await expect.poll(health).toEqual([200, 503]);
    expect(await metric(there, 'berth_database_up')).toBe(0);
    await expect(there.book(id, 'A', 'B')).rejects.toMatchObject({ code: 'UNAVAILABLE' });
  } finally {
    await database.allowConnections(true);
  }
  await expect.poll(health).toEqual([200, 200]);
  expect((await there.book(id, 'A', 'B')).status).toBe('CONFIRMED');
});

it('answers the requests in hand when it is told to stop, takes no more, and hands its job back', async () => {
  const jobId = await simulateForHours();
  const job = async () => (await there.run(`{ job(id: "${jobId}") { status } }`)).status;
  await expect.poll(job).toBe('RUNNING');
  const id = await here.createDeparture({ seats: [100] });
  await here.book(id, 'A', 'B');
  const { stuck, resume } = await stallABooking(here, id);
  const inHand = [stuck, ...range(0, 20).map(() => here.book(id, 'A', 'B'))];
  await expect.poll(() => metric(here, 'berth_commands_waiting')).toBe(20);

  const stopped = working.stop('SIGTERM');
  await expect.poll(() => statusAt(working.url, '/health/ready')).not.toBe(200);
  await resume();
  for (const booking of await Promise.all(inHand)) expect((await there.booking(booking.id)).status).toBe('CONFIRMED');
  expect([await stopped, (await there.free(id))[0], await job()]).toEqual([0, 78, 'SCHEDULED']);
});
