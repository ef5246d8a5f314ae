import { STANDARD_FAMILY } from '../departures/tariff-fields';
import type { RoomTypeInput } from '../generated/graphql';
import { BROWSER_ZONE } from '../ui/local-time';
import type { Property } from './property';
import { formatRooms, parseRooms } from './room-numbers';

export const BLANK_TYPE = {
  code: '',
  name: '',
  rooms: '',
  rate: '',
  overbooking: { limit: 0, cost: '', optimise: false, showPercent: '' as number | string },
  pricing: { floor: '', ceiling: '', step: '', elasticity: 1 },
};
export const STANDARD_PLAN = { ...STANDARD_FAMILY, exchangeable: true as boolean, percent: 100 };

export type SetUpValues = ReturnType<typeof setUpValues>;

/** A property as its form holds it, or the start of a new one. */
export function setUpValues(property?: Property) {
  const { code = '', name = '', currency = 'EUR', timeZone = BROWSER_ZONE } = property ?? {};
  const { checkInTime = '15:00', horizonDays = 731, planningDays = 180 } = property ?? {};
  const roomTypes = property?.roomTypes.map(typeValues) ?? [BLANK_TYPE];
  const ratePlans = property?.ratePlans.map(({ exchangeFee, ...plan }) => ({
    ...plan,
    exchangeable: !!exchangeFee,
    exchangeFee: exchangeFee?.amount ?? '0',
  })) ?? [STANDARD_PLAN];
  return { code, name, currency, timeZone, checkInTime, horizonDays, planningDays, roomTypes, ratePlans };
}

function typeValues({
  code,
  name,
  rooms,
  rate,
  overbooking,
  pricing,
}: Property['roomTypes'][number]): typeof BLANK_TYPE {
  const { limit = 0, cost, optimise = false, showRate } = overbooking ?? {};
  const { floor, ceiling, step, elasticity = 1 } = pricing ?? {};
  return {
    code,
    name,
    rooms: formatRooms(rooms),
    rate: rate.amount,
    overbooking: {
      limit,
      cost: cost?.amount ?? '',
      optimise,
      showPercent: showRate ? Number((100 * showRate).toFixed(4)) : '',
    },
    pricing: { floor: floor?.amount ?? '', ceiling: ceiling?.amount ?? '', step: step?.amount ?? '', elasticity },
  };
}

export function roomTypeInput({
  rooms,
  overbooking: { showPercent, ...overbooking },
  pricing,
  ...type
}: typeof BLANK_TYPE): RoomTypeInput {
  const { floor, ceiling, step, elasticity } = pricing;
  return {
    ...type,
    rooms: parseRooms(rooms),
    overbooking: overbooking.limit ? { ...overbooking, showRate: Number(showPercent) / 100 || null } : null,
    pricing: { floor: floor || null, ceiling: ceiling || null, step: step || null, elasticity },
  };
}
