import { describe, expect, it } from 'vitest';
import { DAY } from '#libs/common/clock';
import { findMethod, methods } from '#libs/policies/registry';
import { lightOptions } from './conformance/scenarios.js';
import {
  choose,
  expectAccessible,
  field,
  fill,
  follow,
  noBrowser,
  press,
  see,
  startBrowser,
} from './support/browser.js';
import { setClock } from './support/clock.js';
import { day, doubles, Hotel } from './support/hotel.js';
import { startBerth } from './support/server.js';

const { api } = await startBerth();
const { open } = await startBrowser(api);

const PRICES = { FLEX: '100', SEMI: '60', SAVER: '20' };
const threeFares = (more = {}) =>
  api.createDeparture({
    stops: ['A', 'B'],
    seats: [20],
    fareFamilies: Object.keys(PRICES).map((code) => ({ code })),
    fares: Object.entries(PRICES).map(([family, price]) => ({ from: 'A', to: 'B', family, price })),
    ...more,
  });
const guesses = (ranges) =>
  Object.entries(ranges).map(([family, [low, high]]) => ({ from: 'A', to: 'B', family, range: { low, high } }));
/** Maximin keeps the low guesses for the dearer fares: limits of 20, 14 and 9. */
const GUESSES = guesses({ FLEX: [6, 10], SEMI: [5, 9], SAVER: [10, 30] });

const journey = (departureId, family, partySize = 1) => ({ departureId, from: 'A', to: 'B', family, partySize });
const book = (id, family, size?) => api.bookAll({ journeys: [journey(id, family, size)] });
const outcome = async (sale) => (await sale).code ?? 'SOLD';

const nestsOf = (id, from?, to?) =>
  api.run(
    `query ($id: ID!, $from: String, $to: String) { bookingLimits(inventoryId: $id, from: $from, to: $to) {
      from to match nesting free
      limits { id limit sold available overrides { id limit } fares { trips { from to family } price { amount } } } } }`,
    { id, from, to },
  );
const column = async (id, name) => (await nestsOf(id))[0].limits.map((limit) => limit[name]);
const setLimit = (inventoryId, { id }, limit, more = {}) =>
  api.mutate(
    'setOverride',
    {
      inventoryId,
      kind: 'BOOKING_LIMIT',
      bookingLimitId: id,
      limit,
      reason: 'A fair in town',
      expiresAt: new Date(Date.now() + 20 * DAY).toISOString(),
      ...more,
    },
    'id',
  );
const lift = (id, override) =>
  api.run('mutation ($id: ID!, $override: ID!) { liftOverride(inventoryId: $id, overrideId: $override) }', {
    id,
    override,
  });
const runJob = async (name, id, selection = '__typename') =>
  api.result((await api.run(`mutation ($id: ID!) { ${name}(networkId: $id) { id } }`, { id })).id, selection);
const worstCase = async (networkId) => {
  const job = await api.mutate('startSolve', { networkId, method: { name: 'worst-case' } }, 'id');
  return (await api.result(job.id, '... on SolveResult { details }')).details;
};

describe('booking limits', () => {
  it('come from low and high guesses alone, and count parties and cancellations', async () => {
    const id = await threeFares();
    expect(await nestsOf(id)).toEqual([]);
    await api.optimise(id, { name: 'maximin' }, GUESSES);
    const [nest] = await nestsOf(id);
    expect(nest).toMatchObject({ from: 'A', to: 'B', match: 'SEGMENTS', nesting: 'STANDARD', free: 20 });
    expect(nest.limits.map(({ limit, fares: [{ trips, price }] }) => [trips[0].family, price.amount, limit])).toEqual([
      ['FLEX', '100.00', 20],
      ['SEMI', '60.00', 14],
      ['SAVER', '20.00', 9],
    ]);

    // No party was forecast, yet each counts in its own class.
    await book(id, 'FLEX', 3);
    const party = await book(id, 'SAVER', 7);
    expect(await column(id, 'available')).toEqual([10, 7, 2]);
    expect(await outcome(book(id, 'SAVER', 3))).toBe('FARE_CLOSED');
    await api.cancel(party.id, { items: [{ position: 0, places: 2 }] });
    expect(await column(id, 'available')).toEqual([12, 9, 4]);
    await api.cancel(party.id);
    expect(await column(id, 'sold')).toEqual([3, 0, 0]);
    expect(await outcome(book(id, 'SAVER', 9))).toBe('SOLD');
  });

  it('of a trip count parties of any size, and the other journeys of the same booking', async () => {
    const id = await threeFares();
    await api.optimise(id, { name: 'itinerary-nesting' }, guesses({ FLEX: [2, 4], SEMI: [2, 4], SAVER: [10, 30] }));
    const [{ match, limits }] = await nestsOf(id);
    const { limit } = limits[2];
    expect([match, limit > 2, limit < 15]).toEqual(['TRIP', true, true]);
    const twoParties = api.bookAll({ journeys: [journey(id, 'SAVER', limit - 1), journey(id, 'SAVER', 2)] });
    expect(await outcome(twoParties)).toBe('FARE_CLOSED');
    expect(await outcome(book(id, 'SAVER', limit))).toBe('SOLD');
    expect(await outcome(book(id, 'SAVER'))).toBe('FARE_CLOSED');

    await setLimit(id, limits[2], limit + 1);
    expect([await outcome(book(id, 'SAVER')), await outcome(book(id, 'SAVER'))]).toEqual(['SOLD', 'FARE_CLOSED']);
  });

  it('are judged by the worst-case analysis as they stand, for the demand that is left', async () => {
    const id = await threeFares();
    await api.optimise(id, { name: 'maximin' }, GUESSES);
    const near = (amount) => expect.closeTo(100 * amount, -2);
    // Low demand sells 6, 5 and 9. High demand, cheapest first, sells the same, where hindsight sells 10, 9 and 1.
    expect(await worstCase(id)).toMatchObject({ limits: 'in force', leastRevenue: near(1080), mostRegret: near(480) });
    // With SAVER shut, low demand sells 6 and 5.
    const { id: override } = await setLimit(id, (await nestsOf(id))[0].limits[2], 0);
    expect(await worstCase(id)).toMatchObject({ leastRevenue: near(900) });
    await lift(id, override);
    // Half the time is gone, so low demand is 3, 2.5 and 5.
    setClock(Date.now() + 15 * DAY);
    expect(await worstCase(id)).toMatchObject({ leastRevenue: near(550) });
  });
});

describe('in what-if', () => {
  const names = methods
    .filter(({ purpose, policy }) => policy && ['limits', 'robust'].includes(purpose))
    .map(({ name }) => name);

  it('every policy of the family beats first come, when cheap demand would take every seat first', async () => {
    const networkId = await threeFares();
    const entries = guesses({ SAVER: [30, 40], FLEX: [8, 12] }).map((entry, late) => ({
      ...entry,
      curve: [1 - late, late],
    }));
    await api.mutate('setForecast', { networkId, entries }, 'id');
    for (const some of [names.slice(0, 6), names.slice(6)]) {
      const policies = some.map((name) => ({ name, options: lightOptions(findMethod(name)) }));
      const job = await api.mutate('startWhatIf', { networkId, policies, customers: 'FORECAST', runs: 3 }, 'id');
      const result = await api.result(
        job.id,
        '... on WhatIfResult { firstCome { revenue { amount } } policies { revenue { amount } } }',
      );
      const beats = result.policies.map(({ revenue }) => revenue.amount > 1.5 * result.firstCome.revenue.amount);
      expect(some.filter((_, at) => !beats[at])).toEqual([]);
    }
  });
});

describe('a booking limit that staff set', () => {
  it('raises or lowers one class, outlasts new plans, and is explained and audited', async () => {
    const id = await threeFares();
    await api.optimise(id, { name: 'maximin' }, GUESSES);
    const [, , saver] = (await nestsOf(id))[0].limits;
    await setLimit(id, saver, 2);
    expect(await outcome(book(id, 'SAVER', 3))).toBe('FARE_CLOSED');
    expect(await outcome(book(id, 'SAVER', 2))).toBe('SOLD');

    await runJob('replan', id);
    expect(await outcome(book(id, 'SAVER'))).toBe('FARE_CLOSED');
    // The id is of the plan before, and the second override takes the place of the first.
    const { id: override } = await setLimit(id, saver, 18);
    expect(await column(id, 'overrides')).toEqual([[], [], [{ id: override, limit: 18 }]]);
    // The limit of 14 on SEMI and below still holds.
    expect(await column(id, 'available')).toEqual([18, 12, 12]);
    expect(await outcome(book(id, 'SAVER', 13))).toBe('FARE_CLOSED');
    expect(await outcome(book(id, 'SAVER', 10))).toBe('SOLD');

    expect(await lift(id, override)).toBe(true);
    expect(await outcome(book(id, 'SAVER'))).toBe('FARE_CLOSED');
    const { nodes } = await api.run('query ($id: ID!) { decisions(inventoryId: $id) { nodes { explanation } } }', {
      id,
    });
    const byStaff = /Staff \(.+\) set the booking limit for this fare: "A fair in town"\.$/;
    expect(nodes.map(({ explanation }) => byStaff.test(explanation))).toEqual([false, true, false, true, true, true]);
    expect(nodes[2].explanation).toContain('The booking limit of class 2 and below has room for 12.');
    expect(await runJob('auditDecisions', id, '... on DecisionAudit { decisions reproduced }')).toEqual({
      decisions: 6,
      reproduced: 6,
    });
  });

  it('counts every sale under theft nesting, and ends when it expires', async () => {
    const id = await threeFares();
    await api.optimise(id, { name: 'emsr-b', options: { nesting: 'theft', solves: 1 } }, GUESSES);
    const [{ nesting, limits }] = await nestsOf(id);
    expect([nesting, limits[2].limit < 8]).toEqual(['THEFT', true]);
    await setLimit(id, limits[2], 10, { expiresAt: new Date(Date.now() + DAY).toISOString() });
    await book(id, 'FLEX', 8);
    expect((await nestsOf(id))[0].limits[2]).toMatchObject({ sold: 8, available: 2 });
    expect([await outcome(book(id, 'SAVER', 3)), await outcome(book(id, 'SAVER'))]).toEqual(['FARE_CLOSED', 'SOLD']);
    setClock(Date.now() + 2 * DAY);
    expect(await outcome(book(id, 'SAVER'))).toBe('FARE_CLOSED');
  });

  it('stays with its fares when a new plan ranks the virtual classes otherwise', async () => {
    const fares = [
      { from: 'A', to: 'B', price: '30' },
      { from: 'B', to: 'C', price: '45' },
      { from: 'A', to: 'C', price: '50' },
    ];
    const id = await api.createDeparture({ stops: ['A', 'B', 'C'], seats: [10], fares });
    const demand = (later) => fares.map(({ from, to }) => ({ from, to, requests: from === 'B' ? later : 2 }));
    const firstLeg = async () => (await nestsOf(id, 'A', 'B'))[0].limits;
    const ends = (limits) => limits.map(({ fares }) => fares[0].trips[0].to);
    await api.optimise(id, { name: 'davn' }, demand(1));
    const before = await firstLeg();
    expect(ends(before)).toEqual(['C', 'B']);
    await setLimit(id, before[1], 0);

    await api.optimise(id, { name: 'davn' }, demand(11));
    const after = await firstLeg();
    expect(ends(after)).toEqual(['B', 'C']);
    expect(after.map(({ overrides, available }) => [overrides.length, available > 0])).toEqual([
      [1, false],
      [0, true],
    ]);
    expect(await outcome(api.book(id, 'A', 'B'))).toBe('FARE_CLOSED');
  });

  it('tells a connection from the local fare that shares its leg', async () => {
    const leaves = Date.now() + 30 * DAY;
    const first = await api.createDeparture({ stops: ['A', 'B'], seats: [10], leaves });
    const second = await api.createDeparture({ stops: ['B', 'C'], seats: [10], leaves: leaves + DAY / 12 });
    const { id } = await api.mutate('createNetwork', { name: 'Two', inventoryIds: [first, second] }, 'id');
    const local = { inventoryId: second, from: 'B', to: 'C' };
    await api.optimise(id, { name: 'davn' }, [
      { ...local, requests: 2 },
      { inventoryId: first, from: 'A', to: 'B', onward: [local], requests: 2 },
    ]);
    const [through, own] = (await nestsOf(second))[0].limits;
    expect(through.fares[0].trips.map(({ to }) => to)).toEqual(['B', 'C']);
    await setLimit(second, own, 1);
    const journeys = [
      { departureId: first, from: 'A', to: 'B', partySize: 2 },
      { departureId: second, from: 'B', to: 'C', partySize: 2 },
    ];
    expect(await outcome(api.bookAll({ journeys }))).toBe('SOLD');
    expect(await column(second, 'sold')).toEqual([2, 0]);
    const sales = [await outcome(api.book(second, 'B', 'C')), await outcome(api.book(second, 'B', 'C'))];
    expect(sales).toEqual(['SOLD', 'FARE_CLOSED']);
  });

  it('is refused, with the field at fault, unless it names a limit of that inventory', async () => {
    const [id, other] = [await threeFares(), await threeFares()];
    await api.optimise(id, { name: 'maximin' }, GUESSES);
    const [limit] = (await nestsOf(id))[0].limits;
    const faults = [
      ['bookingLimitId', other, limit, 1],
      ['bookingLimitId', id, { id: 'class 2' }, 1],
      ['bookingLimitId', id, { id: limit.id.replace(/\d+$/, '3') }, 1],
      ['bookingLimitId', id, { id: `${other}/0/0` }, 1],
      ['bookingLimitId', id, {}, 1],
      ['limit', id, limit, -1],
      ['limit', id, limit, undefined],
      ['family', id, limit, 1, { family: 'SAVER' }],
    ];
    for (const [name, ...given] of faults) await expect(setLimit(...given)).rejects.toMatchObject({ field: name });
    expect(await api.run('query ($id: ID!) { overrides(inventoryId: $id) { id } }', { id })).toEqual([]);
  });
});

describe.skipIf(noBrowser)('in the console', () => {
  it('a new line gets limits from low and high guesses, and staff override one and lift it', async () => {
    const id = await threeFares();
    const page = await open(`/revenue/${id}/forecast`, 'REVENUE_MANAGER');
    await press(page, 'Enter a forecast');
    await fill(page, { 'Low of trip 1': '6' });
    await press(page, 'Save the forecast');
    await see(page, 'give both low and high');
    await fill(page, { 'High of trip 1': '10' });
    await press(page, 'Add a trip');
    await choose(page, 'Fare family of trip 2', 'SAVER');
    await fill(page, { 'Low of trip 2': '10', 'High of trip 2': '30' });
    await press(page, 'Save the forecast');
    await see(page, '10 to 30');

    // Saved again, it keeps its ranges.
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    await press(page, 'Enter a forecast');
    expect(await field(page, 'Parties of trip 1').inputValue()).toBe('');
    await press(page, 'Save the forecast');
    await see(page, 'Version 2');
    await see(page, '10 to 30');

    await follow(page, 'Policy');
    await choose(page, 'Sell under', /^Least-regret booking limits/);
    await press(page, 'Use this policy');
    await see(page, 'Nested limits, version 1');
    await follow(page, 'Limits');
    // Eq. 12: hindsight earns 1,200 with both fares and 280 with SAVER alone, so SAVER gets 20 - 920 / 100.
    const saver = page.getByRole('row', { name: /SAVER/ });
    await saver.getByRole('cell', { name: '11', exact: true }).first().waitFor();
    await press(page, 'Override');
    await fill(page, { Limit: '0', Reason: '<b>Fair</b>' });
    await press(page, 'Set the limit');
    await saver.getByText('Closed').waitFor();
    await see(page, '<b>Fair</b>');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    await expectAccessible(page);
    expect(await outcome(book(id, 'SAVER'))).toBe('FARE_CLOSED');

    await follow(page, 'Overrides');
    await see(page, 'Booking limit of 0 places');
    await follow(page, 'Limits');
    await saver.getByRole('button', { name: 'Lift' }).click();
    await see(page, 'The override is lifted.');
    expect(await outcome(book(id, 'SAVER'))).toBe('SOLD');
  });

  it('a new hotel does the same, night by night', async () => {
    const ratePlans = [{ code: 'FLEX' }, { code: 'EARLY', percent: 60 }];
    const hotel = await Hotel.open(api, [doubles(10)], { ratePlans });
    const stays = [2, 3].flatMap((from) =>
      [1, 2].map((nights) => ({ from: day(from), to: day(from + nights), family: 'FLEX', range: { low: 1, high: 3 } })),
    );
    await api.optimise(hotel.id, { name: 'maximin' }, stays);
    const page = await open(`/revenue/${hotel.id}/forecast`, 'REVENUE_MANAGER');
    await press(page, 'Enter a forecast');
    await press(page, 'Add a stay');
    await fill(page, {
      'From of stay 5': day(4),
      'To of stay 5': day(5),
      'Low of stay 5': '4',
      'High of stay 5': '12',
    });
    await choose(page, 'Fare family of stay 5', 'EARLY');
    await press(page, 'Save the forecast');
    await see(page, '4 to 12');

    await follow(page, 'Limits');
    await page.getByRole('row', { name: /EARLY/ }).getByRole('button', { name: 'Override' }).click();
    await fill(page, { Limit: '1', Reason: 'A wedding' });
    await press(page, 'Set the limit');
    await see(page, 'set 1 in place of 9');
    const early = () => outcome(hotel.book(4, 5, { ratePlan: 'EARLY' }));
    expect([await early(), await early()]).toEqual(['SOLD', 'FARE_CLOSED']);

    await follow(page, 'Analyses');
    await choose(page, 'Method', /^Worst case of booking limits/);
    await press(page, 'Solve');
    await see(page, 'For the limits in force.');
    // Each FLEX stay sells at least once, and EARLY has reached its limit.
    expect(await page.getByRole('group', { name: 'Still to be earned, at least' }).innerText()).toMatch(
      /€(600\.00|599\.\d\d)/,
    );
  });
});
