import { randomUUID } from 'node:crypto';
import { pino } from 'pino';
import { afterAll, describe, expect, it } from 'vitest';
import { createDatabase } from '../../test/support/database.js';
import { Detour } from './command.js';
import { Database } from './database.js';
import { EventStore } from './event-store.js';
import { advance } from './follower.js';
import { appendEvents, readHistory } from './log.js';
import { runAll } from './rows.js';
import { streamOf, SYSTEM } from './stream.js';

const logger = pino({ level: 'silent' });
const { url, drop } = await createDatabase();
const [database, ...others] = await Promise.all([1, 2, 3].map(() => Database.open(url, [], logger)));
afterAll(async () => {
  await Promise.all([database, ...others].map((one) => one.close()));
  await drop();
});

class Count {
  replayed = 0;
  constructor(public value = 0) {}
  apply({ event }) {
    if (event.poison === 'state') throw new Error('The state refuses this event');
    this.value++;
    this.replayed++;
  }
}
const counts = {
  name: 'count',
  initial: () => new Count(),
  snapshot: { format: 1, save: ({ value }) => value, restore: (_, value) => new Count(value) },
};
const newStream = () => streamOf(counts, randomUUID());
const newStore = (on = database, project = () => []) => new EventStore(on, project, Date.now, logger);
const valueOf = (store: EventStore, stream) => store.read([stream], (view) => view.state(stream).value);

/** Adds one to each stream, unless one of them has reached `limit`. */
const increment = (store: EventStore, streams, { limit = Infinity, poison = '', key } = {}) =>
  store.execute({
    origin: SYSTEM,
    streams,
    idempotency: store.idempotency(SYSTEM, key, 'increment'),
    decide(view) {
      if (poison === 'decide') throw new Error('The decision fails');
      if (streams.some((stream) => view.state(stream).value >= limit)) return { answer: 'full' };
      return {
        answer: randomUUID(),
        appends: streams.map((stream) => ({ stream, event: { type: 'Counted', poison } })),
      };
    },
  });

it('commits waiting commands together, across streams', async () => {
  const batches = [];
  const store = newStore(database, (changes) => (batches.push(changes.length), []));
  const streams = Array.from({ length: 20 }, newStream);
  await Promise.all(streams.map((stream) => valueOf(store, stream)));
  await Promise.all(streams.flatMap((stream) => [increment(store, [stream]), increment(store, [stream])]));
  expect(batches).toEqual([20]);
});

it('lets several processes take turns on the same streams, in either order, without passing a limit', async () => {
  const [a, b] = [newStream(), newStream()];
  const answers = await Promise.all(
    [database, ...others].map(async (on, process) => {
      const store = newStore(on);
      const mine = [];
      for (let turn = 0; turn < 20; turn++)
        mine.push(await increment(store, process % 2 ? [a, b] : [b, a], { limit: 45 }));
      return mine;
    }),
  );
  expect(answers.flat().filter((answer) => answer !== 'full')).toHaveLength(45);
  expect(await readHistory(database.pool, [a.name, b.name])).toHaveLength(90);
});

it('acts once on a key that two processes get at the same moment', async () => {
  const stream = newStream();
  const answers = await Promise.all(
    [database, ...others].map((on) => increment(newStore(on), [stream], { key: 'same' })),
  );
  expect([new Set(answers).size, await valueOf(newStore(), stream)]).toEqual([1, 1]);
});

it.each(['decide', 'state', 'postgres \0', 'postgres \ud800'])(
  'fails only the bad command of a batch, when it fails in %j',
  async (poison) => {
    const store = newStore();
    const stream = newStream();
    const results = await Promise.allSettled(
      Array.from({ length: 9 }, (_, at) => increment(store, [stream], { poison: at === 5 ? poison : '' })),
    );
    expect(results.flatMap(({ status }, at) => (status === 'rejected' ? at : []))).toEqual([5]);
    expect([await valueOf(store, stream), await valueOf(newStore(), stream)]).toEqual([8, 8]);
  },
);

it('decides a command again on fresh state after a detour, and does not hold up the rest', async () => {
  const store = newStore();
  const [stream, unnamed] = [newStream(), newStream()];
  let prepared = false;
  const answer = await store.execute({
    origin: SYSTEM,
    streams: [stream],
    decide(view) {
      if (!prepared) throw new Detour(async () => (prepared = Boolean(await increment(store, [stream, unnamed]))));
      return { answer: [view.state(stream).value, view.state(unnamed).value] };
    },
  });
  expect(answer).toEqual([1, 1]);
});

it('loads a long stream from its snapshot, and ignores one of another format', async () => {
  const store = newStore();
  const stream = newStream();
  await Promise.all(Array.from({ length: 2500 }, () => increment(store, [stream])));
  await expect.poll(async () => (await database.pool.query('SELECT FROM stream_snapshot')).rowCount).toBe(1);
  const load = (from) => newStore().read([from], (view) => ({ ...view.state(from) }));
  const cold = await load(stream);
  expect([cold.value, cold.replayed < 500]).toEqual([2500, true]);
  expect(await load(streamOf({ ...counts, snapshot: { ...counts.snapshot, format: 2 } }, stream.id))).toEqual({
    value: 2500,
    replayed: 2500,
  });
});

it('stores any other text as it was given', async () => {
  const [store, stream] = [newStore(), newStream()];
  const poison = '\\u0000 "{a,b}" NULL \n\x1f 東京 🚄';
  await increment(store, [stream], { poison, key: poison });
  await increment(newStore(), [stream], { poison, key: poison });
  expect((await readHistory(database.pool, [stream.name])).map(({ event }) => event.poison)).toEqual([poison]);
});

it.each([
  ['division by zero', () => [{ text: 'SELECT 1 / 0' }]],
  ['Invalid array length', () => Array(-1)],
])('writes nothing of a batch whose projection fails with %j', async (fault, project) => {
  const stream = newStream();
  const store = newStore(database, project);
  await expect(increment(store, [stream], { key: fault })).rejects.toThrow(fault);
  expect(await valueOf(store, stream)).toBe(0);
  await increment(newStore(), [stream], { key: fault });
  expect(await valueOf(store, stream)).toBe(1);
});

it('refuses to change or remove an event', async () => {
  await expect(database.pool.query('DELETE FROM log_event')).rejects.toThrow('append-only');
  await expect(database.pool.query("UPDATE log_event SET actor = 'x'")).rejects.toThrow('append-only');
});

describe('a follower', () => {
  const event = (type: string, name: string) => [
    { ...SYSTEM, stream: `note/${name}`, version: 1, at: Date.now(), event: { type, name } },
  ];
  const append = (sql, events) => runAll(sql, appendEvents(events));
  function follow(type: string) {
    const seen = [];
    const follower = {
      name: type,
      types: [type],
      handle: async (events) => void seen.push(...events.map((logged) => logged.event.name)),
    };
    return async () => (await advance(database, follower), seen);
  }

  it.each([
    ['COMMIT', ['slow', 'quick']],
    ['ROLLBACK', ['quick']],
  ])('neither skips nor waits when a slow transaction ends in %s', async (ending, expected) => {
    const catchUp = follow(ending);
    const slow = await database.pool.connect();
    await slow.query('BEGIN');
    await append(
      slow,
      event(ending, `slow`).map((one) => ({ ...one, stream: `slow/${ending}` })),
    );
    const quick = append(
      database.pool,
      event(ending, 'quick').map((one) => ({ ...one, stream: `quick/${ending}` })),
    );
    expect(await catchUp()).toEqual([]);
    await slow.query(ending);
    slow.release();
    await quick;
    expect(await catchUp()).toEqual(expected);
    const { rows } = await database.pool.query('SELECT count(*) = max(position) AS gapless FROM log_event');
    expect(rows).toEqual([{ gapless: true }]);
  });

  it('is given the same events again after it fails', async () => {
    await append(database.pool, event('Fragile', 'kept'));
    await expect(
      advance(database, { name: 'Fragile', types: ['Fragile'], handle: () => Promise.reject(new Error('crash')) }),
    ).rejects.toThrow('crash');
    expect(await follow('Fragile')()).toEqual(['kept']);
  });
});
