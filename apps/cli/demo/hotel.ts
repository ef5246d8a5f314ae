import { range } from '#libs/common/arrays';
import { dateOfDay } from '#libs/common/calendar';
import { DAY } from '#libs/common/clock';
import type { Stay } from '#libs/forecasting/stays';
import { replacePastStays } from '#libs/projections/past-stays';
import { LocalDays } from '#libs/sales/properties/local-days';
import { isRefusal } from '#libs/sales/selling/refusal';
import { generateStays } from '#libs/simulation/generated-stays';
import { type Scene, SIMULATED, type Stage } from './stage.js';

const TIME_ZONE = 'Europe/Lisbon';
const [HISTORY_DAYS, DAYS_AHEAD] = [420, 75];

const ROOM_TYPES = [
  {
    code: 'DBL',
    name: 'Double',
    first: 101,
    rooms: 24,
    rate: 110,
    overbooking: { limit: 2, cost: '260' },
  },
  { code: 'SEA', name: 'Sea view', first: 201, rooms: 12, rate: 150 },
  { code: 'STE', name: 'Suite', first: 301, rooms: 4, rate: 260 },
];

/** An invented hotel: its past as history, and the stays that have not ended sold one by one. */
export async function sellHotel(stage: Stage): Promise<void> {
  const days = LocalDays.in(TIME_ZONE);
  const now = days.timeAt(stage.today);
  const today = Math.floor(now);
  const types = ROOM_TYPES.map(({ rooms, rate }) => ({ rooms, rate: 100 * rate }));
  const stays = generateStays(types, { from: today - HISTORY_DAYS, to: today + DAYS_AHEAD }, 0.95).filter(
    ({ bookedAt }) => bookedAt < now,
  );
  const isOver = ({ arrival, nights, cancelledAt = Infinity }: Stay) => arrival + nights < today || cancelledAt < now;
  const open = stays.filter((stay) => !isOver(stay));
  const instantOf = (time: number) => stage.today - (now - time) * DAY;

  let propertyId = '';
  const opensAt = instantOf(Math.min(...open.map(({ bookedAt }) => bookedAt)) - 1);
  const scenes: Scene[] = [
    { at: opensAt, alone: true, play: async () => (propertyId = await openHotel(stage, today)) },
  ];
  open.forEach(({ arrival, nights, pool, bookedAt }, guest) => {
    let bookingId: string | undefined;
    const wanted = {
      arrival: dateOfDay(arrival),
      departure: dateOfDay(arrival + nights),
      roomType: ROOM_TYPES[pool].code,
    };
    const book = async () => {
      const stays = [{ propertyId, ...wanted, ratePlan: guest % 3 ? 'FLEX' : undefined }];
      const contact = { name: `Guest ${guest + 1} (simulated)` };
      const answer = await stage.services.sales.book(SIMULATED, { idempotencyKey: `stay ${guest}`, stays, contact });
      if (!isRefusal(answer)) bookingId = answer.id;
    };
    const checkIn = async () =>
      bookingId && stage.services.frontDesk.checkIn(SIMULATED, { idempotencyKey: `check-in ${guest}`, bookingId });
    scenes.push({ at: instantOf(bookedAt), play: book });
    if (arrival < today) scenes.push({ at: instantOf(arrival + 0.8), alone: true, play: checkIn });
  });
  const manage = async () => {
    await overbookWithGroup(stage, propertyId, today);
    const past = stays
      .filter(isOver)
      .map((stay, row) => ({ ...stay, row, roomType: ROOM_TYPES[stay.pool].code, segment: 'simulated' }));
    await replacePastStays(stage.services.database.pool, propertyId, 'simulated', past);
    await stage.services.networks.choosePolicy(SIMULATED, { networkId: propertyId, policy: { name: 'mdh' } });
    await stage.plan(propertyId);
  };
  await stage.play([...scenes, { at: stage.today, alone: true, play: manage }], DAY);
}

/** Takes all but one of the rooms that the limit allows on the coming Friday. */
async function overbookWithGroup({ services: { staySearch, sales } }: Stage, propertyId: string, today: number) {
  // Day 1 was a Friday.
  const friday = today + 7 - ((today + 6) % 7);
  const stay = { propertyId, arrival: dateOfDay(friday), departure: dateOfDay(friday + 1), roomType: 'DBL' };
  const { offers } = await staySearch.search(SIMULATED, stay);
  const stays = [{ ...stay, rooms: Math.max(1, (offers[0]?.placesLeft ?? 0) - 1) }];
  await sales.book(SIMULATED, { idempotencyKey: 'group', stays, contact: { name: 'Tour group (simulated)' } });
}

async function openHotel({ services: { properties } }: Stage, today: number): Promise<string> {
  const propertyId = await properties.create(SIMULATED, {
    code: 'Harbour',
    name: 'Harbour Hotel (simulated bookings)',
    currency: 'EUR',
    timeZone: TIME_ZONE,
    planningDays: 60,
    roomTypes: ROOM_TYPES.map(({ first, rooms, rate, ...type }) => ({
      ...type,
      rooms: range(first, first + rooms).map(String),
      rate: `${rate}`,
      pricing: { floor: `${rate - 20}`, ceiling: `${2 * rate}`, step: '1' },
    })),
    ratePlans: [
      { code: 'FLEX', name: 'Flexible', deadlineMinutes: 24 * 60 },
      { code: 'SAVER', name: 'Saver', percent: 85, refundPercent: 0, exchangeable: false, advanceMinutes: 7 * 24 * 60 },
    ],
  });
  const nights = (from: number, to: number) => ({ from: dateOfDay(today + from), to: dateOfDay(today + to) });
  const weekends = ROOM_TYPES.map(({ code, rate }) => ({
    ...nights(0, 365),
    weekdays: ['FRIDAY', 'SATURDAY'],
    roomType: code,
    price: `${rate + 20}`,
  }));
  await properties.setRates(SIMULATED, {
    propertyId,
    changes: [...weekends, { ...nights(14, 365), weekdays: ['SATURDAY'], minStay: 2 }],
  });
  await properties.blockRoom(SIMULATED, { propertyId, room: '112', ...nights(9, 13), reason: 'Repainting' });
  return propertyId;
}
