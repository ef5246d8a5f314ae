import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { DAY, HOUR, isoTime, MINUTE } from '#libs/common/clock';
import { verify } from '#libs/projections/rebuild';
import { BOOKING, SALE, train } from './support/client.js';
import { setClock } from './support/clock.js';
import { startBerth } from './support/server.js';

// With no worker, nothing here can depend on a clean-up job having run.
const { api, sql, services, databaseUrl } = await startBerth({ worker: false });
const other = (await startBerth({ databaseUrl, worker: false })).api;

const key = () => ({ idempotencyKey: randomUUID() });
const hold = (id: string, size = 1) => api.book(id, 'A', 'D', size, { holdMinutes: 10 });
const confirm = (bookingId: string, paymentReference?: string, via = api) =>
  via.mutate(
    'confirmHold',
    { ...key(), bookingId, paymentReference },
    `${SALE} ... on HoldExpiredError { refund { amount } }`,
  );
const EXCHANGE = `... on Exchange { fee { amount } amountDue { amount } booking { ${BOOKING} } } ... on Refusal { code message }`;
const exchange = (bookingId: string, journey: object, via = api) =>
  via.mutate('exchangeBooking', { ...key(), bookingId, journeys: [journey] }, EXCHANGE);
const revenue = async (id: string) => (await api.departure(id, 'revenue { amount }')).revenue.amount;
const search = (input: object) =>
  api.run(
    `query ($input: OffersInput!) { offers(input: $input) { outward { ...Route } inward { ...Route } } }
     fragment Route on Itinerary { rides { departureCode from { code } } offers { class family { code } total { amount } placesLeft } }`,
    { input },
  );

const families = {
  stops: ['A', 'B'],
  fareFamilies: [
    { code: 'SAVER', refundPercent: 0, exchangeable: false, advanceMinutes: 7 * 24 * 60 },
    { code: 'SEMI', refundPercent: 50, exchangeFee: '2.50', deadlineMinutes: 120 },
  ],
  fares: [
    { from: 'A', to: 'B', family: 'SAVER', price: '9.00' },
    { from: 'A', to: 'B', family: 'SEMI', price: '10.01' },
  ],
};
const bookFamily = (departureId: string, family?: string, partySize = 1) =>
  api.bookAll({ journeys: [{ departureId, from: 'A', to: 'B', family, partySize }] });

describe('a hold', () => {
  it('takes places and earns nothing until it is confirmed', async () => {
    const id = await api.createDeparture();
    const held = await hold(id, 2);
    expect([held.status, await api.free(id), await revenue(id)]).toEqual(['HELD', [2, 2, 2], '0.00']);
    expect(await confirm(held.id, 'pay-1')).toMatchObject({
      status: 'CONFIRMED',
      heldUntil: null,
      charged: { amount: '60.00' },
    });
    expect((await confirm(held.id, 'pay-1')).status).toBe('CONFIRMED');
    expect(await confirm(held.id, 'pay-2')).toMatchObject({
      code: 'NOT_CHANGEABLE',
      message: expect.stringContaining('second payment'),
    });
    setClock(Date.now() + HOUR);
    expect([(await api.booking(held.id)).status, await revenue(id)]).toEqual(['CONFIRMED', '60.00']);
  });

  it('gives its places up on time, and cannot then be confirmed', async () => {
    const id = await api.createDeparture({ seats: [1] });
    const held = await hold(id);
    setClock(Date.parse(held.heldUntil));
    expect((await api.booking(held.id)).status).toBe('EXPIRED');
    expect((await other.book(id, 'A', 'B')).status).toBe('CONFIRMED');
    expect(await confirm(held.id)).toMatchObject({ code: 'HOLD_EXPIRED', refund: null });
  });

  it('records a payment that comes too late as owed back, once', async () => {
    const id = await api.createDeparture();
    const held = await hold(id);
    setClock(Date.now() + HOUR);
    for (let attempt = 0; attempt < 2; attempt++) {
      const answer = await confirm(held.id, 'late');
      expect(answer).toMatchObject({
        code: 'HOLD_EXPIRED',
        refund: { amount: '30.00' },
        message: expect.stringContaining('Do not pay again'),
      });
    }
    const booking = await api.booking(held.id, 'status paymentReference refunded { amount } history { type }');
    expect(booking).toMatchObject({ status: 'EXPIRED', paymentReference: 'late', refunded: { amount: '30.00' } });
    expect(booking.history.map(({ type }) => type)).toEqual(['Held', 'HoldExpired', 'RefundOwed']);
    expect(await revenue(id)).toBe('0.00');
  });

  it('ends in exactly one outcome when expiry, confirmation, cancellation and exchange race in two processes', async () => {
    const [id, spare] = [await api.createDeparture({ seats: [40] }), await api.createDeparture({ seats: [40] })];
    const holds = [];
    for (let count = 0; count < 24; count++) holds.push(await hold(id));
    // The holds now run out one after another, while the requests are in flight.
    setClock(Date.parse(holds[8].heldUntil));
    const races = holds.map(async (held, index) => {
      const move = (via) => exchange(held.id, { departureId: spare, from: 'A', to: 'D' }, via);
      const [confirmed, cancelled, ...exchanges] = await Promise.all([
        confirm(held.id, `pay-${index}`, index % 2 ? api : other),
        index % 3 === 0 ? other.cancel(held.id) : {},
        move(api),
        move(other),
      ]);
      const booking = await api.booking(held.id);
      const expected = cancelled.status ?? confirmed.status ?? 'EXPIRED';
      expect([booking.status, booking.journeys.length]).toEqual([expected, 1]);
      expect(booking.charged.amount).toBe(expected === 'CONFIRMED' ? '30.00' : '0.00');
      if (!confirmed.status)
        expect([confirmed.refund, exchanges.some((one) => one.booking)]).toEqual([{ amount: '30.00' }, false]);
      return booking;
    });
    const bookings = await Promise.all(races);
    expect(bookings.map(({ status }) => status)).toContain('EXPIRED');
    const live = bookings.filter(({ status }) => status === 'CONFIRMED').length;
    expect((await api.free(id))[0] + (await api.free(spare))[0]).toBe(80 - live);
    expect(Number(await revenue(id)) + Number(await revenue(spare))).toBe(30 * live);
  });
});

describe('a cancellation', () => {
  const quote = (bookingId: string, items?: object[]) =>
    api.run(
      'query ($bookingId: ID!, $items: [CancelItemInput!]) { refundQuote(bookingId: $bookingId, items: $items) { ... on RefundQuote { refund { amount } } ... on Refusal { code } } }',
      { bookingId, items },
    );

  it('of part of a party refunds what was quoted, and the cents add up', async () => {
    const id = await api.createDeparture(families);
    const booking = await bookFamily(id, 'SEMI', 3);
    const items = [{ position: 0, places: 1 }];
    expect(await quote(booking.id, items)).toEqual({ refund: { amount: '5.01' } });
    const smaller = await api.cancel(booking.id, { items });
    expect(smaller).toMatchObject({
      status: 'CONFIRMED',
      total: { amount: '20.02' },
      refunded: { amount: '5.01' },
      charged: { amount: '25.02' },
    });
    expect([smaller.journeys[0].seats, await api.free(id)]).toEqual([booking.journeys[0].seats.slice(0, 2), [2]]);
    expect(await api.cancel(booking.id)).toMatchObject({ refunded: { amount: '15.02' }, charged: { amount: '15.01' } });
    expect(await revenue(id)).toBe('15.01');
  });

  it('refunds nothing after the deadline, and is refused once the train has left', async () => {
    const leaves = Date.now() + 30 * DAY;
    const booking = await bookFamily(await api.createDeparture({ ...families, leaves }), 'SEMI');
    setClock(leaves - HOUR);
    expect(await quote(booking.id)).toEqual({ refund: { amount: '0.00' } });
    setClock(leaves);
    expect(await api.cancel(booking.id)).toMatchObject({
      code: 'NOT_CANCELLABLE',
      message: expect.stringContaining('already begun'),
    });
  });

  it('of a departure refunds everyone in full, and leaves their other journeys', async () => {
    const [lost, kept] = [await api.createDeparture(families), await api.createDeparture(families)];
    const booking = await api.bookAll({
      journeys: [lost, kept].map((departureId) => ({ departureId, from: 'A', to: 'B' })),
    });
    await api.mutate('cancelDeparture', { departureId: lost, reason: 'Flooding' }, 'id');
    expect(await api.booking(booking.id)).toMatchObject({
      status: 'CONFIRMED',
      refunded: { amount: '9.00' },
      journeys: [{ status: 'CANCELLED' }, { status: 'CONFIRMED' }],
    });
    expect(await bookFamily(lost)).toMatchObject({ code: 'SALES_CLOSED', message: 'T1 is cancelled.' });
  });
});

describe('an exchange', () => {
  it('moves the party, charges the fee, and frees the old places', async () => {
    const [from, to] = [await api.createDeparture(families), await api.createDeparture()];
    const booking = await bookFamily(from, 'SEMI', 2);
    const journey = { departureId: to, from: 'A', to: 'C', partySize: 2 };
    const input = { bookingId: booking.id, journeys: [journey] };
    const quoted = await api.run(
      `query ($input: ExchangeQuoteInput!) { exchangeQuote(input: $input) { ${EXCHANGE} } }`,
      { input },
    );
    expect(await api.free(to)).toEqual([4, 4, 4]);
    const done = await exchange(booking.id, journey);
    expect(done).toEqual(quoted);
    expect(done).toMatchObject({
      fee: { amount: '5.00' },
      amountDue: { amount: '24.98' },
      booking: { reference: booking.reference, charged: { amount: '45.00' } },
    });
    expect([await api.free(from), await api.free(to), await revenue(from)]).toEqual([[4], [2, 2, 4], '5.00']);
  });

  it('may reuse its own places, and keeps them if the new trip is refused', async () => {
    const departureId = await api.createDeparture({ seats: [2] });
    const booking = await api.book(departureId, 'A', 'C', 2);
    expect((await exchange(booking.id, { departureId, from: 'B', to: 'D', partySize: 3 })).code).toBe('SOLD_OUT');
    expect(await api.free(departureId)).toEqual([0, 0, 2]);
    await exchange(booking.id, { departureId, from: 'B', to: 'D', partySize: 2 });
    expect(await api.free(departureId)).toEqual([2, 0, 0]);
  });

  it('is refused on a fare that allows none', async () => {
    const departureId = await api.createDeparture(families);
    const booking = await bookFamily(departureId, 'SAVER');
    expect((await exchange(booking.id, { departureId, from: 'A', to: 'B' })).code).toBe('NOT_CHANGEABLE');
  });
});

describe('offers', () => {
  it('cover direct trains, connections and returns, by the local date', async () => {
    const morning = Date.parse('2040-03-10T08:00:00+09:00');
    const run = (code: string, stops: string[], leaves: number) =>
      api.createDeparture({ code, stops, leaves, timeZone: 'Asia/Tokyo' });
    await run('Direct', ['West', 'East'], morning + 5 * HOUR);
    await run('Feeder', ['West', 'Hub'], morning);
    await run('Too soon', ['Hub', 'East'], morning + 65 * MINUTE);
    await run('Onward', ['Hub', 'East'], morning + 90 * MINUTE);
    await run('Back', ['East', 'West'], morning + DAY);
    const { outward, inward } = await search({
      from: 'West',
      to: 'East',
      date: '2040-03-10',
      returnDate: '2040-03-11',
      partySize: 2,
      maxChanges: 1,
    });
    const summary = ({ rides, offers }) => [
      rides.map(({ departureCode }) => departureCode).join(' + '),
      offers[0].total.amount,
    ];
    expect(outward.map(summary)).toEqual([
      ['Feeder + Onward', '40.00'],
      ['Direct', '20.00'],
    ]);
    expect(inward.map(summary)).toEqual([['Back', '20.00']]);
    expect((await search({ from: 'West', to: 'East', date: '2040-03-09' })).outward).toEqual([]);
  });

  it('keep classes apart, and nobody is moved up unasked', async () => {
    const departureId = await api.createDeparture({
      stops: ['A', 'B'],
      coaches: [
        { code: '1', seats: 2, class: 'FIRST' },
        { code: '2', seats: 1, class: 'SECOND' },
      ],
      fares: [
        { from: 'A', to: 'B', class: 'FIRST', price: '50' },
        { from: 'A', to: 'B', class: 'SECOND', price: '20' },
      ],
    });
    expect((await api.book(departureId, 'A', 'B')).journeys[0]).toMatchObject({ class: 'SECOND', coach: '2' });
    expect((await api.book(departureId, 'A', 'B')).code).toBe('SOLD_OUT');
    expect((await search({ departureId, from: 'A', to: 'B' })).outward[0].offers).toMatchObject([
      { class: 'FIRST', placesLeft: 2 },
    ]);
  });

  it('are honoured, or the booking is refused with the new price', async () => {
    const leaves = Date.now() + 30 * DAY;
    const departureId = await api.createDeparture({ ...families, leaves });
    const [{ total }] = (await search({ departureId, from: 'A', to: 'B' })).outward[0].offers;
    expect((await api.book(departureId, 'A', 'B', 1, { expectedTotal: total.amount })).total.amount).toBe('9.00');
    setClock(leaves - 6 * DAY);
    expect(await api.book(departureId, 'A', 'B', 1, { expectedTotal: total.amount })).toMatchObject({
      code: 'PRICE_CHANGED',
      total: { amount: '10.01' },
    });
    expect(await api.free(departureId)).toEqual([3]);
  });

  it('respect each stop: its sales window, and whether passengers may board or alight', async () => {
    const leaves = Date.now() + 30 * DAY;
    const { stops, ...rest } = train({ leaves });
    Object.assign(stops[0], { salesOpenAt: isoTime(leaves - 10 * DAY) });
    Object.assign(stops[2], { boarding: false });
    const { id } = await api.mutate('createDeparture', { ...rest, stops }, 'id');
    expect((await api.book(id, 'A', 'B')).code).toBe('SALES_CLOSED');
    await expect(api.book(id, 'C', 'D')).rejects.toMatchObject({ field: 'journeys[0].from' });
    expect((await search({ departureId: id, from: 'C', to: 'D' })).outward).toEqual([]);
    setClock(leaves + MINUTE);
    expect([(await api.book(id, 'A', 'D')).code, (await api.book(id, 'B', 'D')).status]).toEqual([
      'SALES_CLOSED',
      'CONFIRMED',
    ]);
  });

  it('that find nothing open go to the demand log', async () => {
    const departureId = await api.createDeparture({ seats: [1] });
    await search({ departureId, from: 'A', to: 'B' });
    await search({ departureId, from: 'A', to: 'C', partySize: 2 });
    const logged = () => sql('SELECT size, to_segment, code FROM unmet_demand WHERE inventory_id = $1', [departureId]);
    await expect.poll(logged).toEqual([{ size: 2, to_segment: 2, code: 'SOLD_OUT' }]);
  });
});

it('offers freed places to the waiting list first, a whole party at a time', async () => {
  const departureId = await api.createDeparture({ seats: [3] });
  const [one, two] = [await api.book(departureId, 'A', 'D'), await api.book(departureId, 'A', 'D', 2)];
  const join = (partySize: number) =>
    api.mutate(
      'joinWaitingList',
      { ...key(), holdMinutes: 5, journeys: [{ departureId, from: 'A', to: 'D', partySize }] },
      '... on WaitingParty { id turn }',
    );
  const waiting = () => api.run('query ($id: ID!) { waitingList(inventoryId: $id) { id turn } }', { id: departureId });
  const [large, small] = [await join(3), await join(1)];

  await api.cancel(one.id);
  expect((await other.book(departureId, 'A', 'B')).code).toBe('SOLD_OUT');
  expect((await api.booking(small.id)).status).toBe('HELD');
  await api.cancel(two.id);
  expect(await waiting()).toEqual([{ id: large.id, turn: 1 }]);

  setClock(Date.now() + 6 * MINUTE);
  expect(await waiting()).toEqual([]);
  expect((await confirm(large.id)).journeys[0].seats).toHaveLength(3);
});

it('finds a booking by reference or name, and erases the names while the log stays whole', async () => {
  const id = await api.createDeparture();
  const details = {
    contact: { name: "Zoë <b>O'Test</b>", email: 'zoe@example.com' },
    passengers: ['Second Traveller'],
  };
  const booking = await api.book(id, 'A', 'B', 2, details);
  const find = async (filter: object) =>
    (
      await api.run(
        'query ($name: String, $reference: String) { bookings(name: $name, reference: $reference) { nodes { contact { name email } passengers } } }',
        filter,
      )
    ).nodes;
  for (const filter of [{ name: "ZOE <b>o'" }, { name: 'traveller' }, { reference: booking.reference.toLowerCase() }]) {
    expect(await find(filter)).toEqual([details]);
  }
  expect(await find({ name: '%' })).toEqual([]);

  expect(await api.run('mutation ($id: ID!) { erasePersonalDetails(bookingId: $id) }', { id: booking.id })).toBe(true);
  expect(await find({ reference: booking.reference })).toEqual([{ contact: null, passengers: [] }]);
  for (const { tablename } of await sql("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")) {
    expect(await sql(`SELECT FROM ${tablename} t WHERE t::text ~* 'zoe@|Traveller'`), tablename).toEqual([]);
  }
});

describe('staff', () => {
  const override = (inventoryId: string, input: object) =>
    api.mutate(
      'setOverride',
      {
        inventoryId,
        reason: 'Football special',
        expiresAt: isoTime(Date.now() + DAY),
        ...input,
      },
      'id',
    );
  const outcome = async (id: string, from: string, to: string, size = 1, via = api) =>
    (await via.book(id, from, to, size)).code ?? 'SOLD';

  it('close a trip until the override expires or is lifted, and the explanation names them', async () => {
    const id = await api.createDeparture();
    const { id: overrideId } = await override(id, { kind: 'CLOSE', from: 'A', to: 'B' });
    await override(id, { kind: 'CLOSE', from: 'C', to: 'D', match: 'SEGMENTS' });
    expect([await outcome(id, 'A', 'C'), await outcome(id, 'B', 'D'), await outcome(id, 'A', 'B')]).toEqual([
      'SOLD',
      'FARE_CLOSED',
      'FARE_CLOSED',
    ]);
    const { nodes } = await api.run(
      'query ($id: ID!) { decisions(inventoryId: $id, first: 1) { nodes { explanation } } }',
      { id },
    );
    expect(nodes[0].explanation).toBe('Refused. Staff (key:BERTH_ADMIN_KEY) closed this fare: "Football special".');
    await api.run('mutation ($id: ID!, $overrideId: ID!) { liftOverride(inventoryId: $id, overrideId: $overrideId) }', {
      id,
      overrideId,
    });
    expect(await outcome(id, 'A', 'B')).toBe('SOLD');
    setClock(Date.now() + 2 * DAY);
    expect(await outcome(id, 'B', 'D')).toBe('SOLD');
  });

  it('set a floor for each leg, and a limit that cancellations give room under', async () => {
    const id = await api.createDeparture({ seats: [9] });
    await override(id, { kind: 'BID_PRICE_FLOOR', from: 'A', to: 'B', match: 'SEGMENTS', floor: '15' });
    expect([await outcome(id, 'A', 'B', 2), await outcome(id, 'A', 'C', 2)]).toEqual(['FARE_CLOSED', 'SOLD']);
    const earlier = await api.book(id, 'C', 'D', 2);
    await override(id, { kind: 'LIMIT', from: 'C', to: 'D', limit: 3 });
    const journey = { departureId: id, from: 'C', to: 'D' };
    expect((await api.bookAll({ journeys: [journey, journey] })).code).toBe('FARE_CLOSED');
    await api.cancel(earlier.id);
    expect([await outcome(id, 'C', 'D', 3), await outcome(id, 'C', 'D')]).toEqual(['SOLD', 'FARE_CLOSED']);
  });

  it('allot places that one channel alone may sell, until they are released', async () => {
    const id = await api.createDeparture({ seats: [5] });
    const agency = await api.as('CHANNEL', 'agency');
    await api.mutate(
      'setAllotment',
      { inventoryId: id, channel: 'agency', places: 2, releaseAt: isoTime(Date.now() + DAY) },
      'places',
    );
    expect([await outcome(id, 'A', 'B', 3, agency), await outcome(id, 'A', 'B', 4)]).toEqual([
      'FARE_CLOSED',
      'FARE_CLOSED',
    ]);
    expect([
      await outcome(id, 'A', 'C', 3),
      await outcome(id, 'A', 'B', 2, agency),
      await outcome(id, 'B', 'C'),
    ]).toEqual(['SOLD', 'SOLD', 'FARE_CLOSED']);
    setClock(Date.now() + 2 * DAY);
    expect(await outcome(id, 'B', 'C', 2)).toBe('SOLD');
  });
});

it('leaves projections that match a rebuild', async () => {
  expect((await verify(services.database)).differences).toEqual([]);
});
