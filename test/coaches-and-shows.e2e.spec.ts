import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { range } from '#libs/common/arrays';
import { DAY } from '#libs/common/clock';
import { verify } from '#libs/projections/rebuild';
import { runImport, upload } from './support/imports.js';
import { startBerth } from './support/server.js';

const { api, services } = await startBerth();

describe('a departure with coaches', () => {
  const priceFairness = (id, seconds) =>
    api.run(
      'mutation ($id: ID!, $seconds: Float) { priceFairness(input: { departureId: $id, seconds: $seconds }) { id } }',
      {
        id,
        seconds,
      },
    );

  it('reports the price of fairness of its requests, refused ones included and cancelled ones not', async () => {
    const id = await api.createDeparture({ seats: [6], assignment: 'COACH_AT_BOOKING' });
    await api.cancel((await api.book(id, 'B', 'C', 3)).id);
    await api.book(id, 'A', 'B', 1);
    expect((await api.book(id, 'A', 'D', 6)).code).toBe('SOLD_OUT');
    const fields = '... on PriceOfFairness { requests hindsight { amount } fairBound { amount } atLeast atMost }';
    expect(await api.result((await priceFairness(id)).id, fields)).toEqual({
      requests: 2,
      hindsight: { amount: '180.00' },
      fairBound: { amount: '10.00' },
      atLeast: 1 - 10 / 180,
      atMost: 1 - 10 / 180,
    });
    await expect(priceFairness(id, 0)).rejects.toThrow(/^seconds: /);
    await expect(priceFairness('nowhere')).rejects.toThrow(/^departureId: there is no departure/);
  });

  it.each(['rolling-slots', 'regret'])('keeps its room for long trips under %s', async (name) => {
    const id = await api.createDeparture({ seats: [3, 3], assignment: 'COACH_AT_BOOKING' });
    await api.optimise(id, { name }, [
      { from: 'A', to: 'D', requests: 30, partySizes: [0, 0, 1] },
      { from: 'A', to: 'B', requests: 5 },
    ]);
    expect((await api.book(id, 'A', 'B')).code).toBe('FARE_CLOSED');
    expect((await api.book(id, 'A', 'D', 3)).status).toBe('CONFIRMED');
  });
});

const TICKETS =
  '... on Booking { id status total { amount } refunded { amount } tickets { section seats zone show { title } } }';
const seatsFrom = (first, last) => range(first, last + 1).map(String);
const book = (ticket, more = {}, client = api) =>
  client.mutate(
    'book',
    { idempotencyKey: randomUUID(), tickets: [ticket], ...more },
    `${TICKETS} ... on Refusal { code message }`,
  );
const showField = (id, selection) => api.run(`query ($id: ID!) { show(id: $id) { ${selection} } }`, { id });

async function createShow({ benches = [seatsFrom(1, 8)], attributes, ...changes } = {}) {
  const venue = randomUUID();
  await api.mutate(
    'saveVenue',
    { code: venue, sections: [{ code: 'Stalls', plan: { rows: [{ names: ['A'], benches }], attributes } }] },
    'code',
  );
  const startsAt = new Date(Date.now() + 30 * DAY).toISOString();
  const show = { code: 'S1', title: 'Hamlet', venue, currency: 'EUR', startsAt, spacing: 1, prices: [{ price: '20' }] };
  return (await api.mutate('createShow', { ...show, ...changes }, 'id')).id;
}

/** The first row, as F for free, T for taken and B for blocked or kept empty. */
async function row(id) {
  const { seatMap } = await showField(id, 'seatMap { seats { status } }');
  return seatMap[0].seats.map(({ status }) => status[0]).join('');
}

describe('a show', () => {
  it('seats parties side by side with a gap, and joins the free seats again after a cancellation', async () => {
    const showId = await createShow();
    const first = await book({ showId, partySize: 2 });
    expect(first).toMatchObject({
      total: { amount: '40.00' },
      tickets: [{ seats: ['A1', 'A2'], show: { title: 'Hamlet' } }],
    });
    const second = await book({ showId, seats: ['A5', 'A4'] });
    expect(await row(showId)).toBe('TTBTTBFF');
    expect(await book({ showId, partySize: 3 })).toMatchObject({
      code: 'SOLD_OUT',
      message: '1 place is left in STANDARD for S1.',
    });
    await api.cancel(second.id);
    expect(await showField(showId, 'zones { seats taken free largestParty } revenue { amount }')).toEqual({
      zones: [{ seats: 8, taken: 2, free: 5, largestParty: 5 }],
      revenue: { amount: '40.00' },
    });
    expect((await book({ showId, partySize: 5 })).tickets[0].seats).toEqual(['A4', 'A5', 'A6', 'A7', 'A8']);
  });

  it('gives the true reason why a seat cannot be had', async () => {
    const showId = await createShow({ attributes: [{ name: 'blocked', seats: ['A8'] }] });
    await book({ showId, seats: ['A1'] });
    const why = async (seat) => (await book({ showId, seats: [seat] })).message;
    expect(await why('A1')).toBe('Seat A1 in Stalls is taken.');
    expect(await why('A2')).toBe('Seat A2 in Stalls is kept empty, to leave space beside another party.');
    expect(await why('A8')).toBe('Seat A8 in Stalls is out of use.');
    expect((await book({ showId, seats: ['A7'] })).status).toBe('CONFIRMED');
    await expect(book({ showId, seats: ['A3', 'A5'] })).rejects.toThrow(/^tickets\[0\]\.seats: must be side by side/);
    await expect(book({ showId, zone: 'VIP' })).rejects.toThrow(/^tickets\[0\]\.zone: must be one of "STANDARD"/);
  });

  it('keeps a party together when some of it leave, and lets it move along by a seat', async () => {
    const showId = await createShow();
    const { id } = await book({ showId, seats: ['A4', 'A2', 'A3'] });
    expect((await api.cancel(id, { items: [{ position: 0, places: 1 }] })).refunded.amount).toBe('20.00');
    expect(await row(showId)).toBe('BTTBFFFF');
    const exchange = { idempotencyKey: randomUUID(), bookingId: id, tickets: [{ showId, seats: ['A3', 'A4'] }] };
    await api.mutate('exchangeBooking', exchange, '__typename');
    expect(await row(showId)).toBe('FBTTBFFF');
  });

  it('sells one of two neighbouring seats to buyers who race for them', async () => {
    const showId = await createShow();
    const answers = await Promise.all(['A3', 'A4'].map((seat) => book({ showId, seats: [seat] })));
    expect(new Set(answers.map(({ status, code }) => status ?? code))).toEqual(
      new Set(['CONFIRMED', 'SEAT_UNAVAILABLE']),
    );
  });

  it('holds seats, offers freed ones to the waiting list, and tells the channel', async () => {
    const showId = await createShow({ benches: [seatsFrom(1, 4)] });
    const channel = await api.as('CHANNEL');
    const after = await channel.run('{ changeCursor }');
    const hold = await book({ showId, partySize: 3 }, { holdMinutes: 10 }, channel);
    const offers = (partySize) =>
      channel.run('query ($input: ShowOffersInput!) { showOffers(input: $input) { offers { total { amount } } } }', {
        input: { showId, partySize },
      });
    expect([hold.status, (await offers(1)).offers]).toEqual(['HELD', []]);
    const waiting = { idempotencyKey: randomUUID(), tickets: [{ showId, partySize: 2 }] };
    const party = await channel.mutate('joinWaitingList', waiting, '... on WaitingParty { id }');
    await channel.cancel(hold.id);
    await expect
      .poll(() => channel.booking(party.id, 'status tickets { seats }'))
      .toEqual({ status: 'HELD', tickets: [{ seats: ['A1', 'A2'] }] });
    expect((await offers(1)).offers).toEqual([{ total: { amount: '20.00' } }]);
    const told = 'query ($after: String) { changes(after: $after, types: ["booking.held"]) { changes { bookingId } } }';
    expect((await channel.run(told, { after })).changes).toEqual([{ bookingId: hold.id }, { bookingId: party.id }]);
    await expect(channel.mutate('cancelShow', { showId, reason: 'No' }, 'id')).rejects.toThrow(
      /MANAGE_INVENTORY|permission/i,
    );
  });

  it('blocks only free seats, and refunds everyone when it is called off', async () => {
    const showId = await createShow({ spacing: 0, fareFamilies: [{ code: 'FINAL', refundPercent: 0 }] });
    const { id } = await book({ showId, partySize: 2 });
    const block = (seats) => api.mutate('blockShowSeats', { showId, section: 'Stalls', seats, reason: 'Camera' }, 'id');
    await expect(block(['A3', 'A2'])).rejects.toThrow(/^seats\[1\]: "A2" is booked/);
    await block(['A4', 'A5']);
    await api.mutate('unblockShowSeats', { showId, section: 'Stalls', seats: ['A4'] }, 'id');
    expect(await row(showId)).toBe('TTFFBFFF');
    await api.mutate('cancelShow', { showId, reason: 'Flood' }, 'id');
    expect(await api.booking(id, 'status refunded { amount }')).toEqual({
      status: 'CANCELLED',
      refunded: { amount: '40.00' },
    });
    expect((await book({ showId })).code).toBe('SALES_CLOSED');
  });

  it('keeps its rows for large parties under dynamic seat assignment', async () => {
    const showId = await createShow({ benches: [seatsFrom(1, 4), seatsFrom(5, 8)] });
    await api.optimise(showId, { name: 'dynamic-seat-assignment' }, [
      { from: 'start', to: 'end', requests: 40, partySizes: [1, 0, 0, 1] },
    ]);
    expect((await book({ showId })).code).toBe('FARE_CLOSED');
    expect((await book({ showId, partySize: 4 })).tickets[0].seats).toEqual(['A1', 'A2', 'A3', 'A4']);
  });

  it('replays its requests under another spacing', async () => {
    const showId = await createShow();
    for (const partySize of [2, 2, 2, 2]) await book({ showId, partySize });
    const revenues = async (spacing) => {
      const input = { networkId: showId, spacing, policies: [{ name: 'roomy-fit' }] };
      const { id } = await api.mutate('startWhatIf', input, 'id');
      const { actual, policies } = await api.result(
        id,
        '... on WhatIfResult { actual { revenue { amount } } policies { revenue { amount } } }',
      );
      return [actual, ...policies].map(({ revenue }) => revenue.amount);
    };
    expect(await revenues(0)).toEqual(['120.00', '160.00']);
    expect(await revenues(2)).toEqual(['120.00', '80.00']);
    await expect(revenues(11)).rejects.toThrow(/^spacing: /);
  });

  it('comes from a table of seats, which is taken whole or not at all', async () => {
    const importTable = async (lines) => {
      const file = await upload(api, {
        name: 'hall.csv',
        bytes: Buffer.from(['Section;Row;Seat;Last seat;Zone;Aisle after;Blocked', ...lines].join('\n')),
      });
      return runImport(api, 'importVenue', { code: 'TABLE', seats: { file } });
    };
    await expect(importTable(['Stalls;1;1;4;A;;', 'Stalls;1;4;6;A;;'])).rejects.toThrow(
      /hall\.csv, row 3: Seat: 1-4 in "Stalls" is also in row 2/,
    );
    const report = await importTable([
      'Stalls;1;1;2;A;yes;',
      'Stalls;1;3;;A;;yes',
      'Stalls;1;6;4;B;;',
      'Circle;C;1;3;B;;',
    ]);
    expect(report).toMatchObject({
      sections: 3,
      zones: 2,
      seats: 9,
      warnings: [expect.stringContaining('row 1 of Stalls')],
    });
    const venues = await api.run('{ venues { code sections { code rows { benches } attributes { name seats } } } }');
    expect(venues.find(({ code }) => code === 'TABLE').sections.slice(0, 2)).toEqual([
      { code: 'Stalls A', rows: [{ benches: [['1', '2'], ['3']] }], attributes: [{ name: 'blocked', seats: ['1-3'] }] },
      { code: 'Stalls B', rows: [{ benches: [['6', '5', '4']] }], attributes: [] },
    ]);
    await expect(createShow({ venue: 'TABLE' })).rejects.toThrow(/^spacing: cannot be kept in row 1 of Stalls/);
  });

  it('leaves projections that the log rebuilds', async () => {
    expect(await verify(services.database)).toMatchObject({ differences: [] });
  });
});
