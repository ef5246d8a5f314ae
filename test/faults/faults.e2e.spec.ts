import { setTimeout as sleep } from 'node:timers/promises';
import { pino } from 'pino';
import { expect, it, onTestFinished } from 'vitest';
import { sumBy } from '#libs/common/arrays';
import { Random } from '#libs/common/random';
import { Database } from '#libs/event-store/database';
import { Client } from '../support/client.js';
import { audit } from './checker.js';
import { startCluster } from './cluster.js';
import { PARTNER, Workload } from './workload.js';

const COMMANDS = Number(process.env.BERTH_FAULT_COMMANDS ?? 1500);
/** Selling stops after so long, even with commands left, and what was done is checked. */
const MINUTES = Number(process.env.BERTH_FAULT_MINUTES ?? Infinity);
const SEED = Number(process.env.BERTH_FAULT_SEED ?? 1);
/** A restart costs as much as a few thousand commands, so faults thin out in a long run. */
const BETWEEN_FAULTS = Math.min(10_000, COMMANDS / 10);
const JOB_SHARE = Math.max(0.001, 10 / COMMANDS);
const PATIENCE = { timeout: 400_000, interval: 500 };

async function setUp(size) {
  const cluster = await startCluster(size);
  const database = await Database.open(cluster.databaseUrl, [], pino({ level: 'silent' }));
  onTestFinished(() => database.close());
  const sql = async (text: string, values?: unknown[]) => (await database.pool.query(text, values)).rows;
  return { cluster, database, sql, api: () => new Client(cluster.apiUrls()[0]) };
}

/** Inflicts every kind of fault once, and then kinds at random. Returns how many there were of each. */
async function sellThroughFaults(workload: Workload, faults) {
  const [kinds, inflicted, random] = [Object.keys(faults), {}, new Random(SEED)];
  const deadline = Date.now() + MINUTES * 60_000;
  let goOn = true;
  const selling = workload.run(SEED, () => goOn, JOB_SHARE);
  selling.catch(() => (goOn = false));
  for (let count = 0; goOn; count++) {
    const due = workload.commands + BETWEEN_FAULTS;
    const done = () => count >= kinds.length && (workload.commands >= COMMANDS || Date.now() > deadline);
    while (goOn && workload.commands < due && !done()) await sleep(20);
    if (done()) break;
    const kind = kinds[count] ?? kinds[random.below(kinds.length)];
    await faults[kind](random);
    inflicted[kind] = (inflicted[kind] ?? 0) + 1;
    if (count % 10 === 9) console.info(`${workload.commands} commands at ${new Date().toISOString()}`);
  }
  goOn = false;
  await selling;
  return inflicted;
}

it(
  'keeps its promises while processes, Postgres and connections fail',
  async () => {
    const { cluster, database, sql, api } = await setUp({ apis: 2, workers: 2 });
    const workload = await Workload.onNewTrains(cluster.apiUrls);
    workload.partnerKey = (await api().as('CHANNEL', PARTNER)).key;
    const types = ['booking.confirmed', 'booking.cancelled', 'booking.expired'];
    await api().mutate('createWebhook', { url: cluster.webhookUrl, channel: PARTNER, types }, 'secret');
    for (const id of workload.departureIds)
      await api().optimise(id, { name: 'dlp' }, [{ from: 'A', to: 'D', requests: 10 }]);

    const startedAt = Date.now();
    const faults = await sellThroughFaults(workload, cluster.faults);
    const soldAt = Date.now();
    cluster.wire.commitsToCut = 0;
    const { broken, webhooksOwed } = await audit(database, workload);
    const { commands, outcomes, retries, repeats, plans, lateTrains } = workload;
    const counts = {
      commands,
      retries,
      repeats,
      soldOut: sumBy(Object.values(outcomes), ({ SOLD_OUT = 0 }) => SOLD_OUT),
      bookings: workload.bookings.size,
      events: (await sql('SELECT count(*) FROM log_event'))[0].count,
      commitsCut: cluster.wire.commitsCut,
      jobsOwed: plans.length + lateTrains.length,
      webhooksOwed: webhooksOwed.length,
    };
    const seconds = { selling: (soldAt - startedAt) / 1000, checking: (Date.now() - soldAt) / 1000 };
    console.info({ seed: SEED, ...counts, outcomes, faults, seconds, harnessMemory: process.memoryUsage.rss() });
    expect(broken.slice(0, 100)).toEqual([]);
    // A run that met none of these, or was mostly refused, would have shown little.
    expect(Object.entries(counts).filter(([, count]) => count === 0)).toEqual([]);
    expect(sumBy(Object.values(outcomes), ({ accepted }) => accepted)).toBeGreaterThan(commands * 0.7);

    const jobsIn = async (status: string) =>
      (await api().run(`{ jobs(status: ${status}) { nodes { kind error } } }`)).nodes;
    const named = "SELECT FROM log_event WHERE type = 'AssignmentFinalised' AND stream = 'inventory/' || id";
    const unnamed = () => sql(`SELECT id FROM unnest($1::text[]) id WHERE NOT EXISTS (${named})`, [lateTrains]);
    await expect.poll(unnamed, PATIENCE).toEqual([]);
    // Only the last thousand finished jobs are kept.
    for (const id of plans.slice(-100)) expect(await api().result(id, '__typename')).toEqual({ __typename: 'JobNote' });
    for (const id of workload.departureIds)
      await expect.poll(async () => (await api().network(id)).status, PATIENCE).toBe('CURRENT');
    expect(await jobsIn('FAILED')).toEqual([]);
    await expect.poll(() => webhooksOwed.filter((id) => !cluster.delivered.has(id)).length, PATIENCE).toBe(0);
  },
  900_000 + 20 * COMMANDS,
);

it('is caught by the checker as each guard is taken away', async () => {
  const { cluster, database, sql } = await setUp({ apis: 2, workers: 0 });
  let seed = 0;
  const brokenAfter = async (commands: number, mishap = async () => {}) => {
    const workload = await Workload.onNewTrains(cluster.apiUrls);
    // Without its guards Berth may well answer with errors, which is not what is being shown here.
    await workload.run(++seed, () => workload.commands < commands).catch(() => undefined);
    await mishap();
    return [...new Set((await audit(database, workload)).broken.map((broken) => broken.split(':')[0]))];
  };
  const setForAll = async (...settings: string[]) => {
    for (const setting of settings) await sql(`ALTER SYSTEM SET ${setting}`);
    await sql('SELECT pg_reload_conf()');
  };

  // Writing the whole of a booking, and the projections with it.
  await sql(`
    CREATE FUNCTION skip() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
    CREATE TRIGGER skip BEFORE INSERT ON place_claim FOR EACH ROW WHEN (NEW.segment = 1) EXECUTE FUNCTION skip()`);
  expect(await brokenAfter(1)).toContain('projection differs');
  await sql(`
    DROP TRIGGER skip ON place_claim;
    CREATE TRIGGER skip BEFORE INSERT ON log_event FOR EACH ROW WHEN (NEW.data->>'position' = '1') EXECUTE FUNCTION skip()`);
  expect(await brokenAfter(1)).toContain('half a booking');
  await sql('DROP TRIGGER skip ON log_event');

  // Idempotency.
  await sql('CREATE RULE forget AS ON INSERT TO idempotency_record DO INSTEAD NOTHING');
  expect(await brokenAfter(200)).toEqual(expect.arrayContaining(['two answers to one key', 'doubled']));
  await sql('DROP RULE forget ON idempotency_record');

  // The locks on streams, and the two keys that stand behind them.
  await sql(`
    CREATE FUNCTION public.pg_advisory_xact_lock(bigint) RETURNS void LANGUAGE sql AS '';
    ALTER TABLE log_event DROP CONSTRAINT log_event_stream_version_key;
    ALTER TABLE place_claim DROP CONSTRAINT place_claim_pkey`);
  await setForAll('search_path = public, pg_catalog');
  expect(await brokenAfter(500)).toContain('sold twice');

  // Waiting for the disk before answering.
  await setForAll('synchronous_commit = off', "wal_writer_delay = '10s'");
  expect(await brokenAfter(1, cluster.faults['crash Postgres'])).toContain('lost');
}, 600_000);
