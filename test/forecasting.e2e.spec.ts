import { deflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { range } from '#libs/common/arrays';
import { dayNumber } from '#libs/common/calendar';
import { DAY } from '#libs/common/clock';
import { refreshForecastsJob } from '#libs/optimisation/forecasts/learn-job';
import { jobFor } from '#libs/optimisation/queue/job-kind';
import { shadowsJob } from '#libs/optimisation/what-if/scenarios';
import { encodeControls } from '#libs/policies/controls/codec';
import { replacePastStays } from '#libs/projections/past-stays';
import { generateStays } from '#libs/simulation/generated-stays';
import { setClock } from './support/clock.js';
import { day, doubles, Hotel } from './support/hotel.js';
import { startBerth } from './support/server.js';

const { api, services, sql } = await startBerth();

const TODAY = Math.floor(Date.now() / DAY) * DAY + 6 * 3_600_000;
const at = (instant) => new Date(instant).toISOString();
const OUTCOME = `policy revenue { amount } interval { low { amount } high { amount } } loadFactor accepted refused cancelled differing picks
  differences { from to accepted soldOut price { amount } bidPrice { amount } }`;
const RESULT = `... on WhatIfResult { requests actual { ${OUTCOME} } firstCome { ${OUTCOME} } policies { ${OUTCOME} } hindsight { amount } assumptions }`;

/** Four seats from A to C, at 10 a leg, with a through fare of 60. */
const fares = [
  { from: 'A', to: 'B', price: '10.00' },
  { from: 'B', to: 'C', price: '10.00' },
  { from: 'A', to: 'C', price: '60.00' },
];
const create = (changes = {}) => api.createDeparture({ stops: ['A', 'B', 'C'], fares, ...changes });
const demand = [
  { from: 'A', to: 'B', requests: 4, curve: [1, 0] },
  { from: 'A', to: 'C', requests: 6, curve: [0, 1] },
];

async function sell(id, to, count, more = () => ({})) {
  const answers = [];
  for (const _ of range(0, count)) answers.push(await api.book(id, 'A', to, 1, more()));
  return answers;
}

async function whatIf(input) {
  return api.result((await api.mutate('startWhatIf', input, 'id')).id, RESULT);
}

async function audit(id) {
  const job = await api.run('mutation ($id: ID!) { auditDecisions(networkId: $id) { id } }', { id });
  return api.result(job.id, '... on DecisionAudit { decisions reproduced unchecked differingEventIds }');
}

const revenueOf = ({ revenue }) => Number(revenue.amount);
const forecastOf = async (id) =>
  (await api.network(id, 'forecast { version explanation entries { trips { from to } requests curve } }')).forecast;
const requestsFor = ({ entries }, to) => entries.find(({ trips }) => trips[0].to === to).requests;

describe('a line with a history', () => {
  const WEEKS = 5;
  const leaves = (week) => TODAY + 7 * week * DAY;
  let next;

  it('learns its forecast, refusals included and retries counted once, and picks a policy on its past', async () => {
    // Four short trips fill the train ten days ahead, and five through travellers are turned down the day before.
    for (const week of range(-WEEKS, 0)) {
      setClock(leaves(week) - 20 * DAY);
      const id = await create({ line: 'Coast', leaves: leaves(week) });
      setClock(leaves(week) - 10 * DAY);
      await sell(id, 'B', 4);
      setClock(leaves(week) - DAY);
      await sell(id, 'C', 4);
      await sell(id, 'C', 3, () => ({ shopperId: 'persistent' }));
    }
    setClock(TODAY);
    next = await create({ line: 'Coast', leaves: leaves(3) });
    const controls = await api.optimise(next, { name: 'auto' });

    const forecast = await forecastOf(next);
    expect(requestsFor(forecast, 'B')).toBeCloseTo(4, 1);
    expect(requestsFor(forecast, 'C')).toBeCloseTo(5, 1);
    expect(forecast.explanation).toMatch(/Learned from 5 like it/);
    const { policy, pick } = (
      await api.network(next, 'controls { policy { name } pick { explanation gains { policy gain } } }')
    ).controls;
    expect(policy.name).not.toBe('first-come');
    expect(pick.explanation).toMatch(/on 3 past departures it earned/);
    expect(controls.version).toBe(1);
    expect((await api.book(next, 'A', 'B')).code).toBe('FARE_CLOSED');
    expect((await api.book(next, 'A', 'C')).status).toBe('CONFIRMED');
  });

  it('makes a new version when one is due, or staff adjust it, until they supply their own', async () => {
    setClock(TODAY + 5 * DAY);
    await services.jobs.add(jobFor(refreshForecastsJob, undefined));
    await expect.poll(async () => (await forecastOf(next)).version).toBe(2);
    const before = requestsFor(await forecastOf(next), 'C');

    const adjustments = [{ to: 'C', factor: 2, reason: 'Cup final' }];
    await api.result((await api.mutate('learnForecast', { networkId: next, adjustments }, 'id')).id, '__typename');
    const adjusted = await forecastOf(next);
    expect(requestsFor(adjusted, 'C')).toBeCloseTo(2 * before, 1);
    expect(adjusted.explanation).toContain('Cup final');

    await api.mutate('setForecast', { networkId: next, entries: demand }, 'id');
    expect((await api.network(next, 'learning { likeInventoryId }')).learning).toBeNull();
    const { nodes } = await api.run(
      `query ($id: ID!) { forecastVersions(networkId: $id, first: 2) { nodes { version explanation requests } } }`,
      { id: next },
    );
    expect(nodes).toMatchObject([{ version: 4, explanation: null, requests: 10 }, { version: 3 }]);
  });

  it('draws the booking curve against any version', async () => {
    setClock(TODAY + 6 * DAY);
    const curve = await api.run(
      `query ($id: ID!) { bookingCurve(inventoryId: $id, forecastVersion: 1) { actual { requested sold revenue { amount } } forecast { requested low high } } }`,
      { id: next },
    );
    expect(curve.actual.at(-1)).toEqual({ requested: 2, sold: 1, revenue: { amount: '60.00' } });
    const { requested, low, high } = curve.forecast.at(-1);
    expect(requested).toBeCloseTo(9, 1);
    expect([low < 9, high > 9]).toEqual([true, true]);
  });

  it('lends its history to a new line with other stops', async () => {
    setClock(TODAY + 6 * DAY);
    const id = await api.createDeparture({ line: 'Hills', stops: ['X', 'Y', 'Z'], leaves: leaves(4) });
    const learn = async (input) =>
      api.result(
        (await api.mutate('learnForecast', { networkId: id, ...input }, 'id')).id,
        '... on JobNote { message }',
      );
    expect((await learn({})).message).toMatch(/No earlier departure/);
    await learn({ likeInventoryId: next });
    expect(requestsFor(await forecastOf(id), 'Z')).toBeCloseTo(5, 1);
    await expect(learn({ adjustments: [{ from: 'A', factor: 2 }] })).rejects.toMatchObject({ field: 'adjustments[0]' });
  });

  it('reports how well it can be forecast, and that nothing is known of price', async () => {
    const job = await api.run('mutation ($id: ID!) { backtestForecast(inventoryId: $id) { id } }', { id: next });
    const report = await api.result(
      job.id,
      '... on ForecastReport { services accuracy { error lastYearError } elasticity priceResponse }',
    );
    expect(report).toMatchObject({ services: 5, elasticity: null, priceResponse: expect.stringMatching(/Too few/) });
    expect(report.accuracy[0].lastYearError).toBeNull();
  });

  it('is replayed over a period, each departure on what was known before it', async () => {
    const period = { line: 'Coast', through: at(leaves(-1)).slice(0, 10) };
    const {
      actual,
      policies: [policy],
      hindsight,
      assumptions,
    } = await whatIf({ ...period, policies: [{ name: 'expected-value' }] });
    // The first two were filled before any departure had finished. The other three can be kept for through travellers.
    expect([revenueOf(actual), revenueOf(policy), Number(hindsight.amount)]).toEqual([200, 2 * 40 + 3 * 240, 1200]);
    expect(assumptions.join()).toMatch(/learned from the departures that had finished by then/);
  });
});

it('sees from the log when a fare was closed, and restores the demand that this hid', async () => {
  const tariff = {
    fareFamilies: [{ code: 'SAVER' }, { code: 'FLEX' }],
    fares: ['SAVER', 'FLEX'].map((family, rank) => ({ from: 'A', to: 'B', family, price: `${10 + 20 * rank}.00` })),
  };
  const open = (leaves) => api.createDeparture({ line: 'Valley', stops: ['A', 'B'], seats: [20], leaves, ...tariff });
  const buy = (departureId, family) => api.bookAll({ journeys: [{ departureId, from: 'A', to: 'B', family }] });
  // As many buy the flexible fare late as early, so the same is to be expected of the saver, which was closed.
  for (const leaves of [TODAY - 14 * DAY, TODAY - 7 * DAY]) {
    setClock(leaves - 28 * DAY);
    const id = await open(leaves);
    setClock(leaves - 16 * DAY);
    for (const family of ['SAVER', 'SAVER', 'SAVER', 'FLEX']) await buy(id, family);
    setClock(leaves - 14 * DAY);
    await api.mutate(
      'setOverride',
      {
        inventoryId: id,
        kind: 'CLOSE',
        family: 'SAVER',
        reason: 'Full',
        expiresAt: at(leaves),
      },
      'id',
    );
    setClock(leaves - 3 * DAY);
    await buy(id, 'FLEX');
  }
  setClock(TODAY);
  const networkId = await open(TODAY + 28 * DAY);
  await api.result((await api.mutate('learnForecast', { networkId }, 'id')).id, '__typename');
  const { entries } = (await api.network(networkId, 'forecast { entries { trips { family } requests } }')).forecast;
  expect(entries.find(({ trips }) => trips[0].family === 'SAVER').requests).toBeCloseTo(6, 1);
});

it("picks a property's policy on its own past weeks", async () => {
  const hotel = await Hotel.open(api, [doubles(4)], { planningDays: 30 });
  const today = dayNumber(day(0));
  const stays = generateStays([{ rooms: 12, rate: 10_000 }], { from: today - 70, to: today }, 1).map((stay, row) => {
    return { ...stay, row, roomType: 'DBL', total: stay.arrival - stay.bookedAt < 14 ? 3 * stay.total : stay.total };
  });
  await replacePastStays(services.database.pool, hotel.id, 'test', stays);
  await api.optimise(hotel.id, { name: 'auto' });
  const { pick } = (await api.network(hotel.id, 'controls { pick { explanation } }')).controls;
  expect(pick.explanation).toMatch(/^Picked .* on \d+ past weeks/);
});

describe('a what-if', () => {
  let id;
  let halfway;

  it('shows each policy beside the actual result, first come and hindsight, and changes nothing', async () => {
    id = await create();
    await api.mutate('setForecast', { networkId: id, entries: demand }, 'id');
    await sell(id, 'B', 2);
    await new Promise((resolve) => setTimeout(resolve, 5));
    halfway = Date.now();
    await sell(id, 'B', 1);
    await sell(id, 'C', 5);
    const events = await sql(`SELECT count(*) FROM log_event WHERE stream LIKE '%' || $1`, [id]);

    const result = await whatIf({
      name: 'Keep <b>seats</b>',
      networkId: id,
      policies: [{ name: 'expected-value' }, { name: 'first-come' }],
    });
    expect(result.actual).toMatchObject({ revenue: { amount: '90.00' }, accepted: 4, refused: 4, loadFactor: 5 / 8 });
    expect(result.firstCome).toMatchObject({ revenue: { amount: '90.00' }, differing: 0, interval: null });
    expect(result.hindsight.amount).toBe('240.00');
    expect(result.policies[0]).toMatchObject({ revenue: { amount: '240.00' }, differing: 6, loadFactor: 1 });
    expect(result.policies[0].differences[0]).toMatchObject({ to: 'B', accepted: false, soldOut: false });
    expect(Number(result.policies[0].differences[0].bidPrice.amount)).toBeGreaterThan(10);
    expect(await sql(`SELECT count(*) FROM log_event WHERE stream LIKE '%' || $1`, [id])).toEqual(events);

    const { nodes } = await api.run(
      `query ($id: ID) { scenarios(networkId: $id) { nodes { id name job { status } result { ${RESULT} } } } }`,
      { id },
    );
    expect(nodes).toMatchObject([{ name: 'Keep <b>seats</b>', job: { status: 'COMPLETED' }, result }]);
    await api.run('mutation ($id: ID!) { deleteScenario(scenarioId: $id) }', { id: nodes[0].id });
    expect(await api.run('query ($id: ID!) { scenario(id: $id) { id } }', { id: nodes[0].id })).toBeNull();
  });

  it('starts from any point, with other places or fares', async () => {
    const under = async (changes) =>
      (await whatIf({ networkId: id, policies: [{ name: 'expected-value' }], ...changes })).policies[0];
    expect(revenueOf(await under({ startingAt: at(halfway) }))).toBe(2 * 10 + 2 * 60);
    expect(
      revenueOf(
        await under({
          capacity: [
            { section: '1', places: 2 },
            { section: '2', places: 3, class: 'STANDARD' },
          ],
          assignment: 'DEFERRED',
        }),
      ),
    ).toBe(300);
    expect(revenueOf(await under({ fares: [{ percent: 50 }] }))).toBe(360);
    const responding = await under({ fares: [{ percent: 100 }], elasticity: -1, runs: 20 });
    expect(Number(responding.interval.low.amount)).toBeLessThan(revenueOf(responding));
    expect(revenueOf(responding)).toBeLessThan(420);
  });

  it.each([
    [{ policies: [{ name: 'clairvoyance' }] }, 'policies[0].name'],
    [{ capacity: [{ section: '9', places: 1 }] }, 'capacity[0].section'],
    [{ fares: [{ family: 'none', percent: 5 }] }, 'fares[0].family'],
    [{ overbooking: { limit: 2, cost: '50' } }, 'overbooking'],
    [{ line: 'Coast' }, 'networkId'],
  ])('refuses %j, and saves nothing', async (changes, field) => {
    const saved = await sql('SELECT count(*) FROM scenario');
    await expect(whatIf({ networkId: id, policies: [{ name: 'expected-value' }], ...changes })).rejects.toMatchObject({
      field,
    });
    expect(await sql('SELECT count(*) FROM scenario')).toEqual(saved);
  });

  it('can be cancelled, parts and all', async () => {
    const policies = range(0, 4).map(() => ({ name: 'randomised-lp', options: { samples: 1_000_000 } }));
    const job = await api.mutate('startWhatIf', { networkId: id, policies }, 'id');
    const parts = async () =>
      (await api.run('query ($id: ID) { jobs(subjectId: $id) { nodes { status } } }', { id: job.id })).nodes;
    await expect.poll(parts).toContainEqual({ status: 'RUNNING' });
    await api.run('mutation ($id: ID!) { cancelJob(jobId: $id) { id } }', { id: job.id });
    await expect(api.result(job.id, '__typename')).rejects.toThrow('CANCELLED');
    await expect.poll(async () => (await parts()).filter(({ status }) => /RUNNING|WAITING/.test(status))).toEqual([]);
  });

  it('gives the state as of a past time', async () => {
    const stateAt = (instant) =>
      api.run(
        'query ($id: ID!, $at: DateTime!) { inventoryAt(inventoryId: $id, at: $at) { revenue { amount } bookings forecastVersion segments { free } } }',
        { id, at: at(instant) },
      );
    expect(await stateAt(halfway - 1)).toEqual({
      revenue: { amount: '20.00' },
      bookings: 2,
      forecastVersion: 1,
      segments: [{ free: 2 }, { free: 4 }],
    });
    expect(await stateAt(halfway - DAY)).toBeNull();
  });
});

it('replays a property over a period, with other rooms and overbooking', async () => {
  const hotel = await Hotel.open(api, [doubles(1)]);
  const first = await hotel.book(5, 7);
  await hotel.book(5, 8);
  await api.cancel(first.id);
  const under = (changes) =>
    whatIf({ networkId: hotel.id, from: day(0), policies: [{ name: 'first-come' }], runs: 1, ...changes });
  const { actual, hindsight, policies } = await under({ overbooking: { limit: 1, cost: '500' } });
  expect(actual).toMatchObject({ revenue: { amount: '0.00' }, accepted: 1, refused: 1, cancelled: 1 });
  expect(policies[0]).toMatchObject({
    accepted: 2,
    differing: 1,
    differences: [{ from: day(5), to: day(8), accepted: true }],
  });
  expect(revenueOf(policies[0])).toBe(Number(hindsight.amount));
  expect((await under({ capacity: [{ section: 'DBL', places: 0 }] })).firstCome.refused).toBe(2);
  expect(await audit(hotel.id)).toMatchObject({ decisions: 2, reproduced: 2 });
});

it('runs a candidate in the shadow of the live policy', async () => {
  const id = await create();
  await api.mutate('setForecast', { networkId: id, entries: demand }, 'id');
  await api.mutate('setShadowPolicy', { networkId: id, policy: { name: 'expected-value' } }, 'id');
  const shadow = async () => (await api.network(id, `shadow { result { ${RESULT} } }`)).shadow;
  await expect.poll(async () => (await shadow()).result?.requests).toBe(0);

  expect((await sell(id, 'B', 4)).map(({ status }) => status)).toEqual(range(0, 4).map(() => 'CONFIRMED'));
  await sell(id, 'C', 2);
  await services.jobs.add(jobFor(shadowsJob, undefined));
  await expect.poll(async () => (await shadow()).result.requests).toBe(6);
  const { actual, policies } = (await shadow()).result;
  expect([revenueOf(actual), revenueOf(policies[0])]).toEqual([40, 120]);

  await api.mutate('setShadowPolicy', { networkId: id }, 'id');
  expect(await shadow()).toBeNull();
});

it('reproduces every decision of a live log under its recorded controls, and not under others', async () => {
  const id = await create({ seats: [3, 2] });
  const entries = [
    { from: 'A', to: 'B', requests: 14, partySizes: [2, 1] },
    { from: 'B', to: 'C', requests: 6 },
    { from: 'A', to: 'C', requests: 5 },
  ];
  const answers = [];
  for (const name of ['first-come', 'spa', 'lagrangian', 'rdp', 'expected-value']) {
    if (name !== 'first-come') await api.optimise(id, { name }, entries);
    for (const [from, to, size] of [
      ['A', 'B', 1],
      ['A', 'C', 1],
      ['B', 'C', 2],
      ['A', 'B', 2],
      ['A', 'B', 1],
    ]) {
      answers.push(await api.book(id, from, to, size));
    }
    await api.cancel(answers.findLast(({ status }) => status).id);
  }
  expect(new Set(answers.map(({ code, status }) => code ?? status))).toEqual(
    new Set(['CONFIRMED', 'FARE_CLOSED', 'SOLD_OUT']),
  );
  expect(await audit(id)).toEqual({ decisions: 25, reproduced: 25, unchecked: 0, differingEventIds: [] });

  await sql('UPDATE published_plan SET controls = $2 WHERE network_id = $1', [
    id,
    deflateSync(encodeControls({ kind: 'open' })),
  ]);
  expect((await audit(id)).differingEventIds.length).toBeGreaterThan(5);
});
