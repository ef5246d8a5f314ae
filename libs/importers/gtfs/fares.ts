import { InputError } from '#libs/common/input-error';
import { isCurrency, parseMoney } from '#libs/common/money';
import { optional, quantity, text } from '../tables/columns.js';
import { quote } from '../tables/sheet.js';
import type { ZoneFare, ZoneRule } from '../timetable/zone-fares.js';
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

type Draft = Omit<ZoneFare, 'rules'> & { rules: Map<string, ZoneRule> };

export async function readZoneFares(feed: Feed): Promise<ZoneFare[]> {
  const fares = new Map<string, Draft>();
  await feed.read('fare_attributes.txt', FARE_COLUMNS, ({ id, price, currency: written, agencyId }) => {
    const currency = written.toUpperCase();
    if (!isCurrency(currency)) throw new InputError('currency', `${quote(written)} is not an ISO 4217 code`);
    const minor = parseMoney(String(price), currency, 'price');
    addOnce(fares, 'id', id, { price: { minor, currency }, agencyId, rules: new Map() });
  });
  await feed.read('fare_rules.txt', RULE_COLUMNS, ({ id, zone, ...rule }) => {
    const { rules } = lookUp(fares, 'id', id, 'fare_attributes.txt');
    // The rows that differ only in contains_id are one rule, which lists the zones passed.
    const key = JSON.stringify([rule.routeId, rule.origin, rule.destination, zone === undefined]);
    const contains = new Set([...(rules.get(key)?.contains ?? []), ...(zone === undefined ? [] : [zone])]);
    rules.set(key, { ...rule, contains: [...contains] });
  });
  if (!fares.size && (await feed.read('fare_products.txt', {}, () => {}))) {
    feed.warnings.aboutFile('fare_products.txt', 'Fares v2 are not read; give the prices as a fare table');
  }
  return [...fares.values()].map((fare) => ({ ...fare, rules: [...fare.rules.values()] }));
}
