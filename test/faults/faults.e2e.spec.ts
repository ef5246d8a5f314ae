import { setTimeout as sleep } from 'node:timers/promises';
import { pino } from 'pino';
import { expect, it, onTestFinished } from 'vitest';
import { ChangeFeed } from '#libs/channels/change-feed';
import { Random } from '#libs/common/random';
import { Database } from '#libs/event-store/database';
import { Client } from '../support/client.js';
import { brokenPromises } from './checker.js';
import { startCluster } from './cluster.js';
import { Workload } from './workload.js';

const COMMANDS = Number(process.env.BERTH_FAULT_COMMANDS ?? 1500);
const SEED = Number(process.env.BERTH_FAULT_SEED ?? 1);
const SEATS = 20;
const CLIENTS = 32;
const TYPES = ['booking.cancelled', 'booking.expired'] as const;

async function setUp(size) {
  const cluster = await startCluster(size);
  const database = await Database.open(cluster.databaseUrl, [], pino({ level: 'silent' }));
  onTestFinished(() => database.close());
  const api = () => new Client(cluster.apiUrls()[0]);
  const ids = [];
  for (const assignment of ['SEAT_AT_BOOKING', 'SEAT_AT_BOOKING', 'COACH_AT_BOOKING', 'DEFERRED']) {
    ids.push(await api().createDeparture({ seats: [SEATS, SEATS, SEATS], assignment }));
  }
  return { cluster, database, api, ids, workload: new Workload(cluster.apiUrls, ids) };
}

it(
  `keeps its promises over ${COMMANDS} commands while processes, Postgres and connections fail`,
  async () => {
    const { cluster, database, api, ids, workload } = await setUp({ apis: 2, workers: 2 });
    await api().mutate('createWebhook', { url: cluster.webhookUrl, allChannels: true, types: TYPES }, 'secret');
    for (const id of ids) await api().optimise(id, { name: 'dlp' }, [{ from: 'A', to: 'D', requests: 10 }]);

    const faults = Object.values(cluster.faults);
    const random = new Random(SEED);
    let inflicted = 0;
    let goOn = true;
    const selling = workload.run(SEED, CLIENTS, () => goOn);
    selling.catch(() => (goOn = false));
    // Every kind of fault once, and then at random. A long run has about one to every 2,000 commands.
    for (; goOn && (inflicted < faults.length || workload.commands < COMMANDS); inflicted++) {
      const due = workload.commands + Math.min(2000, COMMANDS / 10);
      while (goOn && workload.commands < due) await sleep(20);
      await (faults[inflicted] ?? faults[random.below(faults.length)])(random);
    }
    goOn = false;
    await selling;
    cluster.wire.commitsToCut = 0;
    const { commands, retries, bookings, jobs } = workload;
    console.info({
      commands,
      retries,
      bookings: bookings.size,
      faults: inflicted,
      commitsCut: cluster.wire.commitsCut,
    });
    expect(Math.min(retries, cluster.wire.commitsCut, jobs.length)).toBeGreaterThan(0);
    expect(await brokenPromises(database, ids, workload, SEATS)).toEqual([]);

    const patience = { timeout: 400_000, interval: 500 };
    const unfinished = async () =>
      (await api().run('{ jobs(kind: "plan", first: 500) { nodes { status error } } }')).nodes.filter(
        ({ status }) => !/COMPLETED|SCHEDULED/.test(status),
      );
    await expect.poll(unfinished, patience).toEqual([]);
    for (const id of jobs.slice(-20)) expect(await api().result(id, '__typename')).toEqual({ __typename: 'JobNote' });
    for (const id of ids) await expect.poll(async () => (await api().network(id)).status, patience).toBe('CURRENT');

    const owed = [];
    for (
      let page = { cursor: 0, hasMore: true, changes: [] };
      page.hasMore;
      owed.push(...page.changes.map(({ id }) => id))
    ) {
      page = (await new ChangeFeed(database.pool).read(page.cursor, { types: TYPES })) as typeof page;
    }
    expect(owed.length).toBeGreaterThan(0);
    await expect.poll(() => owed.filter((id) => !cluster.delivered.has(id)).length, patience).toBe(0);
  },
  600_000 + 20 * COMMANDS,
);

it('is caught by the checker once idempotency is taken away, or the log is tampered with', async () => {
  const { database, ids, workload } = await setUp({ apis: 2, workers: 0 });
  const run = async (seed: number, commands: number) => {
    const until = workload.commands + commands;
    // With no guards Berth may well answer with errors, which is not what is being shown here.
    await workload.run(seed, CLIENTS, () => workload.commands < until).catch(() => undefined);
    return (await brokenPromises(database, ids, workload, SEATS)).map((broken) => broken.split(':')[0]);
  };
  await database.pool.query('CREATE RULE forget AS ON INSERT TO idempotency_record DO INSTEAD NOTHING');
  expect(await run(1, 300)).toEqual(expect.arrayContaining(['two answers to one key', 'doubled']));

  await database.pool.query(`
    ALTER TABLE log_event DISABLE TRIGGER append_only;
    UPDATE log_event SET data = jsonb_set(data::jsonb, '{allocation,places,0}', '0')::json WHERE type = 'Booked' AND data #> '{allocation,places}' IS NOT NULL;
    DELETE FROM log_event WHERE type = 'Held' AND data->>'bookingId' IN (SELECT booking_id::text FROM booking_item WHERE status = 'HELD')`);
  expect(await run(2, 0)).toEqual(expect.arrayContaining(['sold twice', 'lost', 'the log does not replay']));
}, 600_000);
