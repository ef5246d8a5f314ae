import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Scene, SIMULATED, Stage } from '#apps/cli/demo/stage';
import { Runtime } from '#apps/runtime/runtime';
import { readSettings } from '#apps/runtime/settings';
import { range } from '#libs/common/arrays';
import { dateOfDay } from '#libs/common/calendar';
import { DAY } from '#libs/common/clock';
import { closeDay } from '#libs/sales/properties/close-day';
import { propertyNamed } from '#libs/sales/properties/property-state';
import { generateStays } from '#libs/simulation/generated-stays';
import { type Benchmark, type Measurement, quantile } from './benchmark.js';
import { runCommand } from './load/command.js';
import { Server, withPostgres } from './load/stack.js';

const TYPES = [100, 60, 30, 10].map((rooms, at) => ({ code: `T${at}`, rooms, rate: 10_000 + 4000 * at }));
const PROPERTY = {
  code: 'BENCH',
  name: 'Benchmark',
  currency: 'EUR',
  timeZone: 'UTC',
  roomTypes: TYPES.map(({ code, rooms, rate }) => ({
    code,
    rooms: range(0, rooms).map((room) => `${code}-${room}`),
    rate: `${rate / 100}`,
  })),
  ratePlans: [{ code: 'FLEX' }, { code: 'SAVER', percent: 85 }],
};
const REPEATS = 101;
const today = Math.floor(Date.now() / DAY);

export const measure: Benchmark = ({ dataDirectory }) =>
  withPostgres(async function* (databaseUrl) {
    const propertyId = await onStage(databaseUrl, sellTwoYears);
    yield await plan(databaseUrl, propertyId, 'mdh');
    const server = await Server.start(databaseUrl);
    try {
      yield* fromCold(server, propertyId);
      if (dataDirectory) yield* imports(server, databaseUrl, join(dataDirectory, 'hotel/resort-hotel.csv'));
    } finally {
      await server.stop();
    }
    for (const policy of ['dlp', 'expected-value', 'lagrangian']) yield await plan(databaseUrl, propertyId, policy);
  });

async function onStage<T>(DATABASE_URL: string, work: (stage: Stage) => Promise<T>): Promise<T> {
  const runtime = await Runtime.open(readSettings({ DATABASE_URL }));
  const stage = new Stage(runtime);
  try {
    return await work(stage);
  } finally {
    await stage.close();
    await runtime.close();
  }
}

/** Every stay goes through the log, and is ended by a night audit. */
async function sellTwoYears(stage: Stage): Promise<string> {
  const { properties, sales, floor } = stage.services;
  const propertyId = await properties.create(SIMULATED, PROPERTY);
  const kept = generateStays(TYPES, { from: today - 730, to: today + 365 }, 0.85).filter(
    ({ cancelledAt }) => !cancelledAt,
  );
  const bookings = kept.map(({ arrival, nights, pool, bookedAt }, guest): Scene => {
    const stays = [
      { propertyId, arrival: dateOfDay(arrival), departure: dateOfDay(arrival + nights), roomType: TYPES[pool].code },
    ];
    return { at: bookedAt * DAY, play: () => sales.book(SIMULATED, { idempotencyKey: `${guest}`, stays }) };
  });
  const audits = range(today - 730, today + 1).map((day): Scene => ({
    at: day * DAY,
    alone: true,
    play: () =>
      floor.execute({
        origin: SIMULATED,
        inventoryIds: [propertyId],
        decide: ({ view }) => ({ answer: undefined, appends: closeDay(propertyNamed(view, propertyId), day) }),
      }),
  }));
  await stage.play([...bookings, ...audits], DAY);
  return propertyId;
}

async function plan(databaseUrl: string, networkId: string, name: string): Promise<Measurement> {
  return onStage(databaseUrl, async (stage) => {
    await stage.services.networks.choosePolicy(SIMULATED, { networkId, policy: { name } });
    const before = process.cpuUsage();
    await stage.plan(networkId);
    const { user, system } = process.cpuUsage(before);
    return { name: `Learning and planning 180 days with ${name}: CPU`, measured: (user + system) / 1e6, unit: 's' };
  });
}

async function* fromCold(server: Server, id: string): AsyncGenerator<Measurement> {
  const timed = async (query: string) => {
    const started = performance.now();
    await server.run(query);
    return performance.now() - started;
  };
  const median = async (query: string, runs: number) => {
    const times: number[] = [];
    while (times.length < runs) times.push(await timed(query));
    return quantile(times, 0.5);
  };
  const nights = (count: number) => `from: "${dateOfDay(today)}", to: "${dateOfDay(today + count)}"`;
  const stay = `{ propertyId: "${id}", arrival: "${dateOfDay(today + 90)}", departure: "${dateOfDay(today + 92)}" }`;
  const sale = `mutation { book(input: { idempotencyKey: "cold", stays: [${stay}] }) { ... on Booking { id } } }`;
  yield {
    name: 'First sale after a start, 200 rooms and two years of stays',
    measured: await timed(sale),
    unit: 'ms',
    atMost: 1000,
  };
  const cpu = () => server.metric('process_cpu_seconds_total');
  const before = await cpu();
  const calendar = `calendar(${nights(31)}) { date roomType available rates { ratePlan price { amount } minStay closed } }`;
  yield {
    name: "A month's availability and rates, median",
    measured: await median(`{ property(id: "${id}") { ${calendar} } }`, REPEATS),
    unit: 'ms',
    atMost: 20,
  };
  yield {
    name: "A month's availability and rates: the server's CPU",
    measured: (1000 * ((await cpu()) - before)) / REPEATS,
    unit: 'ms',
  };
  const chart = `tapeChart(${nights(90)}) { room from to kind stay { reference guest } }`;
  yield {
    name: 'Tape chart of 90 nights, median',
    measured: await median(`{ property(id: "${id}") { ${chart} } }`, 5),
    unit: 'ms',
  };
}

async function* imports(server: Server, databaseUrl: string, resort: string): AsyncGenerator<Measurement> {
  const directory = mkdtempSync(join(tmpdir(), 'berth-bench-'));
  const [header, ...rows] = readFileSync(resort, 'utf8').trimEnd().split('\n');
  try {
    for (const times of [1, 10]) {
      const file = join(directory, `${times}.csv`);
      writeFileSync(file, [header, ...range(0, times).flatMap(() => rows)].join('\n'));
      const create = 'mutation ($input: CreatePropertyInput!) { createProperty(input: $input) { id } }';
      const { id } = await server.run<{ id: string }>(create, { input: PROPERTY });
      const args = ['import', 'bookings', file, '--property', id, '--room-type', '*=T0', '--json'];
      const { answer, seconds, cpuSeconds, megabytes } = await runCommand<{ history: number; skipped: number }>(
        args,
        databaseUrl,
      );
      const name = `Import of the resort hotel${times > 1 ? `, ${times} times over` : ''}`;
      yield {
        name: `${name}: rows accounted for`,
        measured: answer.history + answer.skipped,
        unit: 'rows',
        atLeast: times * rows.length,
      };
      yield { name: `${name}: time`, measured: seconds, unit: 's', atMost: times * 30 };
      yield { name: `${name}: CPU, without Postgres`, measured: cpuSeconds, unit: 's' };
      yield { name: `${name}: peak memory`, measured: megabytes, unit: 'MB', atMost: times * 500 };
    }
  } finally {
    rmSync(directory, { recursive: true });
  }
}
