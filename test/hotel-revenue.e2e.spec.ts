import { describe, expect, it } from 'vitest';
import { dateOfDay, dayNumber } from '#libs/common/calendar';
import { writeCsv } from '#libs/common/csv';
import { generateStays } from '#libs/simulation/generated-stays';
import { setClock } from './support/clock.js';
import { day, doubles, Hotel, localTime, STAY } from './support/hotel.js';
import { runImport, upload } from './support/imports.js';
import { startBerth } from './support/server.js';

const { api } = await startBerth();
const entry = (from: number, to: number, requests: number, more = {}) => ({
  from: day(from),
  to: day(to),
  requests,
  ...more,
});
const amounts = (prices) => prices.map(({ amount }) => Number(amount));

async function importInto({ id }: Hotel, rows, more = {}) {
  const csv = writeCsv(['Arrival', 'Nights', 'Booked on', 'Rate', 'Room type', 'Status'], rows);
  const file = await upload(api, { name: 'export.csv', bytes: Buffer.from(csv) });
  return runImport(api, 'importBookings', { propertyId: id, bookings: { file }, ...more });
}

describe('a policy', () => {
  it.each(['dlp', 'irt', 'lagrangian'])('such as %s keeps a scarce night for the stays that span it', async (name) => {
    const hotel = await Hotel.open(api, [doubles(3)]);
    await api.optimise(hotel.id, { name }, [
      entry(10, 12, 2.7),
      entry(11, 13, 2.7),
      entry(11, 12, 5),
      entry(20, 21, 1),
    ]);
    expect((await hotel.book(11, 12)).code).toBe('FARE_CLOSED');
    expect((await hotel.book(20, 21)).status).toBe('CONFIRMED');
    expect((await hotel.book(400, 402)).status).toBe('CONFIRMED');
  });

  it('counts on the cancellations that it expects, and plans again each night as its window moves on', async () => {
    const hotel = await Hotel.open(api, [doubles(10)], { planningDays: 12 });
    const demand = (cancellationRate) => [entry(10, 13, 8, { cancellationRate }), entry(11, 12, 1), entry(12, 15, 30)];
    await hotel.book(11, 12, { rooms: 7 });
    await api.optimise(hotel.id, { name: 'dlp' }, demand(0));
    expect((await hotel.book(11, 12)).code).toBe('FARE_CLOSED');
    const controls = await api.optimise(hotel.id, { name: 'dlp' }, [
      ...demand(0.5).slice(0, 1),
      entry(12, 15, 30, { cancellationRate: 0.5 }),
    ]);
    expect((await hotel.book(11, 12)).status).toBe('CONFIRMED');
    expect(Date.parse(controls.replanAt.at(-1))).toBe(localTime(1, '02:00'));

    setClock(localTime(1, '02:01'));
    // The queue sleeps in real time until its next job is due. Any new job makes it look at the clock again.
    await api.run(`mutation { replan(networkId: "${await api.createDeparture()}") { id } }`);
    await expect.poll(async () => (await api.network(hotel.id)).controls.version).toBeGreaterThan(controls.version);
    const bidPrices = await api.run(
      `{ bidPrices(inventoryId: "${hotel.id}", from: "${day(0)}", to: "${day(30)}") { from } }`,
    );
    expect([bidPrices[0].from, bidPrices.at(-1).from]).toEqual([day(1), day(14)]);
  });
});

describe('nightly prices', () => {
  it('rise as a night fills, within their floor, ceiling and step, and a booking keeps its own', async () => {
    const pricing = { floor: '80.00', ceiling: '165.00', step: '5.00', elasticity: 3 };
    const ratePlans = [{ code: 'FLEX' }, { code: 'MEMBER', percent: 90 }];
    const hotel = await Hotel.open(api, [doubles(12, { pricing })], { ratePlans });
    const demand = [entry(10, 11, 0.5), entry(11, 12, 9), entry(11, 13, 1)].map((one) => ({ ...one, family: 'FLEX' }));
    await api.optimise(hotel.id, { name: 'mdh' }, demand);
    const calendar = async () =>
      (await hotel.during('calendar', 10, 14, 'rates { price { amount } }')).map(({ rates }) =>
        Number(rates[0].price.amount),
      );

    const before = await calendar();
    expect([before[0], before[3]]).toEqual([80, 100]);
    expect(before[1] % 5).toBe(0);
    const { offers } = await hotel.offers(10, 14);
    expect(offers.map(({ nightlyPrices }) => amounts(nightlyPrices))).toEqual([
      before.map((price) => (price * 90) / 100),
      before,
    ]);
    const booking = await hotel.book(10, 14, { ratePlan: 'FLEX' }, { expectedTotal: offers[1].total.amount });

    await hotel.book(11, 12, { rooms: 3 });
    await hotel.book(11, 12, { rooms: 3 });
    expect((await calendar())[1]).toBeGreaterThan(before[1]);
    expect((await hotel.book(10, 14, { ratePlan: 'FLEX' }, { expectedTotal: offers[1].total.amount })).code).toBe(
      'PRICE_CHANGED',
    );
    expect(amounts((await api.booking(booking.id, `stays { ${STAY} }`)).stays[0].nightlyPrices)).toEqual(before);
    const audit = await api.run(`mutation { auditDecisions(networkId: "${hotel.id}") { id } }`);
    expect(await api.result(audit.id, '... on DecisionAudit { decisions reproduced }')).toEqual({
      decisions: 3,
      reproduced: 3,
    });
  });
});

describe('an export from another system', () => {
  const row = (arrival: number, nights: number, type: string, status: string) => [
    day(arrival),
    nights,
    day(arrival - 40),
    '90.50',
    type,
    status,
  ];

  it('becomes history and bookings, with every row accounted for, however often it is imported', async () => {
    const hotel = await Hotel.open(api, [doubles(2), { code: 'STE', rooms: ['501'], rate: '250' }]);
    const rows = [
      ...[1, 2].map(() => row(-9, 2, 'A', 'Checked out')),
      row(-9, 1, 'A', 'Cancelled'),
      row(-9, 0, 'A', 'Checked out'),
      row(-8, 1, 'Z', 'Checked out'),
      row(-1, 3, 'STE', 'In house'),
      ...[1, 2, 3].map(() => row(5, 2, 'A', 'Confirmed')),
    ];
    const counts = { rows: 9, history: 3, booked: 3, skipped: 3 };
    const roomTypes = { A: 'DBL' };
    expect(await importInto(hotel, rows, { roomTypes, dryRun: true })).toMatchObject(counts);
    expect(await hotel.available(5, 6)).toEqual([2, 1]);
    expect(await importInto(hotel, rows, { roomTypes })).toMatchObject({
      ...counts,
      warnings: [
        'export.csv, row 5: the stay has no nights',
        'export.csv, row 6: the room type "Z" is none of the property\'s',
        'export.csv, row 10: no DBL room is free for the whole stay',
      ],
    });
    expect(await importInto(hotel, rows.slice(0, -1), { roomTypes })).toMatchObject({
      history: 3,
      replaced: 3,
      booked: 0,
      unchanged: 3,
    });
    const { total } = await hotel.during('report', -10, 10, 'total { sold revenue { amount } pickUp }');
    expect(total).toEqual({ sold: 11, revenue: { amount: '995.50' }, pickUp: 0 });
  });

  it('teaches a policy its forecast, and overbooking its show rates', async () => {
    const overbooking = { limit: 5, cost: '250.00', optimise: true };
    const hotel = await Hotel.open(api, [doubles(20, { overbooking, pricing: { ceiling: '120.00' } })], {
      planningDays: 30,
    });
    await api.mutate('setPolicy', { networkId: hotel.id, policy: { name: 'mdh' } }, 'id');
    expect(await hotel.available(25, 26)).toEqual([20]);
    const today = dayNumber(day(0));
    const stays = generateStays([{ rooms: 100, rate: 100 }], { from: today - 56, to: today }, 0.9);
    const rows = stays.map(({ arrival, cancelledAt }) => {
      return [dateOfDay(arrival), 1, dateOfDay(arrival - 1), '100', 'DBL', cancelledAt ? 'Cancelled' : 'Checked out'];
    });
    await importInto(hotel, rows);
    await expect.poll(async () => (await api.network(hotel.id)).status).toBe('CURRENT');
    const [night] = await hotel.during('calendar', 25, 26, 'available rates { price { amount } }');
    expect(night.available).toBeGreaterThan(21);
    expect(Number(night.rates[0].price.amount)).toBe(120);

    const scenario = { networkId: hotel.id, from: day(-7), through: day(-1), policies: [{ name: 'mdh' }], runs: 1 };
    const { id } = await api.mutate('startWhatIf', scenario, 'id');
    const outcome = 'accepted revenue { amount }';
    const { firstCome, policies } = await api.result(
      id,
      `... on WhatIfResult { firstCome { ${outcome} } policies { ${outcome} } }`,
    );
    expect(policies[0].revenue.amount / firstCome.revenue.amount).toBeGreaterThan(1.05);
  });
});
