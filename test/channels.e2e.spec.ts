import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { getIntrospectionQuery } from 'graphql';
import { createClient } from 'graphql-ws';
import { Webhook } from 'standardwebhooks';
import { describe, expect, it, onTestFinished } from 'vitest';
import WebSocket from 'ws';
import { LIMITS } from '#apps/api/graphql/limits';
import { readSettings } from '#apps/runtime/settings';
import { Dispatcher } from '#libs/channels/webhooks/dispatcher';
import { post } from '#libs/channels/webhooks/post';
import { TargetPolicy } from '#libs/channels/webhooks/target-policy';
import { Webhooks } from '#libs/channels/webhooks/webhooks';
import { range } from '#libs/common/arrays';
import { noBrowser, press, see, startBrowser } from './support/browser.js';
import { day, doubles, Hotel } from './support/hotel.js';
import { startBerth } from './support/server.js';

const RATE = 300;
const env = { BERTH_WEBHOOK_NETWORKS: '127.0.0.1/32', BERTH_RATE_LIMIT: `${RATE}` };
const { api, url, services, runtime } = await startBerth({ env });

const browser = await startBrowser(api);

const guide = readFileSync('docs/channel-guide.md', 'utf8');
const blocks = (language) =>
  [...guide.matchAll(new RegExp(`\`\`\`${language}\n([^\`]+)`, 'g'))].map(([, code]) => code);

/** An endpoint on loopback that records what it is sent, and answers with `receiver.status`. */
async function startReceiver() {
  const receiver = { status: 204, url: '', port: 0, received: [] };
  const server = createServer((request, response) => {
    void text(request).then((body) => {
      receiver.received.push({ path: request.url, headers: request.headers, body, ...JSON.parse(body) });
      response.writeHead(receiver.status, { location: `${receiver.url}/moved` }).end();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  receiver.port = server.address().port;
  receiver.url = `http://127.0.0.1:${receiver.port}`;
  onTestFinished(async () => {
    for (const { id } of await services.webhooks.list()) await services.webhooks.remove(id);
    server.close();
  });
  return receiver;
}

function subscribe(key, query, variables = {}) {
  const connectionParams = { authorization: `Bearer ${key}` };
  const client = createClient({
    url: `${url.replace('http', 'ws')}/graphql`,
    webSocketImpl: WebSocket,
    connectionParams,
  });
  onTestFinished(() => client.dispose());
  const seen = [];
  client.subscribe(
    { query, variables },
    { next: ({ data }) => seen.push(data), error: (errors) => seen.push(errors), complete() {} },
  );
  return seen;
}

async function follow(client, after, selection = 'type from to bookingId') {
  const query = `query ($after: String) { changes(after: $after) { cursor hasMore changes { ${selection} } } }`;
  const page = await client.run(query, { after });
  if (!page.hasMore) return page;
  const rest = await follow(client, page.cursor, selection);
  return { ...rest, changes: [...page.changes, ...rest.changes] };
}

const now = () => api.run('{ changeCursor }');

it('works as the channel guide says', async () => {
  const examples = new Map(blocks('graphql').map((code) => [/\w+ (\w+)/.exec(code)[1], code]));
  const unused = new Set(examples.keys());
  const example = (name) => unused.delete(name) && examples.get(name);
  const shop = await api.as('CHANNEL', 'guide');
  const run = (name, variables) => shop.run(example(name), { key: randomUUID(), ...variables });
  const departureId = await api.createDeparture({ stops: ['Quay', 'Peak'], leaves: Date.parse('2040-05-01T09:00Z') });
  const [receiver, cursor] = [await startReceiver(), await now()];
  const { secret } = await api.run(example('Register'), { url: receiver.url, channel: 'guide' });
  const watched = subscribe(shop.key, example('Watch'), { departureId });

  const { shopperId, outward } = await run('Search', { from: 'Quay', to: 'Peak', date: '2040-05-01' });
  const [{ rides, offers }] = outward;
  const journey = { departureId: rides[0].departureId, from: 'Quay', to: 'Peak', partySize: 2 };
  const { id: bookingId, status } = await run('Hold', { journey, shopperId, total: offers[0].total.amount });
  expect(status).toBe('HELD');
  expect((await run('Confirm', { bookingId, payment: 'pay-1' })).journeys[0].seats).toHaveLength(2);
  await expect.poll(() => receiver.received.map(({ type }) => type)).toContain('booking.confirmed');
  expect(await run('Cancel', { bookingId })).toEqual({ status: 'CANCELLED', refunded: { amount: '20.00' } });
  await expect.poll(() => watched.at(-1)).toEqual({ departureChanged: { legs: [{ free: 4 }] } });

  const own = (await run('Follow', { cursor })).changes.filter((change) => change.bookingId === bookingId);
  expect(own.map(({ type }) => type)).toEqual(['booking.held', 'booking.confirmed', 'booking.cancelled']);
  const { body, headers } = receiver.received.find(({ type }) => type === 'booking.confirmed');
  // oxlint-disable-next-line typescript/no-implied-eval -- the example is run as it is printed
  const check = new Function(
    'Webhook',
    'secret',
    'body',
    'headers',
    `${blocks('js')[0]} return [type, data.bookingId]`,
  );
  expect(check(Webhook, secret, body, headers)).toEqual(['booking.confirmed', bookingId]);
  expect(() => check(Webhook, secret, body.replace('confirmed', 'cancelled'), headers)).toThrow(/signature/);
  expect(headers['webhook-id']).toBe(own[1].id);
  expect([...unused]).toEqual([]);
});

describe('the change feed', () => {
  it("tells a channel of its own bookings, and of others' only that availability changed", async () => {
    const [mine, theirs, id] = [await api.as('CHANNEL'), await api.as('CHANNEL'), await api.createDeparture()];
    const cursor = await now();
    const [own, other] = [await mine.book(id, 'A', 'B'), await theirs.book(id, 'B', 'D')];
    await theirs.book(id, 'A', 'D', 4);
    await api.mutate('saveCoachType', { code: 'X', plan: { rows: [{ names: ['1'], benches: [['A']] }] } }, 'code');
    expect((await follow(mine, cursor)).changes).toEqual([
      { type: 'booking.confirmed', from: 'A', to: 'B', bookingId: own.id },
      { type: 'availability.changed', from: 'A', to: 'B', bookingId: null },
      { type: 'availability.changed', from: 'B', to: 'D', bookingId: null },
    ]);
    expect((await follow(api, cursor)).changes.flatMap(({ bookingId }) => bookingId ?? [])).toEqual([own.id, other.id]);
  });

  it('names the old span of an exchange as well as the new, and tells of what staff do to a booking', async () => {
    const [shop, id] = [await api.as('CHANNEL'), await api.createDeparture({ assignment: 'DEFERRED' })];
    const { id: bookingId } = await shop.book(id, 'A', 'B');
    let cursor = await now();
    const news = async () => {
      const page = await follow(shop, cursor);
      cursor = page.cursor;
      return page.changes.map(({ type, from, to }) => [type, from, to].join(' ').trim());
    };
    const journeys = [{ departureId: id, from: 'C', to: 'D' }];
    await shop.mutate('exchangeBooking', { idempotencyKey: 'swap', bookingId, journeys }, '__typename');
    expect(await news()).toEqual([
      'booking.changed A B',
      'availability.changed A B',
      'booking.confirmed C D',
      'availability.changed C D',
    ]);
    await api.result((await api.run(`mutation { finaliseAssignment(departureId: "${id}") { id } }`)).id, '__typename');
    expect(await news()).toContain('booking.changed C D');
    await api.mutate('cancelDeparture', { departureId: id, reason: 'Storm' }, 'id');
    expect(await news()).toEqual(['inventory.cancelled', 'booking.cancelled C D', 'availability.changed C D']);
  });

  it('serves a hotel in the same way, with dates for stops', async () => {
    const [hotel, shop] = [await Hotel.open(api, [doubles(2)]), await api.as('CHANNEL')];
    const cursor = await now();
    const { id: bookingId } = await hotel.as(shop).book(3, 5);
    await hotel.setRates(7, 9, { minStay: 2 });
    expect((await follow(shop, cursor)).changes).toEqual([
      { type: 'booking.confirmed', from: day(3), to: day(5), bookingId },
      { type: 'availability.changed', from: day(3), to: day(5), bookingId: null },
      { type: 'availability.changed', from: null, to: null, bookingId: null },
    ]);
  });

  it('tells of new controls without their prices', async () => {
    const id = await api.createDeparture();
    const cursor = await now();
    await api.optimise(id, { name: 'dlp' }, [{ from: 'A', to: 'D', requests: 50 }]);
    const { changes } = await services.changeFeed.page('any', { after: cursor });
    expect(changes).toEqual([
      { id: expect.any(String), type: 'availability.changed', at: expect.any(Number), inventoryId: id },
    ]);
  });

  it('misses and repeats nothing for a reader that keeps resuming while many book', async () => {
    const ids = await Promise.all(range(0, 4).map(() => api.createDeparture({ seats: [200] })));
    let cursor = await now();
    const start = cursor;
    const origin = { actor: 'test', channel: 'direct' };
    const book = (index) =>
      services.sales.book(origin, {
        idempotencyKey: `many-${index}`,
        journeys: [{ departureId: ids[index % 4], from: 'A', to: 'B' }],
      });
    let booked;
    void Promise.all(range(0, 600).map(book)).then((all) => (booked = all.map(({ id }) => String(id)).sort()));
    const told: string[] = [];
    for (let last = false; !last;) {
      last = booked !== undefined;
      const page = await follow(api, cursor);
      told.push(...page.changes.flatMap(({ bookingId }) => bookingId ?? []));
      cursor = page.cursor;
    }
    expect(told.sort()).toEqual(booked);
    expect((await follow(api, start)).changes.filter(({ bookingId }) => bookingId)).toHaveLength(600);
  });

  it.each(['next', '999999999'])('refuses the cursor %s', async (cursor) => {
    await expect(follow(api, cursor)).rejects.toThrow('after: is not a cursor from this feed');
  });
});

describe('webhooks', () => {
  const register = async (receiver, input = { allChannels: true }) =>
    (await api.mutate('createWebhook', { url: receiver.url, types: ['booking.confirmed'], ...input }, 'webhook { id }'))
      .webhook.id;
  const state = async () =>
    (
      await api.run(
        '{ webhooks { pausedBecause deliveries { nodes { id status nextAttemptAt attempts { at status } } } } }',
      )
    )[0];
  const latest = async () => (await state()).deliveries.nodes[0];

  /** A second worker, whose clock says that this time has come. */
  async function dispatchAt(time) {
    const dispatcher = new Dispatcher(
      services.database,
      services.webhooks.targets,
      () => Date.parse(time),
      runtime.logger,
    );
    onTestFinished(() => dispatcher.stop());
    await dispatcher.look();
  }

  it('send a channel its own bookings only, each once, however many workers run', async () => {
    const [receiver, shop, id] = [
      await startReceiver(),
      await api.as('CHANNEL', 'hooked'),
      await api.createDeparture({ seats: [40] }),
    ];
    await register(receiver, { channel: 'hooked' });
    await api.book(id, 'A', 'B');
    const own = await Promise.all(range(0, 20).map(async () => String((await shop.book(id, 'A', 'B')).id)));
    await Promise.all(range(0, 3).map(() => dispatchAt(new Date().toISOString())));
    await expect
      .poll(async () => (await state()).deliveries.nodes.map(({ status }) => status))
      .toEqual(own.map(() => 'DELIVERED'));
    expect(receiver.received.map(({ data }) => String(data.bookingId)).sort()).toEqual(own.sort());
    expect(Object.keys(receiver.received[0].data).sort()).toEqual([
      'bookingId',
      'from',
      'inventoryId',
      'position',
      'reference',
      'to',
    ]);
  });

  it('are retried for three days without following redirects, then paused, and lose nothing when resumed', async () => {
    const [receiver, id] = [await startReceiver(), await api.createDeparture()];
    const webhookId = await register(receiver);
    receiver.status = 307;
    await api.book(id, 'A', 'B');
    for (const attempts of range(1, 11)) {
      await expect.poll(async () => (await latest())?.attempts.length).toBeGreaterThanOrEqual(attempts);
      const { nextAttemptAt, attempts: made } = await latest();
      if (made.length === attempts && nextAttemptAt) await dispatchAt(nextAttemptAt);
    }
    await expect.poll(async () => (await state()).pausedBecause).toBe('Every attempt failed for three days.');
    const { status, attempts } = await latest();
    expect([status, attempts.length, attempts[0].status]).toEqual(['FAILED', 10, 307]);
    expect((Date.parse(attempts[9].at) - Date.parse(attempts[0].at)) / 3_600_000).toBeCloseTo(75.6, 1);
    expect(new Set(receiver.received.map(({ path, headers }) => path + headers['webhook-id'])).size).toBe(1);

    await api.book(id, 'B', 'C');
    receiver.status = 200;
    await api.run(`mutation { setWebhookPaused(input: { webhookId: "${webhookId}", paused: false }) { id } }`);
    await expect
      .poll(() =>
        receiver.received
          .slice(10)
          .map(({ data }) => String(data.from))
          .sort(),
      )
      .toEqual(['A', 'B']);
    await expect.poll(async () => (await latest()).status).toBe('DELIVERED');
    receiver.status = 410;
    await api.run(`mutation { redeliver(deliveryId: "${(await latest()).id}") { id } }`);
    await expect.poll(async () => (await state()).pausedBecause).toBe('The receiver answered 410 Gone.');
  });

  it('do not reach a private address unless its network is allowed, by number or by name', async () => {
    const receiver = await startReceiver();
    const strict = new TargetPolicy(readSettings({}).BERTH_WEBHOOK_NETWORKS);
    const send = (host, policy) =>
      post(new URL(`http://${host}:${receiver.port}`), {}, '{}', policy, new AbortController().signal);
    const refused = /is not a public address/;
    await expect(
      new Webhooks(services.database.pool, strict, Date.now).create({ url: receiver.url, allChannels: true }),
    ).rejects.toThrow(refused);
    expect((await send('127.0.0.1', strict)).error).toMatch(refused);
    expect((await send('localhost', strict)).error).toMatch(refused);
    expect(receiver.received).toEqual([]);
    expect(await send('localhost', services.webhooks.targets)).toEqual({ status: 204 });
  });

  it('are refused for a channel that has no key, or for none', async () => {
    const receiver = await startReceiver();
    await expect(register(receiver, { channel: 'misspelt' })).rejects.toThrow('channel: no key has been made');
    await expect(register(receiver, {})).rejects.toThrow('channel: give either this or allChannels');
  });
});

describe('limits', () => {
  const aliased = (count) =>
    `{ ${range(0, count)
      .map((index) => `a${index}: __typename`)
      .join(' ')} }`;
  const nested = (depth) =>
    `${'network { inventories { ... on Departure { '.repeat(depth)} id ${'} } }'.repeat(depth)}`;

  it('are those that the guide states', () => {
    const stated = [...guide.split('## Limits')[1].matchAll(/\| ([\d,]+) +\|/g)].map(([, value]) =>
      Number(value.replaceAll(',', '')),
    );
    expect(stated).toEqual([readSettings({}).BERTH_RATE_LIMIT, ...Object.values(LIMITS)]);
  });

  it.each([
    ['depth', `{ departure(id: "x") { ${nested(6)} } }`, {}, 400, /14 fields deep/],
    ['aliases', aliased(101), {}, 400, /101 aliases/],
    [
      'cost',
      `query ($n: Int) { departures(first: $n) { nodes { ${nested(3)} } } }`,
      { n: 500 },
      400,
      /may return \d+ objects/,
    ],
    ['tokens', `{ ${'a '.repeat(10_000)} }`, {}, 400, /10000 tokens/],
    ['length', `{ __typename ${' '.repeat(100_000)} }`, {}, 400, /longer than 100000 characters/],
    ['size', '{ __typename }', { padding: 'x'.repeat(2 ** 20) }, 413, /too large/],
  ])('refuse a request for its %s', async (_, query, variables, status, message) => {
    if (variables.n) expect((await api.send(query, { n: 1 })).errors).toBeUndefined();
    expect(await api.send(query, variables)).toMatchObject({
      status,
      errors: [{ message: expect.stringMatching(message) }],
    });
  });

  it('hold for subscriptions, and let tools read the schema', async () => {
    const seen = subscribe(api.key, `subscription { departureChanged(id: "x") { ${nested(6)} } }`);
    await expect.poll(() => seen).toMatchObject([[{ message: expect.stringMatching(/14 fields deep/) }]]);
    expect((await api.run(getIntrospectionQuery())).queryType.name).toBe('Query');
  });

  it('slow down one key, and neither another nor an administrator', async () => {
    const statuses = async (client) =>
      (await Promise.all(range(0, 5).map(() => client.send(aliased(100))))).map(({ status }) => status);
    const [busy, quiet] = [await api.as('CHANNEL'), await api.as('CHANNEL')];
    expect(await statuses(busy)).toContain(429);
    const headers = { authorization: `Bearer ${busy.key}` };
    const refusal = await fetch(`${url}/graphql?${new URLSearchParams({ query: aliased(100) })}`, { headers });
    expect([refusal.status, (await refusal.json()).errors[0].extensions.code]).toEqual([429, 'RATE_LIMITED']);
    expect(Number(refusal.headers.get('retry-after'))).toBeGreaterThan(0);
    expect((await quiet.send(aliased(100))).status).toBe(200);
    expect(await statuses(api)).toEqual([200, 200, 200, 200, 200]);
  });
});

it.skipIf(noBrowser)('has an explorer that works with a key, and loads nothing from elsewhere', async () => {
  const page = await browser.newPage(/status of 401/);
  const origins = new Set();
  page.on('request', (request) => origins.add(new URL(request.url()).origin));
  await page.goto('/explorer');
  await page.getByLabel('API key').fill((await api.as('CHANNEL')).key);
  await see(page, 'departsAt');
  await press(page, /^Execute query/);
  await page.getByRole('region', { name: 'Result Window' }).getByText('"nodes"').waitFor();
  await press(page, 'Show Documentation Explorer');
  await see(page, 'Root Types');
  expect([...origins].filter((origin) => origin !== 'null')).toEqual([url]);
});
