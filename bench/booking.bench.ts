import { range } from '#libs/common/arrays';
import { type Benchmark, type Measurement, quantile } from './benchmark.js';
import { Baselines } from './load/baselines.js';
import { latenciesAt, peakRate } from './load/drive.js';
import { logCeiling } from './load/log-ceiling.js';
import { query, Server, withPostgres } from './load/stack.js';
import { book, openTrain, search, untilPlanned } from './load/trains.js';

const SPREAD = 200;
const ROUNDS = 3;
const SECONDS = 4;
/** Long enough to take in full garbage collections and Postgres's own chores. */
const LATENCY_SECONDS = 60;
const SEARCHES_PER_BOOKING = 100;

export const measure: Benchmark = () =>
  withPostgres(async function* (databaseUrl) {
    let server = await Server.start(databaseUrl);
    const baselines = await Baselines.open(databaseUrl, SPREAD);
    try {
      const spread = await Promise.all(range(0, SPREAD).map(() => openTrain(server, 13)));
      await untilPlanned(server, spread);
      yield* throughput(server, baselines, spread);
      yield { name: 'Disk for each booking', measured: await bytesPerBooking(databaseUrl), unit: 'bytes' };
      yield* latency(server, spread, 'one process', [false, true]);
      await server.stop();
      server = await Server.start(databaseUrl, { workerApart: true });
      yield* latency(server, spread, 'worker apart', [true]);
      yield {
        name: 'Events that the log can take',
        measured: await logCeiling(databaseUrl, SECONDS),
        unit: 'a second',
      };
    } finally {
      await Promise.all([server.stop(), baselines.close()]);
    }
  });

/** The contenders take turns, round after round, so that a slow spell of the machine falls on all of them. */
async function* throughput(
  server: Server,
  baselines: Baselines,
  spread: readonly string[],
): AsyncGenerator<Measurement> {
  let hot = '';
  const contenders = {
    'Empty mutation': () => server.run('mutation { __typename }'),
    'Row lock, one inventory': () => baselines.rowLock(SPREAD),
    'One statement, one inventory': () => baselines.oneStatement(SPREAD),
    'Berth, one inventory': (turn: number) => book(server, hot, turn),
    'Row lock, 200 inventories': (turn: number) => baselines.rowLock(turn % SPREAD),
    'One statement, 200 inventories': (turn: number) => baselines.oneStatement(turn % SPREAD),
    'Berth, 200 inventories': (turn: number) => book(server, spread[turn % SPREAD], Math.floor(turn / SPREAD)),
  };
  const rates = new Map(Object.keys(contenders).map((name) => [name, [] as number[]]));
  for (let round = 0; round <= ROUNDS; round++) {
    await untilPlanned(server, [(hot = await openTrain(server, 30))]);
    for (const [name, call] of Object.entries(contenders)) {
      // The first round only warms up.
      const rate = await peakRate(call, SECONDS);
      if (round > 0) rates.get(name)?.push(rate);
    }
  }
  const median = (name: string) => quantile(rates.get(name) ?? [], 0.5);
  for (const name of rates.keys()) yield { name, measured: median(name), unit: 'a second' };
  for (const [load, atLeast] of [
    ['one inventory', 5],
    ['200 inventories', 1],
  ] as const) {
    const ratio = (other: string) => ({ measured: median(`Berth, ${load}`) / median(other), unit: 'times' });
    yield { name: `Berth over row lock, ${load}`, ...ratio(`Row lock, ${load}`), atLeast };
    yield { name: `Berth over one statement, ${load}`, ...ratio(`One statement, ${load}`) };
    yield { name: `Berth over the empty mutation, ${load}`, ...ratio('Empty mutation') };
  }
}

async function* latency(
  server: Server,
  spread: readonly string[],
  layout: string,
  passes: readonly boolean[],
): AsyncGenerator<Measurement> {
  const books = (turn: number) => turn % (SEARCHES_PER_BOOKING + 1) === 0;
  const shop = (turn: number) =>
    (books(turn) ? book : search)(server, spread[turn % SPREAD], Math.floor(turn / SPREAD));
  await peakRate(shop, 2 * SECONDS);
  const peak = await peakRate(shop, SECONDS);
  yield { name: `Peak with 100 searches to a booking, ${layout}`, measured: peak, unit: 'a second' };

  const crowded = await openTrain(server, 13, 'lagrangian', 60);
  await untilPlanned(server, [crowded]);
  for (const planning of passes) {
    const done = new AbortController();
    const plans = planning ? planUntil(server, crowded, done.signal) : undefined;
    const latencies = await latenciesAt(peak / 2, LATENCY_SECONDS, shop);
    done.abort();
    await plans;
    for (const booking of [true, false]) {
      const name = `${booking ? 'Booking' : 'Search'} at half that, 99th percentile, ${layout}${planning ? ', while planning' : ''}`;
      yield {
        name,
        measured: quantile(
          latencies.filter((_, turn) => books(turn) === booking),
          0.99,
        ),
        unit: 'ms',
        atMost: 50,
      };
    }
  }
}

async function bytesPerBooking(databaseUrl: string): Promise<number> {
  const [{ bytes }] = await query<{ bytes: number }>(
    databaseUrl,
    `SELECT sum(pg_total_relation_size(oid))::float8 / (SELECT count(*) FROM booking_item) AS bytes
     FROM pg_class WHERE relkind = 'r' AND relnamespace = 'public'::regnamespace`,
  );
  return bytes;
}

/** Keeps a Lagrangian job running. */
async function planUntil(server: Server, networkId: string, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    await server.run(
      `mutation { setPolicy(input: { networkId: "${networkId}", policy: { name: "lagrangian" } }) { id } }`,
    );
    await untilPlanned(server, [networkId]);
  }
}
