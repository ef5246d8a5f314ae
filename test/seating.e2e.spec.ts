import { randomUUID } from 'node:crypto';
import { beforeAll, describe, expect, it } from 'vitest';
import { range } from '#libs/common/arrays';
import { HOUR } from '#libs/common/clock';
import { verify } from '#libs/projections/rebuild';
import { SALE } from './support/client.js';
import { setClock } from './support/clock.js';
import { startBerth } from './support/server.js';

const { api, services } = await startBerth();

const SALOON = {
  code: 'SALOON',
  plan: {
    rows: [
      {
        names: ['1', '2'],
        benches: [
          ['A', 'B'],
          ['C', 'D'],
        ],
      },
    ],
    attributes: [
      { name: 'window', seats: ['*A', '*D'] },
      { name: 'table', seats: ['2*'] },
      { name: 'wheelchair', seats: ['1A'] },
    ],
  },
};
const saloons = (...codes) => codes.map((code) => ({ code, type: 'SALOON' }));
const PARTY = 'bookingId partySize coach seats';
const RESEATING = `token peopleMoved peopleUnseated unseated { ${PARTY} } moves { party { ${PARTY} } coach seats together losesWheelchairPlace }`;

const book = (departureId, journey = {}, more = {}) =>
  api.bookAll({ journeys: [{ departureId, from: 'A', to: 'D', ...journey }], ...more });
const pick = (id, coach, seats, journey = {}, more = {}) =>
  book(id, { coach, seats, partySize: seats.length, ...journey }, more);
const seatsOf = ({ journeys: [{ coach, seats }] }) => `${coach}: ${seats.map(({ number }) => number).join(' ')}`;
const propose = (input) =>
  api.run(`query ($input: DisruptionInput!) { reseatingProposal(input: $input) { ${RESEATING} } }`, {
    input: { reason: 'Fault', ...input },
  });
const apply = (input, token, key = randomUUID()) =>
  api.run(
    `mutation ($input: DisruptionInput!, $token: String!, $key: String!) {
      applyDisruption(input: { disruption: $input, token: $token, idempotencyKey: $key }) { ... on Reseating { ${RESEATING} } ... on Refusal { code } } }`,
    { input: { reason: 'Fault', ...input }, token, key },
  );
const disrupt = async (input) => apply(input, (await propose(input)).token);
const manifest = (departureId, filter = {}) =>
  api.run(
    `query ($departureId: ID!, $coach: String, $stop: String) { manifest(departureId: $departureId, coach: $coach, stop: $stop) { csv } }`,
    { departureId, ...filter },
  );

beforeAll(() => api.mutate('saveCoachType', SALOON, 'code'));

describe('a coach type', () => {
  it('is copied into a departure, which outlives it', async () => {
    const plan = { rows: [{ names: ['7'], benches: [['A'], ['B']] }] };
    await api.mutate('saveCoachType', { code: 'CLUB', class: 'FIRST', plan }, 'code');
    expect(await api.run('{ coachTypes { code seats { number column } } }')).toContainEqual({
      code: 'CLUB',
      seats: [
        { number: '7A', column: 0 },
        { number: '7B', column: 2 },
      ],
    });
    const id = await api.createDeparture({ coaches: [{ code: 'F', type: 'CLUB' }] });
    expect(await api.run('mutation { deleteCoachType(code: "CLUB") }')).toBe(true);
    expect((await book(id)).journeys[0]).toMatchObject({ class: 'FIRST', seats: [{ coach: 'F', number: '7A' }] });
    await expect(api.createDeparture({ coaches: [{ code: 'F', type: 'CLUB' }] })).rejects.toThrow(
      'coaches[0].type: there is no coach type',
    );
  });

  it('is refused with the place of its fault', async () => {
    const plan = { ...SALOON.plan, attributes: [{ name: 'quiet', seats: ['3*'] }] };
    await expect(api.mutate('saveCoachType', { code: 'X', plan }, 'code')).rejects.toThrow(
      'plan.attributes.quiet[0]: "3*" matches no seat',
    );
    await expect(api.createDeparture({ coaches: [{ code: '1', type: 'SALOON', seats: 9 }] })).rejects.toThrow(
      'has 8 seats',
    );
    await expect(api.createDeparture({ coaches: [{ code: '1' }] })).rejects.toThrow('coaches[0].seats: is needed');
  });
});

describe('a passenger', () => {
  it('gets seats together, and as preferred', async () => {
    const id = await api.createDeparture({ coaches: saloons('1') });
    expect(seatsOf(await book(id, { partySize: 2 }))).toBe('1: 1C 1D');
    expect(seatsOf(await book(id, { preferences: ['table', 'window'] }))).toBe('1: 2A');
    expect(seatsOf(await book(id, { partySize: 2, preferences: ['wheelchair'] }))).toBe('1: 1A 1B');
  });

  it('keeps preferences until seats are named, and cannot pick before then', async () => {
    const id = await api.createDeparture({ coaches: saloons('1'), assignment: 'DEFERRED' });
    const booking = await book(id, { preferences: ['table'] });
    await expect(pick(id, '1', ['2D'])).rejects.toThrow('journeys[0].seats: cannot be picked');
    const job = await api.run('mutation ($id: ID!) { finaliseAssignment(departureId: $id) { id } }', { id });
    await api.result(job.id, '__typename');
    expect(seatsOf(await api.booking(booking.id))).toBe('1: 2A');
    expect(seatsOf(await pick(id, '1', ['2D']))).toBe('1: 2D');
  });

  it('picks from the map, and is told which seat cannot be had and why', async () => {
    const id = await api.createDeparture({ coaches: saloons('1') });
    await pick(id, '1', ['2B'], { from: 'C' });
    await disrupt({ departureId: id, block: [{ coach: '1', seats: ['2D'] }] });
    const channel = await api.as('CHANNEL');
    const lastRow = async (to) => {
      const query =
        'query ($id: ID!, $to: String!) { seatMap(departureId: $id, from: "A", to: $to) { coaches { seats { status } } } }';
      return (await channel.run(query, { id, to })).coaches[0].seats.slice(4).map(({ status }) => status);
    };
    expect(await lastRow('D')).toEqual(['FREE', 'TAKEN', 'FREE', 'BLOCKED']);
    expect(await lastRow('C')).toEqual(['FREE', 'FREE', 'FREE', 'BLOCKED']);
    expect(await pick(id, '1', ['2A', '2B'])).toMatchObject({
      code: 'SEAT_UNAVAILABLE',
      message: 'Seat 2B in coach 1 is taken from C to D.',
    });
    expect((await pick(id, '1', ['2D'])).message).toBe('Seat 2D in coach 1 is out of use.');
    expect(seatsOf(await pick(id, '1', ['2A', '2B'], { to: 'C' }))).toBe('1: 2A 2B');
  });

  it.each([
    [{ coach: '9', seats: ['1B'] }, 'journeys[0].coach: there is no "9"'],
    [{ coach: '1', seats: ['9Z'] }, 'journeys[0].seats[0]: there is no seat "9Z"'],
    [{ coach: '1', seats: ['1B', '1B'], partySize: 2 }, 'journeys[0].seats[1]: is listed twice'],
    [{ coach: '1', seats: ['1B'], partySize: 2 }, 'journeys[0].seats: must have one seat for each'],
    [{ coach: '1', seats: ['1B'], class: 'FIRST' }, 'journeys[0].class: coach "1" is in class "STANDARD"'],
    [{ seats: ['1B'] }, 'journeys[0].coach: is needed'],
  ])('is told what is wrong with a pick: %j', async (journey, message) => {
    await expect(book(await api.createDeparture({ coaches: saloons('1') }), journey)).rejects.toThrow(message);
  });

  it('wins a seat that many pick at once, or is told it is taken', async () => {
    const id = await api.createDeparture({ coaches: saloons('1') });
    const answers = await Promise.all(range(0, 8).map(() => pick(id, '1', ['2C'])));
    expect(answers.map(({ __typename }) => __typename).sort((a, b) => a.localeCompare(b))).toEqual([
      'Booking',
      ...range(0, 7).map(() => 'SeatUnavailableError'),
    ]);
  });

  it('changes seats, and keeps the old ones when refused', async () => {
    const id = await api.createDeparture({ coaches: saloons('1') });
    const { id: bookingId } = await pick(id, '1', ['2A', '2B']);
    await pick(id, '1', ['2D']);
    const change = (seats, client = api) =>
      client.mutate('changeSeats', { idempotencyKey: randomUUID(), bookingId, coach: '1', seats }, SALE);
    expect(seatsOf(await change(['2B', '2C']))).toBe('1: 2B 2C');
    expect((await change(['2C', '2D'])).code).toBe('SEAT_UNAVAILABLE');
    await expect(change(['1C', '1D'], await api.as('CHANNEL'))).rejects.toThrow('there is no booking');
    expect(seatsOf(await api.booking(bookingId))).toBe('1: 2B 2C');
  });
});

it.each(['bpc-m', 'rdp'])('keeps a whole seat for the long trips to come under %s', async (name) => {
  const id = await api.createDeparture({ seats: [2] });
  await pick(id, '1', ['2'], { from: 'B', to: 'C' });
  await api.optimise(id, { name }, [
    { from: 'A', to: 'D', requests: 5 },
    { from: 'A', to: 'B', requests: 0.1 },
  ]);
  expect(seatsOf(await book(id, { to: 'B' }))).toBe('1: 2');
  expect((await book(id, { to: 'B' })).code).toBe('FARE_CLOSED');
});

describe('a disruption', () => {
  it('is proposed without effect, and applied once', async () => {
    const departureId = await api.createDeparture({ coaches: saloons('1', '2') });
    const pair = await pick(departureId, '1', ['2A', '2B']);
    await pick(departureId, '1', ['2C']);
    const input = { departureId, block: [{ coach: '1', seats: ['2A'] }] };
    const proposal = await propose(input);
    expect(proposal).toMatchObject({
      peopleMoved: 2,
      unseated: [],
      moves: [{ party: { bookingId: pair.id }, coach: '1', seats: ['1C', '1D'], together: true }],
    });
    expect(seatsOf(await api.booking(pair.id))).toBe('1: 2A 2B');

    await pick(departureId, '2', ['2D']);
    const key = randomUUID();
    expect([await apply(input, proposal.token, key), await apply(input, proposal.token, key)]).toEqual([
      proposal,
      proposal,
    ]);
    expect(seatsOf(await api.booking(pair.id))).toBe('1: 1C 1D');
    expect(await api.departure(departureId, 'blocks { coach seats reason }')).toEqual({
      blocks: [{ coach: '1', seats: ['2A'], reason: 'Fault' }],
    });
    expect(await api.free(departureId)).toEqual([11, 11, 11]);
  });

  it('is refused once a sale has changed who would move', async () => {
    const departureId = await api.createDeparture({ coaches: saloons('1', '2') });
    const input = { departureId, block: [{ coach: '2' }] };
    const { token } = await propose(input);
    const late = await pick(departureId, '2', ['2A']);
    expect(await apply(input, token)).toEqual({ code: 'PROPOSAL_STALE' });
    expect(seatsOf(await api.booking(late.id))).toBe('2: 2A');
  });

  it('leaves those who do not fit booked, first in line, and free to leave', async () => {
    const fareFamilies = [{ code: 'SAVER', refundPercent: 0, exchangeable: false }];
    const departureId = await api.createDeparture({ seats: [2, 3], fareFamilies });
    const staying = await pick(departureId, '1', ['1']);
    const [moved, reseated, refunded] = [
      await pick(departureId, '2', ['1']),
      await pick(departureId, '2', ['2']),
      await pick(departureId, '2', ['3']),
    ];
    const cursor = await services.changeFeed.now();
    const applied = await disrupt({ departureId, block: [{ coach: '2' }] });
    expect(applied.moves.map(({ party }) => party.bookingId)).toEqual([moved.id]);
    expect(applied.unseated.map(({ bookingId }) => bookingId)).toEqual([reseated.id, refunded.id]);
    expect(await api.booking(reseated.id, 'status journeys { unseated coach }')).toEqual({
      status: 'CONFIRMED',
      journeys: [{ unseated: true, coach: null }],
    });
    const { changes } = await services.changeFeed.read(cursor, { types: ['booking.changed'] });
    expect(changes.map(({ bookingId }) => bookingId)).toEqual([moved.id, reseated.id, refunded.id]);
    expect((await manifest(departureId, { coach: '1' })).csv).toContain(
      `,,${reseated.reference},,,1,A,D,STANDARD,CONFIRMED,true,`,
    );

    expect((await api.cancel(staying.id)).refunded.amount).toBe('0.00');
    expect((await book(departureId)).code).toBe('SOLD_OUT');
    expect(seatsOf(await api.booking(reseated.id))).toBe('1: 1');
    expect(await api.departure(departureId, 'unseated { bookingId }')).toEqual({
      unseated: [{ bookingId: refunded.id }],
    });
    expect((await api.cancel(refunded.id)).refunded.amount).toBe('30.00');
  });

  it('lets an unseated party change trains free of charge, and seats the rest when it is lifted', async () => {
    const fareFamilies = [{ code: 'SAVER', exchangeable: false }];
    const [departureId, next] = [
      await api.createDeparture({ fareFamilies }),
      await api.createDeparture({ fareFamilies }),
    ];
    const [leaving, waiting] = [await book(departureId), await book(departureId, { partySize: 2 })];
    await disrupt({ departureId, block: [{ coach: '1' }] });
    const input = {
      idempotencyKey: randomUUID(),
      bookingId: leaving.id,
      journeys: [{ departureId: next, from: 'A', to: 'D' }],
    };
    expect(await api.mutate('exchangeBooking', input, '... on Exchange { amountDue { amount } }')).toEqual({
      amountDue: { amount: '0.00' },
    });
    await disrupt({ departureId, unblock: [{ coach: '1', seats: ['3', '4'] }] });
    expect(seatsOf(await api.booking(waiting.id))).toBe('1: 3 4');
  });

  it.each(['SEAT_AT_BOOKING', 'COACH_AT_BOOKING', 'DEFERRED'])(
    'swaps the rolling stock under a policy: %s',
    async (assignment) => {
      const fares = ['FIRST', 'STANDARD'].map((name) => ({ from: 'A', to: 'D', price: '30.00', class: name }));
      const coaches = [{ code: 'F', seats: 2, class: 'FIRST' }, ...saloons('1', '2')];
      const departureId = await api.createDeparture({ coaches, fares, assignment });
      await api.optimise(departureId, { name: 'dlp' }, [{ from: 'A', to: 'D', class: 'FIRST', requests: 9 }]);
      const first = await book(departureId, { class: 'FIRST' });
      const parties = [];
      for (const partySize of [3, 3, 3]) parties.push(await book(departureId, { class: 'STANDARD', partySize }));

      const applied = await disrupt({ departureId, coaches: [{ code: '3', seats: 4 }, ...saloons('1')] });
      expect(applied.unseated.map(({ bookingId }) => bookingId)).toEqual([first.id]);
      expect(applied.peopleMoved).toBe(assignment === 'DEFERRED' ? 0 : 3);
      expect(seatsOf(await api.booking(parties[0].id))).toBe(seatsOf(parties[0]));
      expect(await api.departure(departureId, 'coaches { loads }')).toEqual({
        coaches: [{ loads: [3, 3, 3] }, { loads: [6, 6, 6] }],
      });
      expect((await book(departureId, { class: 'STANDARD' })).status).toBe('CONFIRMED');
      await expect(book(departureId, { class: 'FIRST' })).rejects.toThrow('there is no fare in "FIRST"');
    },
  );

  it('warns when a wheelchair place is lost', async () => {
    const departureId = await api.createDeparture({ coaches: saloons('1', '2') });
    await book(departureId, { preferences: ['wheelchair'] });
    expect((await propose({ departureId, block: [{ coach: '1' }] })).moves).toMatchObject([
      { coach: '2', seats: ['1A'], losesWheelchairPlace: false },
    ]);
    expect((await propose({ departureId, coaches: [{ code: '1', seats: 8 }] })).moves).toMatchObject([
      { losesWheelchairPlace: true },
    ]);
  });

  it('on the way leaves alone those who have arrived', async () => {
    const leaves = Date.now() + HOUR;
    const departureId = await api.createDeparture({ leaves });
    await pick(departureId, '1', ['1'], { to: 'B' });
    const later = await pick(departureId, '1', ['1'], { from: 'C' });
    setClock(leaves + 1.5 * HOUR);
    const { moves } = await disrupt({ departureId, block: [{ coach: '1', seats: ['1'] }] });
    expect(moves.map(({ party }) => party.bookingId)).toEqual([later.id]);
    await expect(propose({ departureId, coaches: saloons('1') })).rejects.toThrow('coaches: cannot be swapped');
  });
});

it('lists passengers by coach and stop, with no live formula', async () => {
  const id = await api.createDeparture({ seats: [2, 2] });
  const pair = await pick(id, '1', ['2', '1'], { to: 'B' }, { passengers: ['=1+1', 'Two, "B"'] });
  const onward = await pick(id, '1', ['1'], { from: 'B' }, { contact: { name: 'Contact' } });
  await pick(id, '1', ['2'], { from: 'C' });
  await pick(id, '2', ['1']);
  expect((await manifest(id, { coach: '1', stop: 'B' })).csv.split('\r\n')).toEqual([
    'coach,seat,reference,name,contact,party_size,from,to,class,status,unseated,at_stop',
    `1,1,${pair.reference},"Two, ""B""",,2,A,B,STANDARD,CONFIRMED,false,ALIGHTS`,
    `1,1,${onward.reference},,Contact,1,B,D,STANDARD,CONFIRMED,false,BOARDS`,
    `1,2,${pair.reference},'=1+1,,2,A,B,STANDARD,CONFIRMED,false,ALIGHTS`,
    '',
  ]);
  await expect(manifest(id, { stop: 'Z' })).rejects.toThrow('stop: the departure does not call at "Z"');
});

describe('groups', () => {
  const group = (name, partySize, more = {}) => ({ name, from: 'A', to: 'D', partySize, ...more });

  it('are given seats that can then be booked', async () => {
    const departureId = await api.createDeparture({ seats: [6] });
    await pick(departureId, '1', ['3']);
    const groups = [
      group('Choir', 4),
      group('Team', 3, { to: 'C' }),
      group('Class', 2),
      group('Band', 3, { from: 'C' }),
    ];
    const job = await api.mutate('seatGroups', { departureId, groups }, 'id');
    const result = await api.result(job.id, '... on GroupSeating { worth bound gap groups { from to coach seats } }');
    expect(result).toMatchObject({
      worth: 15,
      bound: 15,
      gap: 0,
      groups: [{ coach: null }, {}, { seats: ['1', '2'] }, {}],
    });
    for (const { coach, seats, ...trip } of result.groups.slice(1))
      expect((await pick(departureId, coach, seats, trip)).status).toBe('CONFIRMED');
    await expect(
      api.mutate('seatGroups', { departureId, groups: [group('Lost', 2, { to: 'Z' })] }, 'id'),
    ).rejects.toThrow('groups[0].to');
  });

  it('are counted in coaches with those booked, from a list or from the forecast', async () => {
    const departureId = await api.createDeparture({ seats: [5] });
    await book(departureId, { partySize: 3 });
    const count = async (input) =>
      api.result(
        (await api.mutate('countCoaches', { departureId, ...input }, 'id')).id,
        '... on CoachCount { coaches bound }',
      );
    expect(await count({ groups: [group('One', 3), group('Two', 3)] })).toEqual({ coaches: 3, bound: 3 });
    await api.mutate(
      'setForecast',
      { networkId: departureId, entries: [{ from: 'A', to: 'B', requests: 6, partySizes: [0, 1] }] },
      'id',
    );
    expect(await count({})).toEqual({ coaches: 4, bound: 4 });
    expect(await count({ seats: 8 })).toEqual({ coaches: 2, bound: 2 });
  });
});

it('leaves projections that match the log', async () => {
  expect((await verify(services.database)).differences).toEqual([]);
});
