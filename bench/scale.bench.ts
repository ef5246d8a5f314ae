import pg from 'pg';
import { range } from '#libs/common/arrays';
import { type Benchmark, type Measurement, quantile } from './benchmark.js';
import { runCommand } from './load/command.js';
import { latenciesAt } from './load/drive.js';
import { query, Server, withPostgres } from './load/stack.js';
import { book, openTrain, untilPlanned } from './load/trains.js';

const SIZES = (process.env.BERTH_BENCH_EVENTS ?? '1000000,10000000').split(',').map(Number);
const BOOKINGS_ON_A_TRAIN = 5000;
const RATE = 500;
const SECONDS = 10;

/** Whether booking, memory and rebuilding hold up as the log grows. Each size is judged against the first. */
export const measure: Benchmark = () =>
  withPostgres(async function* (databaseUrl) {
    const template = await sellOneTrain(databaseUrl);
    let first: Measurement[] | undefined;
    for (const events of SIZES) {
      await growLog(databaseUrl, template, events);
      const rebuilt = await rebuilding(databaseUrl);
      // A store that grew over years would not have gigabytes still to vacuum and to write out.
      for (const chore of ['VACUUM ANALYZE', 'CHECKPOINT']) await query(databaseUrl, chore);
      const figures = [...rebuilt, ...(await selling(databaseUrl))];
      for (const [index, { name, ...figure }] of figures.entries()) {
        yield {
          ...figure,
          name: `${name}, ${events.toLocaleString('en')} events`,
          atMost: first && 1.5 * first[index].measured,
        };
      }
      first ??= figures;
    }
  });

async function sellOneTrain(databaseUrl: string): Promise<string> {
  const server = await Server.start(databaseUrl);
  const id = await openTrain(server, 13, 'first-come');
  for (let sold = 0; sold < BOOKINGS_ON_A_TRAIN; sold += 100)
    await Promise.all(range(sold, sold + 100).map((turn) => book(server, id, turn)));
  await server.stop();
  return `inventory/${id}`;
}

/** Selling millions of seats would take an hour, so the one train's events are copied, under new ids. */
async function growLog(databaseUrl: string, template: string, events: number): Promise<void> {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  await client.query(
    `CREATE TEMPORARY TABLE template AS
     SELECT *, coalesce(data->>'bookingId', '') AS booking_id, coalesce(data->>'reference', '') AS reference
     FROM log_event WHERE stream = $1 ORDER BY version`,
    [template],
  );
  for (let head = 0; head < events;) {
    const { rows } = await client.query<{ position: string }>(
      `WITH copy AS (SELECT 'inventory/' || gen_random_uuid() AS stream, position AS base FROM log_head),
            added AS (INSERT INTO log_event
              SELECT base + version, copy.stream, version, type, type_version,
                     replace(replace(data::text, reference, substr(md5((base + version)::text), 1, 16)),
                             booking_id, lpad(to_hex(base + version), 32, '0')::uuid::text)::json, actor, channel, at
              FROM copy, template RETURNING position)
       UPDATE log_head SET position = (SELECT max(position) FROM added) RETURNING position`,
    );
    head = Number(rows[0].position);
  }
  // The copies call for no jobs.
  await client.query('UPDATE log_checkpoint SET position = (SELECT position FROM log_head); ANALYZE log_event');
  await client.end();
}

async function rebuilding(databaseUrl: string): Promise<Measurement[]> {
  const { answer, seconds, megabytes } = await runCommand<{ events: number }>(['rebuild', '--json'], databaseUrl);
  return [
    { name: 'Rebuild, for each event', measured: (1e6 * seconds) / answer.events, unit: 'µs' },
    { name: 'Rebuild, peak memory', measured: megabytes, unit: 'MB' },
  ];
}

async function selling(databaseUrl: string): Promise<Measurement[]> {
  const server = await Server.start(databaseUrl);
  try {
    const id = await openTrain(server, 13);
    await untilPlanned(server, [id]);
    await latenciesAt(RATE, SECONDS / 2, (turn) => book(server, id, turn));
    const latencies = await latenciesAt(RATE, SECONDS, (turn) => book(server, id, turn));
    return [
      { name: `Booking at ${RATE} a second, median`, measured: quantile(latencies, 0.5), unit: 'ms' },
      { name: `Booking at ${RATE} a second, 99th percentile`, measured: quantile(latencies, 0.99), unit: 'ms' },
      { name: 'Server memory', measured: (await server.metric('process_resident_memory_bytes')) / 1e6, unit: 'MB' },
    ];
  } finally {
    await server.stop();
  }
}
