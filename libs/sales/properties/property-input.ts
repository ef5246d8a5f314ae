import { z } from 'zod';
import { sumBy } from '#libs/common/arrays';
import { code, currency, decimal, firstRepeat, optional, orDefault, text, timeZone } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import { parseMoney } from '#libs/common/money';
import type { Section } from '#libs/inventory/layout';
import { fareFamilyInput, readFamilies } from '../departures/tariff-input.js';
import type { PropertySetUp, RoomType } from './definition.js';

const MOST_ROOMS = 10_000;

const overbookingInput = z.object({
  limit: z.int().min(0).max(500),
  cost: decimal,
  optimise: orDefault(z.boolean(), false),
  showRate: optional(z.number().min(0.01).max(1)),
});

const pricingInput = z.object({
  floor: optional(decimal),
  ceiling: optional(decimal),
  step: optional(decimal),
  elasticity: orDefault(z.number().min(0.05).max(20), 1),
});

const roomTypeInput = z.object({
  code,
  name: optional(text()),
  rooms: z.array(text(20)).min(1, 'a room type needs at least one room').max(MOST_ROOMS),
  rate: decimal,
  overbooking: optional(overbookingInput),
  pricing: optional(pricingInput),
});
type RoomTypeInput = z.output<typeof roomTypeInput>;

const ratePlanInput = fareFamilyInput.extend({ percent: orDefault(z.int().min(1).max(1000), 100) });

export const setUpInput = z.object({
  name: text(),
  checkInTime: orDefault(z.iso.time({ precision: -1, error: 'must be a time of day, such as 15:00' }), '15:00'),
  horizonDays: orDefault(z.int().min(1).max(1100), 731),
  planningDays: orDefault(z.int().min(1).max(400), 180),
  roomTypes: z.array(roomTypeInput).min(1, 'a property needs at least one room type').max(50),
  ratePlans: orDefault(z.array(ratePlanInput).min(1).max(26), [
    ratePlanInput.parse({ code: 'STANDARD', name: 'Standard' }),
  ]),
});

export const propertyInput = setUpInput.extend({ idempotencyKey: optional(text()), code, currency, timeZone });

export function readSetUp(input: z.output<typeof setUpInput>, currency: string): PropertySetUp {
  const { name, checkInTime, horizonDays, planningDays, roomTypes, ratePlans } = input;
  checkRooms(roomTypes);
  const families = readFamilies(ratePlans, currency, 'ratePlans');
  const read = roomTypes.map((type, index) =>
    readRoomType(type, (amount, field) => parseMoney(amount, currency, `roomTypes[${index}].${field}`), index),
  );
  return {
    name,
    checkInTime,
    horizonDays,
    planningDays,
    roomTypes: read.map(({ type }) => type),
    sections: read.map(({ section }) => section),
    families: families.map((family, plan) => ({ ...family, percent: ratePlans[plan].percent })),
  };
}

function checkRooms(types: readonly RoomTypeInput[]): void {
  const repeated = firstRepeat(types, (type) => type.code);
  if (repeated >= 0) throw new InputError(`roomTypes[${repeated}].code`, `"${types[repeated].code}" is used twice`);
  if (sumBy(types, ({ rooms }) => rooms.length) > MOST_ROOMS)
    throw new InputError('roomTypes', `have more than ${MOST_ROOMS} rooms`);
  const rooms = types.flatMap((type, index) =>
    type.rooms.map((number, at) => ({ number, field: `roomTypes[${index}].rooms[${at}]` })),
  );
  const twice = rooms[firstRepeat(rooms, ({ number }) => number)];
  if (twice) throw new InputError(twice.field, `there is already a room "${twice.number}"`);
}

function readRoomType(
  { code, name = code, rooms, rate, overbooking, pricing }: RoomTypeInput,
  money: (amount: string, field: string) => number,
  index: number,
): { type: RoomType; section: Section } {
  const moneyIfAny = (amount: string | undefined, field: string) =>
    amount === undefined ? undefined : money(amount, field);
  const [floor, ceiling, step] = (['floor', 'ceiling', 'step'] as const).map((term) =>
    moneyIfAny(pricing?.[term], `pricing.${term}`),
  );
  if (step === 0) throw new InputError(`roomTypes[${index}].pricing.step`, 'must be above zero');
  if (ceiling !== undefined && Math.ceil((floor ?? 0) / (step ?? 1)) * (step ?? 1) > ceiling) {
    throw new InputError(`roomTypes[${index}].pricing.ceiling`, 'leaves no price from the floor up, in whole steps');
  }
  const extra = overbooking?.limit
    ? { places: overbooking.limit, cost: money(overbooking.cost, 'overbooking.cost') }
    : undefined;
  const risk = extra && { optimiseOverbooking: overbooking?.optimise, showRate: overbooking?.showRate };
  return {
    type: { code, name, rooms, rate: money(rate, 'rate'), ...risk },
    section: {
      code,
      pool: code,
      size: rooms.length + (extra?.places ?? 0),
      // The places that overbooking adds have no number, and so can never be named.
      plan: { rows: [{ names: [''], benches: [[...rooms, ...new Array<string>(extra?.places ?? 0).fill('')]] }] },
      unbroken: true,
      overbooking: extra,
      pricing: pricing && { floor, ceiling, step, elasticity: pricing.elasticity },
    },
  };
}
