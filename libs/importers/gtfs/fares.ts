import { InputError } from '#libs/common/input-error';
import { isCurrency, type Money, parseMoney } from '#libs/common/money';
import { optional, quantity, text } from '../tables/columns.js';
import { quote } from '../tables/sheet.js';
import type { ZoneFare } from '../timetable/zone-fares.js';
import { addOnce, type Feed, lookUp } from './feed.js';

const FARE_COLUMNS = {
  id: text('fare_id'),
  price: quantity('price'),
  currency: text('currency_type'),
  agencyId: optional(text('agency_id')),
};

const RULE_COLUMNS = {
  id: text('fare_id'),
  routeId: optional(text('route_id')),
  origin: optional(text('origin_id')),
  destination: optional(text('destination_id')),
  zone: optional(text('contains_id')),
};

/** Fares v1. A fare that has no rules holds for every ride with its agency. */
export async function readZoneFares(feed: Feed): Promise<ZoneFare[]> {
  const fares = new Map<string, { fare: ZoneFare; ruled: Map<string, ZoneFare> }>();
  await feed.read('fare_attributes.txt', FARE_COLUMNS, (row) => {
    addOnce(fares, 'id', row.id, {
      fare: { price: priceIn(row), agencyId: row.agencyId },
      ruled: new Map<string, ZoneFare>(),
    });
  });
  await feed.read('fare_rules.txt', RULE_COLUMNS, ({ id, zone, ...rule }) => {
    const { fare, ruled } = lookUp(fares, 'id', id, 'fare_attributes.txt');
    // The rows that differ only in contains_id are one rule, which lists the zones passed.
    const key = JSON.stringify([rule.routeId, rule.origin, rule.destination, zone === undefined]);
    const contains = zone === undefined ? undefined : [...new Set([...(ruled.get(key)?.contains ?? []), zone])];
    ruled.set(key, { ...fare, ...rule, contains });
  });
  return [...fares.values()].flatMap(({ fare, ruled }) => (ruled.size ? [...ruled.values()] : fare));
}

export function priceIn(row: { price: number; currency: string }): Money {
  const currency = row.currency.toUpperCase();
  if (!isCurrency(currency)) throw new InputError('currency', `${quote(row.currency)} is not an ISO 4217 code`);
  return { minor: parseMoney(String(row.price), currency, 'price'), currency };
}
