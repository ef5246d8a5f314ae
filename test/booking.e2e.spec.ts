import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { Random } from '#libs/common/random';
import { verify } from '#libs/projections/rebuild';
import { train } from './support/client.js';
import { startBerth } from './support/server.js';

const { api, sql, services } = await startBerth();
const eventCount = async () => (await sql('SELECT position FROM log_head'))[0].position;

describe('a seat at booking', () => {
  it('is sold again from the stop where its passenger leaves', async () => {
    const id = await api.createDeparture({ seats: [1] });
    const first = await api.book(id, 'A', 'C');
    expect(first).toMatchObject({ status: 'CONFIRMED', total: { amount: '20.00', currency: 'EUR' } });
    expect(first.journeys[0].seats).toEqual([{ coach: '1', number: '1' }]);
    expect(await api.book(id, 'B', 'D')).toMatchObject({ __typename: 'SoldOutError', code: 'SOLD_OUT', placesLeft: 0 });
    expect((await api.book(id, 'C', 'D')).journeys[0].seats).toEqual([{ coach: '1', number: '1' }]);
    expect(await api.booking(first.id)).toEqual({ ...first, __typename: undefined });
    expect(await api.departure(id, 'revenue { amount }')).toEqual({ revenue: { amount: '30.00' } });
  });

  it('keeps a party in one coach, and says why when it cannot', async () => {
    const id = await api.createDeparture({ seats: [3, 3] });
    await api.book(id, 'A', 'D', 2);
    expect((await api.book(id, 'A', 'D', 2)).journeys[0].coach).toBe('2');
    expect(await api.book(id, 'A', 'D', 2)).toMatchObject({
      placesLeft: 2,
      message: '2 places are left from A to D on T1, but not for a party of 2 together.',
    });
  });

  it('comes back at once when it is cancelled, and only once', async () => {
    const id = await api.createDeparture({ seats: [2] });
    const booking = await api.book(id, 'A', 'C', 2);
    expect(await api.free(id)).toEqual([0, 0, 2]);
    expect(await api.cancel(booking.id)).toMatchObject({
      status: 'CANCELLED',
      total: { amount: '40.00' },
      refunded: { amount: '40.00' },
    });
    expect(await api.free(id)).toEqual([2, 2, 2]);
    expect(await api.cancel(booking.id)).toMatchObject({ __typename: 'NotCancellableError' });
    expect(await api.departure(id, 'revenue { amount }')).toEqual({ revenue: { amount: '0.00' } });
  });
});

describe('coaches', () => {
  const sell = async (assignment: string) => {
    const id = await api.createDeparture({ seats: [4, 4], assignment });
    const answers = [];
    for (const size of [2, 1, 2, 3]) answers.push(await api.book(id, 'A', 'D', size));
    return { id, answers };
  };

  it('that are named at booking are final', async () => {
    const { answers } = await sell('COACH_AT_BOOKING');
    expect(answers.map((answer) => answer.code ?? answer.journeys[0].coach)).toEqual(['1', '1', '2', 'SOLD_OUT']);
    expect(answers[0].journeys[0].seats).toEqual([]);
  });

  it('that are deferred are rearranged to let a party in, and named in the end', async () => {
    const { id, answers } = await sell('DEFERRED');
    expect(answers.map(({ journeys: [{ coach, seats }] }) => [coach, seats])).toEqual(Array(4).fill([null, []]));
    const job = await api.run('mutation ($id: ID!) { finaliseAssignment(departureId: $id) { id } }', { id });
    await api.result(job.id, '__typename');
    const journeys = await Promise.all(answers.map(async (answer) => (await api.booking(answer.id)).journeys[0]));
    expect(journeys[0].coach).toBe(journeys[2].coach);
    expect(new Set(journeys.flatMap(({ seats }) => seats.map(({ coach, number }) => `${coach}/${number}`))).size).toBe(
      8,
    );
  });

  it('that are deferred refuse a party that fits by head count alone', async () => {
    const id = await api.createDeparture({ seats: [4, 4], assignment: 'DEFERRED' });
    for (const size of [3, 3]) await api.book(id, 'A', 'D', size);
    expect(await api.book(id, 'A', 'B', 2)).toMatchObject({ code: 'SOLD_OUT', placesLeft: 2 });
    const [{ id: gone }] = (await api.run('query ($id: ID) { bookings(inventoryId: $id) { nodes { id } } }', { id }))
      .nodes;
    await api.cancel(gone);
    expect((await api.book(id, 'A', 'B', 2)).status).toBe('CONFIRMED');
  });
});

describe('a booking over several departures', () => {
  it('is all or nothing', async () => {
    const [outward, inward] = [await api.createDeparture({ seats: [2] }), await api.createDeparture({ seats: [1] })];
    const journeys = (partySize: number) =>
      [outward, inward].map((departureId) => ({ departureId, from: 'A', to: 'B', partySize }));
    expect((await api.bookAll({ journeys: journeys(2) })).code).toBe('SOLD_OUT');
    expect(await api.free(outward)).toEqual([2, 2, 2]);
    const booking = await api.bookAll({ journeys: journeys(1) });
    expect(booking.total.amount).toBe('20.00');
    await api.cancel(booking.id);
    expect([await api.free(outward), await api.free(inward)]).toEqual([
      [2, 2, 2],
      [1, 1, 1],
    ]);
  });

  it('counts its own earlier journeys on the same departure', async () => {
    const departureId = await api.createDeparture({ seats: [3] });
    const journey = { departureId, from: 'A', to: 'C', partySize: 2 };
    expect(await api.bookAll({ journeys: [journey, journey] })).toMatchObject({ code: 'SOLD_OUT', placesLeft: 1 });
    expect(await api.free(departureId)).toEqual([3, 3, 3]);
  });
});

describe('an idempotency key', () => {
  it('gives the first answer again, even when sent many times at once or after a cancellation', async () => {
    const id = await api.createDeparture();
    const again = () => api.book(id, 'A', 'B', 1, { idempotencyKey: 'once' });
    const [first, ...others] = await Promise.all(Array.from({ length: 10 }, again));
    expect(others).toEqual(Array(9).fill(first));
    expect(await api.free(id)).toEqual([3, 4, 4]);
    await api.cancel(first.id);
    expect(await again()).toEqual(first);
    expect(await api.free(id)).toEqual([4, 4, 4]);
  });

  it('is an error with a different request, but is free for another channel', async () => {
    const id = await api.createDeparture();
    const key = { idempotencyKey: randomUUID() };
    await api.book(id, 'A', 'B', 1, key);
    await expect(api.book(id, 'A', 'B', 2, key)).rejects.toMatchObject({
      code: 'IDEMPOTENCY_KEY_REUSED',
      field: 'idempotencyKey',
    });
    expect((await (await api.as('CHANNEL')).book(id, 'A', 'B', 2, key)).status).toBe('CONFIRMED');
  });

  it('makes a double click on "create" act once', async () => {
    const input = { idempotencyKey: randomUUID(), leaves: Date.UTC(2040, 0) };
    expect(await api.createDeparture(input)).toBe(await api.createDeparture(input));
  });
});

describe('bad input names its field and writes nothing', async () => {
  const departureId = await api.createDeparture();
  const fare = (price: unknown) => ({ fares: [{ from: 'A', to: 'B', price }] });
  const journey = (changes: object) => () =>
    api.bookAll({ journeys: [{ departureId, from: 'A', to: 'B', ...changes }] });
  const departure = (changes: object) => () => api.mutate('createDeparture', { ...train(), ...changes }, 'id');
  const [a, b] = train().stops;

  it.each([
    ['an unknown stop', journey({ from: 'X' }), 'journeys[0].from'],
    ['a reversed trip', journey({ from: 'C', to: 'A' }), 'journeys[0].to'],
    ['a party of zero', journey({ partySize: 0 }), 'journeys[0].partySize'],
    ['an unknown departure', journey({ departureId: 'nonsense\0' }), 'journeys[0].departureId'],
    ['an unknown class', journey({ class: 'FIRST' }), 'journeys[0].class'],
    ['no journeys', () => api.bookAll({}), 'journeys'],
    ['an unknown booking', () => api.cancel(randomUUID()), 'bookingId'],
    ['a price in words', departure(fare('ten')), 'fares[0].price'],
    ['a price below zero', departure(fare('-1.00')), 'fares[0].price'],
    ['a fraction of a cent', departure(fare('1.005')), 'fares[0].price'],
    ['a price as a float', departure(fare(1.1)), 'fares[0].price'],
    ['a fare from an unknown stop', departure({ fares: [{ from: 'X', to: 'B', price: '1' }] }), 'fares[0].from'],
    ['a fare given twice', departure({ fares: [...fare('1').fares, ...fare('2').fares] }), 'fares[1]'],
    ['an unknown currency', departure({ currency: 'EURO' }), 'currency'],
    ['a time with no offset', departure({ stops: [{ ...a, time: '2040-01-01T10:00:00' }, b] }), 'stops[0].time'],
    ['stops out of order', departure({ stops: [b, a] }), 'stops[1].time'],
    ['a coach with no seats', departure({ coaches: [{ code: '1', seats: 0 }] }), 'coaches[0].seats'],
    ['a NUL in a name', departure({ code: 'T\0' }), 'code'],
    ['a made-up cursor', () => api.run('{ departures(after: "x") { nextCursor } }'), 'after'],
  ])('%s', async (_, request, field) => {
    const before = await eventCount();
    await expect(request()).rejects.toMatchObject({
      code: 'BAD_USER_INPUT',
      field,
      message: expect.stringContaining(field),
    });
    expect(await eventCount()).toBe(before);
  });
});

it.each(['SEAT_AT_BOOKING', 'COACH_AT_BOOKING', 'DEFERRED'])(
  '64 clients racing in %s are served fairly and never share',
  async (assignment) => {
    const stops = ['A', 'B', 'C', 'D', 'E'];
    const id = await api.createDeparture({ stops, seats: [7, 9, 8], assignment });
    const clients = Array.from({ length: 64 }, async (_, client) => {
      const random = new Random(client);
      const kept = [];
      for (let turn = 0; turn < 3; turn++) {
        const from = random.below(4);
        const answer = await api.book(id, stops[from], stops[from + 1 + random.below(4 - from)], 1 + random.below(3));
        if (answer.id && random.uniform() < 0.3) await api.cancel(answer.id);
        else if (answer.id) kept.push(answer.id);
        else expect(answer.code).toBe('SOLD_OUT');
      }
      return kept;
    });
    const kept = (await Promise.all(clients)).flat();

    const audit = await api.run('mutation ($id: ID!) { auditFairness(departureId: $id) { id } }', { id });
    const { fair, refusals } = await api.result(audit.id, '... on FairnessAudit { fair refusals }');
    expect([fair, refusals > 50]).toEqual([true, true]);

    await api.result(
      (await api.run('mutation ($id: ID!) { finaliseAssignment(departureId: $id) { id } }', { id })).id,
      '__typename',
    );
    const journeys = await Promise.all(kept.map(async (booking) => (await api.booking(booking)).journeys[0]));
    const legsOf = ({ from, to }) => stops.slice(stops.indexOf(from), stops.indexOf(to));
    const claims = journeys.flatMap((j) =>
      j.seats.flatMap(({ coach, number }) => legsOf(j).map((leg) => `${coach} ${number} ${leg}`)),
    );
    expect(journeys.every(({ seats, partySize }) => seats.length === partySize)).toBe(true);
    expect(new Set(claims).size).toBe(claims.length);
    expect((await api.free(id)).reduce((total, free) => total + 24 - free, 0)).toBe(claims.length);
  },
);

it('pages through departures in order of leaving', async () => {
  for (const day of [3, 1, 2]) await api.createDeparture({ code: `Paged ${day}`, leaves: Date.UTC(2041, 0, day) });
  const page = (after?: string) =>
    api.run(
      'query ($after: String) { departures(search: "paged", first: 2, after: $after) { nodes { code } nextCursor } }',
      { after },
    );
  const first = await page();
  expect(first.nodes).toEqual([{ code: 'Paged 1' }, { code: 'Paged 2' }]);
  expect(await page(first.nextCursor)).toEqual({ nodes: [{ code: 'Paged 3' }], nextCursor: null });
});

it('leaves projections that match a rebuild', async () => {
  expect((await verify(services.database)).differences).toEqual([]);
});
