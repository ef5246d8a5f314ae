import { dateOfDay } from '#libs/common/calendar';
import type { InventoryView } from '#libs/projections/catalogue';
import type { Figures } from '#libs/projections/occupancy-report';
import type { PropertyDefinition } from '#libs/sales/properties/definition';
import type { ChartBar, roomNights } from '#libs/sales/properties/house-views';
import type { Block } from '#libs/sales/seating/block';
import type { Offer } from '#libs/sales/selling/offers';
import type { Item } from '#libs/sales/state/item';
import { moneyIfAny, presentFamily } from './present-money.js';

export type Property = ReturnType<typeof presentProperty>;

export function presentProperty({ definition, revenue, ...view }: InventoryView<PropertyDefinition>) {
  const { currency, sections } = definition;
  const money = (minor?: number) => moneyIfAny(minor, currency);
  const roomTypes = definition.roomTypes.map(
    ({ optimiseOverbooking: optimise = false, showRate, ...type }, section) => {
      const { overbooking, pricing } = sections[section];
      return {
        ...type,
        rate: money(type.rate),
        overbooking: overbooking && { limit: overbooking.places, cost: money(overbooking.cost), optimise, showRate },
        pricing: pricing && {
          ...pricing,
          floor: money(pricing.floor),
          ceiling: money(pricing.ceiling),
          step: money(pricing.step),
        },
      };
    },
  );
  const ratePlans = definition.families.map((plan) => presentFamily(plan, currency));
  return { __typename: 'Property', ...view, ...definition, roomTypes, ratePlans, revenue: money(revenue) };
}

export function presentStay(item: Item) {
  const { bookingId, reference, position, status, currency, nightly = [] } = item;
  return {
    bookingId,
    reference,
    position,
    status,
    progress: item.progress ?? 'EXPECTED',
    propertyId: item.inventoryId,
    arrival: item.origin,
    departure: item.destination,
    rooms: item.size,
    roomType: item.pool,
    ratePlan: item.family,
    price: { minor: item.price, currency },
    nightlyPrices: nightly.map((minor) => ({ minor, currency })),
    assignedRoomType: item.section,
    roomNumbers: item.places,
  };
}

export function presentStayOffer({ pool, family, total, nightly = [], placesLeft }: Offer) {
  const { currency } = total;
  const nightlyPrices = nightly.map((minor) => ({ minor, currency }));
  return { roomType: pool, ratePlan: presentFamily(family, currency), total, nightlyPrices, roomsLeft: placesLeft };
}

export function presentRoomNight(
  { day, type, available, rates }: ReturnType<typeof roomNights>[number],
  currency: string,
) {
  return {
    date: dateOfDay(day),
    roomType: type.code,
    available,
    rates: rates.map(({ plan, price, terms, inWindow }) => ({
      ratePlan: plan.code,
      price: { minor: price, currency },
      minStay: terms.minStay,
      maxStay: terms.maxStay,
      closed: terms.closed ?? false,
      closedToArrival: terms.closedToArrival ?? !inWindow,
      closedToDeparture: terms.closedToDeparture ?? false,
    })),
  };
}

export function presentBar({ from, to, item, block, ...bar }: ChartBar) {
  return {
    ...bar,
    from: dateOfDay(from),
    to: dateOfDay(to),
    stay: item && presentStay(item),
    block: block && presentRoomBlock(block),
  };
}

export function presentRoomBlock({ id, numbers: [room], from, to, reason }: Block) {
  return { id, room, from: dateOfDay(from), to: dateOfDay(to), reason };
}

export function presentFigures(figures: Figures, currency: string) {
  const [revenue, averageRate, revPar] = [figures.revenue, figures.averageRate, figures.revPar].map((minor) =>
    moneyIfAny(minor, currency),
  );
  return { ...figures, revenue, averageRate, revPar };
}
