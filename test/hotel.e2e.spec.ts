import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { nightAuditJob } from '#libs/optimisation/properties/night-audit';
import { verify } from '#libs/projections/rebuild';
import { inventoryStream } from '#libs/sales/state/inventory-state';
import { setClock } from './support/clock.js';
import { day, doubles, Hotel, localTime, STAY } from './support/hotel.js';
import { startBerth } from './support/server.js';

const { api, services } = await startBerth();
const suite = { code: 'STE', rooms: ['501'], rate: '250.00' };
const amounts = (prices) => prices.map(({ amount }) => amount);
const roomsOf = (booking) => booking.stays[0].roomNumbers;

describe('a stay', () => {
  it('takes the nights up to its departure, so another may arrive that day', async () => {
    const hotel = await Hotel.open(api, [doubles(1)]);
    const first = await hotel.book(10, 12);
    expect(first.stays).toMatchObject([
      { arrival: day(10), departure: day(12), price: { amount: '200.00' }, roomNumbers: [] },
    ]);
    expect((await hotel.book(12, 13)).status).toBe('CONFIRMED');
    expect((await hotel.book(11, 12)).message).toBe(`No DBL rooms are left from ${day(11)} to ${day(12)} at H1.`);
    expect(await hotel.available(9, 14)).toEqual([1, 0, 0, 0, 1]);
  });

  it('is sold for two years ahead, and until its day of arrival ends in the property’s zone', async () => {
    const hotel = await Hotel.open(api, [doubles(3)]);
    setClock(localTime(1, '23:50'));
    expect((await hotel.book(1, 2)).status).toBe('CONFIRMED');
    expect((await hotel.book(732, 735)).status).toBe('CONFIRMED');
    expect((await hotel.book(733, 735)).code).toBe('SALES_CLOSED');
    setClock(localTime(2, '00:10'));
    expect((await hotel.book(1, 3)).code).toBe('SALES_CLOSED');
    expect(await hotel.read('today')).toEqual({ today: day(2) });
  });

  it('is priced night by night, and keeps its prices', async () => {
    const ratePlans = [{ code: 'FLEX' }, { code: 'SAVER', percent: 85, refundPercent: 0 }];
    const hotel = await Hotel.open(api, [doubles(3), suite], { ratePlans });
    await hotel.setRates(11, 12, { roomType: 'DBL', price: '140.10' });
    const { offers } = await hotel.offers(10, 12, { rooms: 2 });
    expect(offers.map(({ ratePlan, total, roomsLeft }) => [ratePlan.code, total.amount, roomsLeft])).toEqual([
      ['SAVER', '408.18', 3],
      ['FLEX', '480.20', 3],
    ]);
    const booking = await hotel.book(10, 12, { rooms: 2 }, { expectedTotal: '408.18' });
    await hotel.setRates(11, 12, { price: null });
    expect((await hotel.book(10, 12, {}, { expectedTotal: '204.09' })).code).toBe('PRICE_CHANGED');
    expect(amounts((await api.booking(booking.id, `stays { ${STAY} }`)).stays[0].nightlyPrices)).toEqual([
      '85.00',
      '119.09',
    ]);
    expect((await api.cancel(booking.id)).refunded.amount).toBe('0.00');
  });

  it.each([
    [{ minStay: 3 }, 10, 'the minimum stay is 3 nights'],
    [{ maxStay: 1 }, 10, 'the maximum stay is 1 night'],
    [{ closedToArrival: true }, 10, `${day(10)} is closed to arrivals`],
    [{ closed: true }, 11, `the night of ${day(11)} is closed`],
    [{ closedToDeparture: true }, 12, `${day(12)} is closed to departures`],
  ])('is barred by %o, on that date alone', async (terms, date, reason) => {
    const hotel = await Hotel.open(api, [doubles(3)]);
    await hotel.setRates(date, date + 1, terms);
    expect(await hotel.offers(10, 12)).toMatchObject({ offers: [], restrictions: [reason] });
    expect(await hotel.book(10, 12)).toMatchObject({ code: 'FARE_CLOSED', message: expect.stringContaining(reason) });
    expect((await hotel.book(9, 11)).status).toBe('CONFIRMED');
    const [{ rates }] = await hotel.during('calendar', date, date + 1, `rates { ${Object.keys(terms)[0]} }`);
    expect(rates).toEqual([terms]);
  });

  it('shows channels that it is too late for a plan that needs notice', async () => {
    const hotel = await Hotel.open(api, [doubles(1)], { ratePlans: [{ code: 'EARLY', advanceMinutes: 3 * 1440 }] });
    setClock(localTime(1, '16:00'));
    const nights = await hotel.during('calendar', 4, 6, 'rates { closedToArrival }');
    expect(nights.map(({ rates }) => rates[0].closedToArrival)).toEqual([true, false]);
    expect([(await hotel.book(4, 6)).code, (await hotel.book(5, 6)).status]).toEqual(['SALES_CLOSED', 'CONFIRMED']);
  });

  it('is booked with other stays and a train, all or nothing', async () => {
    const hotel = await Hotel.open(api, [doubles(2), suite]);
    const journeys = [{ departureId: await api.createDeparture(), from: 'A', to: 'B' }];
    const stays = (suites) => [hotel.stay(5, 6, { rooms: 2 }), hotel.stay(5, 6, { roomType: 'STE', rooms: suites })];
    expect((await api.bookAll({ journeys, stays: stays(2) })).code).toBe('SOLD_OUT');
    expect(await hotel.available(5, 6)).toEqual([2, 1]);
    expect((await api.bookAll({ journeys, stays: stays(1) })).total.amount).toBe('460.00');
  });

  it('gives its old nights to the waiting list when its dates change', async () => {
    const hotel = await Hotel.open(api, [doubles(1)]);
    const booking = await hotel.book(10, 13);
    const party = await api.mutate(
      'joinWaitingList',
      { idempotencyKey: randomUUID(), stays: [hotel.stay(10, 11)] },
      '... on WaitingParty { id }',
    );
    const change = { idempotencyKey: randomUUID(), bookingId: booking.id, stays: [hotel.stay(12, 14)] };
    const exchanged = await api.mutate('exchangeBooking', change, '... on Exchange { amountDue { amount } }');
    expect(exchanged.amountDue.amount).toBe('-100.00');
    expect(await hotel.available(10, 15)).toEqual([0, 1, 0, 0, 1]);
    expect((await api.booking(party.id)).status).toBe('HELD');
  });

  it('names the field that is wrong', async () => {
    const hotel = await Hotel.open(api, [doubles(1)]);
    const inventoryIds = [hotel.id, await api.createDeparture()];
    await expect(api.mutate('createNetwork', { name: 'N', inventoryIds }, 'id')).rejects.toThrow(
      'inventoryIds[1]: a property',
    );
    await expect(hotel.book(5, 5)).rejects.toThrow(`stays[0].departure: must be after ${day(5)}`);
    await expect(hotel.book(5, 6, { arrival: '2031-02-30' })).rejects.toThrow('stays[0].arrival');
    await expect(hotel.book(5, 6, { roomType: 'X' })).rejects.toThrow('stays[0].roomType: must be one of "DBL"');
    await expect(hotel.setRates(-9, -2, { price: '1' })).rejects.toThrow('changes[0].to: all these nights have passed');
    await expect(Hotel.open(api, [doubles(2), { ...suite, rooms: ['102'] }])).rejects.toThrow('roomTypes[1].rooms[0]');
  });
});

describe('rooms', () => {
  it('are packed again for each sale, so that no gap refuses a stay', async () => {
    const hotel = await Hotel.open(api, [doubles(2)]);
    for (const [from, to] of [
      [1, 2],
      [3, 4],
      [1, 3],
      [2, 4],
    ])
      expect((await hotel.book(from, to)).status).toBe('CONFIRMED');
    const bars = await hotel.during('tapeChart', 0, 5, 'room from to');
    const nights = bars.map(({ room, from, to }) => `${room} ${from} ${to}`).sort();
    expect(nights).toEqual([
      `101 ${day(1)} ${day(3)}`,
      `101 ${day(3)} ${day(4)}`,
      `102 ${day(1)} ${day(2)}`,
      `102 ${day(2)} ${day(4)}`,
    ]);
  });

  it('stay with the guests to whom they are promised', async () => {
    const hotel = await Hotel.open(api, [doubles(2)]);
    const [early, late] = [await hotel.book(1, 2), await hotel.book(2, 3)];
    await hotel.act('assignRooms', early, { rooms: ['101'] });
    await hotel.act('assignRooms', late, { rooms: ['102'] });
    expect((await hotel.book(1, 3)).message).toContain('the rooms promised to others leave too few free throughout');
    await hotel.act('assignRooms', late);
    expect((await hotel.book(1, 3)).status).toBe('CONFIRMED');
    expect((await hotel.act('assignRooms', late, { rooms: ['102'] })).message).toContain(
      'are needed for the stays that are booked',
    );
    expect(roomsOf(await hotel.act('assignRooms', late, { rooms: ['101'] }))).toEqual(['101']);
  });

  it('go out of order only where the stays that are booked can spare them', async () => {
    const hotel = await Hotel.open(api, [doubles(2)]);
    await hotel.book(3, 6);
    const { id } = await hotel.block('101', 2, 4);
    expect(await hotel.available(2, 6)).toEqual([1, 0, 1, 1]);
    expect((await hotel.block('102', 5, 7)).message).toContain('are needed for the stays');
    expect((await hotel.block('101', 3, 5)).message).toBe(`Room 101 is out of order from ${day(2)} to ${day(4)}.`);
    await api.run(`mutation { unblockRoom(propertyId: "${hotel.id}", blockId: "${id}") { id } }`);
    expect(await hotel.available(2, 6)).toEqual([2, 1, 1, 1]);
  });

  it('can be added and taken away, but not from under a guest', async () => {
    const hotel = await Hotel.open(api, [doubles(2), suite]);
    const booking = await hotel.book(3, 5, { roomType: 'STE' });
    await hotel.act('assignRooms', booking, { rooms: ['501'] });
    await hotel.block('102', 3, 4);
    const update = (roomTypes) =>
      api.mutate('updateProperty', { propertyId: hotel.id, name: 'Harbour', roomTypes }, 'id');
    await Promise.all([update([doubles(3), suite]), update([doubles(3), suite])]);
    expect(await hotel.available(3, 4)).toEqual([2, 0]);
    expect(await hotel.during('tapeChart', 3, 4, 'room kind')).toEqual([
      { room: '501', kind: 'PROMISED' },
      { room: '102', kind: 'OUT_OF_ORDER' },
    ]);
    await expect(update([doubles(3), { ...suite, rooms: ['502'] }])).rejects.toThrow(
      `booking ${booking.reference} needs room 501`,
    );
  });
});

describe('the front desk', () => {
  it('checks in, moves, upgrades, extends and checks out early', async () => {
    const hotel = await Hotel.open(api, [doubles(2), suite]);
    const booking = await hotel.book(1, 4);
    expect((await hotel.act('checkIn', booking)).message).toBe(`The guest is not due until ${day(1)}.`);
    setClock(localTime(1, '11:00'));
    expect(roomsOf(await hotel.act('checkIn', booking))).toEqual(['101']);
    expect((await api.cancel(booking.id)).message).toContain('the guest has checked in');

    setClock(localTime(2, '09:00'));
    const move = { idempotencyKey: 'double click', rooms: ['102'] };
    await Promise.all([hotel.act('assignRooms', booking, move), hotel.act('assignRooms', booking, move)]);
    const upgraded = await hotel.act('assignRooms', booking, { roomType: 'STE' });
    expect(upgraded.stays).toMatchObject([{ roomType: 'DBL', assignedRoomType: 'STE', price: { amount: '300.00' } }]);
    expect(await hotel.available(2, 3)).toEqual([2, 0]);
    const extended = await hotel.act('extendStay', booking, { departure: day(5) });
    expect(extended).toMatchObject({
      charged: { amount: '550.00' },
      stays: [{ departure: day(5), roomNumbers: ['501'] }],
    });

    setClock(localTime(3, '16:00'));
    expect(await hotel.act('checkOut', booking)).toMatchObject({
      status: 'CONFIRMED',
      charged: { amount: '300.00' },
      stays: [{ progress: 'CHECKED_OUT', departure: day(3), price: { amount: '200.00' } }],
    });
    expect(await hotel.available(3, 5)).toEqual([2, 2, 1, 1]);
    const { history } = await api.booking(booking.id, 'history { type }');
    expect(history.map(({ type }) => type).join()).toBe(
      'Booked,CheckedIn,PlacesAssigned,PlacesAssigned,StayExtended,StayEnded',
    );
  });

  it('lets a guest into a room only once the last has left', async () => {
    const hotel = await Hotel.open(api, [doubles(1)]);
    const [first, second] = [await hotel.book(1, 2), await hotel.book(2, 3)];
    setClock(localTime(1, '15:00'));
    await hotel.act('checkIn', first);
    expect((await hotel.act('extendStay', first, { departure: day(3) })).code).toBe('SOLD_OUT');
    setClock(localTime(2, '10:00'));
    expect((await hotel.act('checkIn', second, { rooms: ['101'] })).message).toBe('Room 101 is still occupied.');
    expect((await hotel.act('checkIn', second)).message).toBe('Too few DBL rooms are ready for the whole stay.');
    await hotel.act('checkOut', first);
    expect(roomsOf(await hotel.act('checkIn', second))).toEqual(['101']);
    const { stays } = await hotel.read(`stays(date: "${day(2)}") { progress }`);
    expect(stays).toEqual([{ progress: 'CHECKED_OUT' }, { progress: 'IN_HOUSE' }]);
  });

  it('frees the nights of a no-show, and is closed to channels', async () => {
    const hotel = await Hotel.open(api, [doubles(1)]);
    const channel = hotel.as(await api.as('CHANNEL'));
    const booking = await channel.book(1, 3);
    expect((await hotel.act('markNoShow', booking)).message).toBe('The guest is not late yet.');
    setClock(localTime(1, '23:00'));
    await expect(channel.act('markNoShow', booking)).rejects.toMatchObject({ code: 'FORBIDDEN' });
    await expect(channel.during('tapeChart', 1, 2, 'room')).rejects.toMatchObject({ code: 'FORBIDDEN' });
    expect(await hotel.act('markNoShow', booking)).toMatchObject({ charged: { amount: '200.00' } });
    expect(await channel.available(1, 3)).toEqual([1, 1]);
  });

  it('forgets what has passed at the night audit', async () => {
    const hotel = await Hotel.open(api, [doubles(3)]);
    const [past] = [await hotel.book(1, 2), await hotel.book(1, 3), await hotel.block('101', 1, 3)];
    setClock(localTime(3, '01:00'));
    await nightAuditJob.run(undefined, { ...services, jobs: { add: async () => '' } });
    expect(services.store.peek(inventoryStream(hotel.id))?.matrix.allocations.size).toBe(1);
    expect(await api.booking(past.id, 'status stays { progress }')).toEqual({
      status: 'CONFIRMED',
      stays: [{ progress: 'CHECKED_OUT' }],
    });
  });
});

describe('overbooking', () => {
  it('sells up to its limit, shows the risk, and refunds a guest who is turned away', async () => {
    const hotel = await Hotel.open(api, [doubles(2, { overbooking: { limit: 1, cost: '300.00', showRate: 0.9 } })]);
    const sales = await Promise.all([1, 2, 3, 4, 5].map(() => hotel.book(1, 2)));
    const booked = sales.filter(({ status }) => status === 'CONFIRMED');
    expect(booked).toHaveLength(3);
    const { nightsAtRisk } = await hotel.read('nightsAtRisk { date sold rooms chance cost { amount } }');
    expect(nightsAtRisk).toEqual([
      { date: day(1), sold: 3, rooms: 2, chance: expect.closeTo(0.729), cost: { amount: '218.70' } },
    ]);
    expect((await hotel.during('tapeChart', 1, 2, 'room')).filter(({ room }) => !room)).toHaveLength(1);

    setClock(localTime(1, '18:00'));
    for (const booking of booked.slice(0, 2)) await hotel.act('checkIn', booking);
    expect((await hotel.act('checkIn', booked[2])).code).toBe('NOT_CHANGEABLE');
    expect((await hotel.act('turnAway', booked[2])).charged.amount).toBe('0.00');
    expect(await hotel.read('nightsAtRisk { date }')).toEqual({ nightsAtRisk: [] });
  });

  it('is optimised to what each night’s rate pays for', async () => {
    const overbooking = { limit: 5, cost: '400.00', optimise: true, showRate: 0.9 };
    const hotel = await Hotel.open(api, [doubles(20, { overbooking })]);
    await hotel.setRates(2, 3, { price: '250.00' });
    await hotel.setRates(3, 4, { price: '40.00' });
    // With 20, 21, 22 and 23 sold, the chances that 20 come are 0.122, 0.365, 0.620 and 0.807.
    expect(await hotel.available(1, 4)).toEqual([21, 23, 20]);
    expect((await hotel.book(1, 3, { rooms: 22 })).code).toBe('SOLD_OUT');
    expect((await hotel.book(1, 3, { rooms: 21 })).status).toBe('CONFIRMED');
  });
});

it('reports occupancy, average rate, RevPAR and pace', async () => {
  const hotel = await Hotel.open(api, [doubles(3), suite]);
  await hotel.book(30, 31, { rooms: 2 });
  await hotel.book(394, 396);
  const dropped = await hotel.book(394, 395);
  setClock(localTime(20, '12:00'));
  await hotel.book(30, 31);
  setClock(localTime(370, '12:00'));
  await api.cancel(dropped.id);
  await hotel.book(394, 395, { roomType: 'STE', rooms: 1 });
  const { total, csv } = await hotel.during(
    'report',
    394,
    396,
    'csv total { sold occupancy averageRate { amount } revPar { amount } }',
  );
  expect(total).toEqual({ sold: 3, occupancy: 3 / 8, averageRate: { amount: '150.00' }, revPar: { amount: '56.25' } });
  expect(csv.split('\r\n')[1]).toBe(`${day(394)},4,2,0.5000,350.00,175.00,87.50,0,2,3`);
});

it('leaves projections that agree with the log', async () => {
  expect((await verify(services.database)).differences).toEqual([]);
});
