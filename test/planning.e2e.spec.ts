import { createClient } from 'graphql-ws';
import { describe, expect, it, onTestFinished } from 'vitest';
import WebSocket from 'ws';
import { DAY } from '#libs/common/clock';
import { ADMIN_KEY } from './support/client.js';
import { setClock } from './support/clock.js';
import { startBerth } from './support/server.js';

const { api, url, services, databaseUrl } = await startBerth();
const hurried = await startBerth({ databaseUrl, worker: false, env: { BERTH_SOLVER_DEADLINE_MS: '0' } });

/** Ten seats on one leg, and twenty requests expected at each of two fares. */
const twoFares = {
  stops: ['A', 'B'],
  seats: [10],
  fareFamilies: [{ code: 'SAVER' }, { code: 'FLEX' }],
  fares: [
    { from: 'A', to: 'B', family: 'SAVER', price: '20' },
    { from: 'A', to: 'B', family: 'FLEX', price: '100' },
  ],
};
const demand = (saver: number, flex: number) => [
  { from: 'A', to: 'B', family: 'SAVER', requests: saver },
  { from: 'A', to: 'B', family: 'FLEX', requests: flex },
];
const bookFare = (departureId: string, family?: string, more = {}) =>
  api.bookAll({ journeys: [{ departureId, from: 'A', to: 'B', family }], ...more });
const latestDecision = async (id: string) =>
  (
    await api.run(
      'query ($id: ID!) { decisions(inventoryId: $id, first: 1) { nodes { refusal controlsVersion bidPrice { amount } explanation } } }',
      { id },
    )
  ).nodes[0];
/** A queue sleeps in real time until its next job is due. A new job in its lane makes it look at the clock again. */
const wakeQueue = async () => api.run(`mutation { replan(networkId: "${await api.createDeparture()}") { id } }`);
const jobsOf = async (id: string, status?: string) =>
  (
    await api.run(
      'query ($id: ID, $status: JobStatus) { jobs(subjectId: $id, status: $status) { nodes { id kind status runAt } } }',
      { id, status },
    )
  ).nodes;

describe('published controls', () => {
  it('govern the next booking, and explain it', async () => {
    const id = await api.createDeparture(twoFares);
    expect(await api.optimise(id, { name: 'lagrangian' }, demand(20, 20))).toMatchObject({
      version: 1,
      kind: 'bid-price-tables',
    });

    const refusal = await bookFare(id, 'SAVER');
    expect(refusal).toEqual({
      __typename: 'FareClosedError',
      code: 'FARE_CLOSED',
      message: 'The SAVER fare from A to B on T1 is not on sale just now.',
    });
    const decision = await latestDecision(id);
    expect(Number(decision.bidPrice.amount)).toBeGreaterThan(90);
    expect(decision.explanation).toContain(`The fare of 20.00 EUR is below the ${decision.bidPrice.amount} EUR`);

    expect((await bookFare(id)).journeys[0].family).toBe('FLEX');
    expect(await latestDecision(id)).toMatchObject({ refusal: null, controlsVersion: 1 });

    const statuses = await api.run('query ($id: ID!) { fareStatuses(inventoryId: $id) { family refusal } }', { id });
    expect(statuses).toEqual([
      { family: 'SAVER', refusal: 'FARE_CLOSED' },
      { family: 'FLEX', refusal: null },
    ]);
    const [curve] = await api.run(
      'query ($id: ID!) { bidPrices(inventoryId: $id) { free overTime { price { amount } } } }',
      { id },
    );
    const prices = curve.overTime.map(({ price }) => Number(price.amount));
    expect([curve.free, prices]).toEqual([9, prices.toSorted((a, b) => b - a)]);
    expect(prices.at(-1)).toBeLessThan(20);
  });

  it('follow a new forecast, and end at once on going back to first come', async () => {
    const id = await api.createDeparture(twoFares);
    await api.optimise(id, { name: 'dlp' }, demand(20, 20));
    await api.mutate('setForecast', { networkId: id, entries: demand(2, 2) }, 'id');
    await expect.poll(async () => (await api.network(id)).status).toBe('CURRENT');
    expect((await bookFare(id, 'SAVER')).status).toBe('CONFIRMED');
    await api.optimise(id, { name: 'dlp' }, demand(20, 20));
    expect((await bookFare(id, 'SAVER')).code).toBe('FARE_CLOSED');
    await api.mutate('setPolicy', { networkId: id, policy: { name: 'first-come' } }, 'id');
    expect((await bookFare(id, 'SAVER')).status).toBe('CONFIRMED');
  });

  it('give an offer and its booking the same draw, however often the shopper asks', async () => {
    const departureId = await api.createDeparture({ ...twoFares, seats: [100] });
    await api.optimise(departureId, { name: 'spa' }, demand(100, 50));
    const offered = [];
    for (let shopper = 0; shopper < 30; shopper++) {
      const input = { departureId, from: 'A', to: 'B', shopperId: `shopper ${shopper}` };
      const ask = async () =>
        (
          await api.run(
            'query ($input: OffersInput!) { offers(input: $input) { outward { offers { family { code } } } } }',
            { input },
          )
        ).outward[0].offers[0].family.code;
      const cheapest = await ask();
      expect(await ask()).toBe(cheapest);
      expect((await bookFare(departureId, undefined, { shopperId: input.shopperId })).journeys[0].family).toBe(
        cheapest,
      );
      offered.push(cheapest);
    }
    expect(new Set(offered)).toEqual(new Set(['SAVER', 'FLEX']));
  });

  it('are outranked by staff who open a fare, though the capacity is not', async () => {
    const inventoryId = await api.createDeparture({ ...twoFares, seats: [1] });
    await api.optimise(inventoryId, { name: 'dlp' }, demand(20, 20));
    const expiresAt = new Date(Date.now() + DAY).toISOString();
    await api.mutate(
      'setOverride',
      { inventoryId, kind: 'OPEN', family: 'SAVER', reason: 'Promotion', expiresAt },
      'id',
    );
    expect((await bookFare(inventoryId, 'SAVER')).status).toBe('CONFIRMED');
    expect((await bookFare(inventoryId, 'SAVER')).code).toBe('SOLD_OUT');
  });

  it('are not needed to go on selling, and staff are told what is missing', async () => {
    const id = await api.createDeparture(twoFares);
    expect((await api.mutate('setPolicy', { networkId: id, policy: { name: 'irt' } }, 'status')).status).toBe(
      'NEEDS_FORECAST',
    );
    expect((await bookFare(id, 'SAVER')).status).toBe('CONFIRMED');
  });

  it.each([
    [{ name: 'no-such' }, 'policy.name'],
    [{ name: 'hindsight' }, 'policy.name'],
    [{ name: 'dlp', options: { solves: -1 } }, 'options.solves'],
  ])('cannot be asked of %j', async (policy, field) => {
    const networkId = await api.createDeparture();
    await expect(api.mutate('setPolicy', { networkId, policy }, 'id')).rejects.toMatchObject({ field });
  });
});

it('re-solves at the IRT times, as delayed jobs in calendar time', async () => {
  // Two classes at one request a day for 50 days: the horizon T = 50 of Bumpensanti and Wang 2020, section 4.1.
  const leaves = Date.now() + 50 * DAY;
  const id = await api.createDeparture({ ...twoFares, seats: [50], leaves });
  await api.optimise(id, { name: 'irt' }, demand(50, 50));
  await expect.poll(async () => (await jobsOf(id, 'SCHEDULED')).length).toBe(8);
  const due = (await jobsOf(id, 'SCHEDULED')).map(({ runAt }) => Date.parse(runAt));
  due.forEach((runAt, epoch) => expect((leaves - runAt) / DAY).toBeCloseTo(50 ** ((5 / 6) ** (epoch + 1)), 2));
  expect((await bookFare(id, 'SAVER')).code).toBe('FARE_CLOSED');

  const { version } = (await api.network(id)).controls;
  for (const [epoch, runAt] of due.slice(0, 3).entries()) {
    setClock(runAt + 1000);
    await wakeQueue();
    await expect.poll(async () => (await api.network(id)).controls.version).toBe(version + epoch + 1);
    expect((await api.network(id)).controls.replanAt.map(Date.parse)).toEqual(due.slice(epoch + 1));
  }
  // Nothing sold while the weeks passed, so there is now room for the cheap fare.
  expect((await bookFare(id, 'SAVER')).status).toBe('CONFIRMED');

  await api.optimise(id, { name: 'spa' });
  await expect.poll(() => jobsOf(id, 'SCHEDULED')).toEqual([]);
});

it('names coaches and seats by itself shortly before a deferred departure leaves', async () => {
  const leaves = Date.now() + DAY;
  const id = await api.createDeparture({ assignment: 'DEFERRED', leaves });
  const booking = await api.book(id, 'A', 'D', 2);
  await expect.poll(() => jobsOf(id, 'SCHEDULED')).toMatchObject([{ kind: 'final-assignment' }]);
  setClock(leaves - 3_000_000);
  await wakeQueue();
  await expect.poll(async () => (await api.booking(booking.id)).journeys[0].seats).toHaveLength(2);
  expect((await api.book(id, 'A', 'D')).journeys[0].seats).toHaveLength(1);
});

it('never reports a time-out as sold out, and settles the question in a job', async () => {
  const id = await api.createDeparture({ seats: [4, 4], assignment: 'DEFERRED' });
  for (const size of [3, 3]) await api.book(id, 'A', 'D', size);
  expect(await hurried.api.book(id, 'A', 'D', 2)).toMatchObject({ __typename: 'UndecidedError' });
  await expect.poll(() => jobsOf(id, 'COMPLETED')).toMatchObject([{ kind: 'room-check' }]);
  expect((await hurried.api.book(id, 'A', 'D', 2)).code).toBe('SOLD_OUT');
});

it('audits a refusal by policy as one that had room', async () => {
  const id = await api.createDeparture(twoFares);
  await api.optimise(id, { name: 'dlp' }, demand(20, 20));
  await bookFare(id, 'SAVER');
  const audit = await api.run('mutation ($id: ID!) { auditFairness(departureId: $id) { id } }', { id });
  expect(await api.result(audit.id, '... on FairnessAudit { fair refusals findings { code } }')).toEqual({
    fair: false,
    refusals: 1,
    findings: [{ code: 'FARE_CLOSED' }],
  });
});

it('expires a hold by a job when no request touches its departure', async () => {
  const id = await api.createDeparture({ assignment: 'DEFERRED' });
  const held = await api.book(id, 'A', 'B', 1, { holdMinutes: 1 });
  setClock(Date.now() + 120_000);
  // Wakes the queue, as above.
  await api.cancel((await api.book(await api.createDeparture(), 'A', 'B')).id);
  await expect
    .poll(async () => (await api.booking(held.id, 'history { type }')).history.at(-1).type)
    .toBe('HoldExpired');
});

it('cancels a job that has not started', async () => {
  const id = await api.createDeparture({ assignment: 'DEFERRED' });
  await expect.poll(() => jobsOf(id)).toHaveLength(1);
  const [job] = await jobsOf(id);
  expect(await api.run('mutation ($id: ID!) { cancelJob(jobId: $id) { status } }', { id: job.id })).toEqual({
    status: 'CANCELLED',
  });
  expect(await jobsOf(id)).toEqual([]);
});

describe('subscriptions', () => {
  function subscribe(key: string, query: string) {
    const connectionParams = { authorization: `Bearer ${key}` };
    const client = createClient({
      url: `${url.replace('http', 'ws')}/graphql`,
      webSocketImpl: WebSocket,
      connectionParams,
      retryAttempts: 0,
    });
    onTestFinished(() => client.dispose());
    const received = [];
    client.subscribe(
      { query },
      { next: (message) => received.push(message), error: (failure) => received.push({ failure }), complete() {} },
    );
    return received;
  }

  it('bring a booking made in another process', async () => {
    const id = await api.createDeparture({ seats: [500] });
    const received = subscribe(ADMIN_KEY, `subscription { departureChanged(id: "${id}") { legs { free } } }`);
    await expect.poll(async () => (await hurried.api.book(id, 'A', 'B')) && received.length).toBeGreaterThan(0);
    const free = await api.free(id);
    await expect.poll(() => received.at(-1).data.departureChanged.legs[0].free).toBe(free[0]);
  });

  it('follow a job to its end', async () => {
    const id = await api.createDeparture();
    const received = subscribe(ADMIN_KEY, 'subscription { jobChanged { subjectId status } }');
    const audit = () => api.run('mutation ($id: ID!) { auditFairness(departureId: $id) { id } }', { id });
    await expect
      .poll(async () => (await audit()) && received.map(({ data }) => data.jobChanged), { interval: 500 })
      .toContainEqual({ subjectId: id, status: 'COMPLETED' });
  });

  it('need a key with the permission, and go quiet when it is revoked', async () => {
    const id = await api.createDeparture({ seats: [500] });
    const { key, secret } = await services.apiKeys.create({ name: 'watcher' });
    const stranger = subscribe('wrong', 'subscription { changed }');
    const forbidden = subscribe(secret, 'subscription { changed }');
    const allowed = subscribe(secret, `subscription { departureChanged(id: "${id}") { code } }`);
    await expect.poll(async () => (await api.book(id, 'A', 'B')) && allowed.length).toBeGreaterThan(0);
    await expect.poll(() => [stranger.length, forbidden.length]).toEqual([1, 1]);
    expect([stranger[0].data, forbidden[0].data]).toEqual([undefined, undefined]);
    expect(JSON.stringify(forbidden)).toContain('needs the READ permission');

    await hurried.services.apiKeys.revoke(key.id);
    await expect
      .poll(async () => (await api.book(id, 'A', 'B')) && allowed.at(-1).errors?.[0].extensions.code)
      .toBe('UNAUTHENTICATED');
    expect(allowed.at(-1).data).toBeNull();
  });
});
