import { groupBy, minBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import type { Money } from '#libs/common/money';
import { count, flag, optional, quantity, text } from '../tables/columns.js';
import { type Call, journeysOf, type Timetable } from '../timetable/timetable.js';
import type { ZoneFare } from '../timetable/zone-fares.js';
import { priceIn } from './fares.js';
import { type Feed, lookUp } from './feed.js';

/** A rule's network, area of departure and area of arrival. An empty one is a wildcard of some kind. */
type Conditions = readonly [network: string, from: string, to: string];

interface LegRule {
  readonly conditions: Conditions;
  readonly priority: number;
  readonly prices: readonly Money[];
}

const RULE_COLUMNS = {
  product: text('fare_product_id'),
  network: optional(text('network_id')),
  from: optional(text('from_area_id')),
  to: optional(text('to_area_id')),
  fromTime: optional(text('from_timeframe_group_id')),
  toTime: optional(text('to_timeframe_group_id')),
  priority: optional(count(2 ** 31, 'rule_priority')),
};

/** Fares v2: the price of each ride in the timetable for the default rider, between zones that are its platforms. */
export async function readLegFares(feed: Feed, { trips, routes, stations }: Timetable): Promise<ZoneFare[]> {
  const rules = await readRules(feed);
  if (!rules) return [];
  const networks = await readPairs(feed, 'route_networks.txt', 'route_id', 'network_id');
  const areas = await readPairs(feed, 'stop_areas.txt', 'stop_id', 'area_id');
  const areasOf = ({ platform, station }: Call) => areas.get(platform) ?? areas.get(stations[station].code) ?? [];
  const fares = new Map<string, ZoneFare | undefined>();
  for (const trip of trips) {
    const { id: routeId, networkId } = routes[trip.route];
    for (const [from, to] of journeysOf(trip)) {
      const [origin, destination] = [trip.calls[from], trip.calls[to]];
      const ride = { routeId, origin: origin.platform, destination: destination.platform };
      const key = JSON.stringify(ride);
      if (fares.has(key)) continue;
      const price = rules.priceOf([
        networkId ? [networkId] : (networks.get(routeId) ?? []),
        areasOf(origin),
        areasOf(destination),
      ]);
      fares.set(key, price && { ...ride, price });
    }
  }
  return [...fares.values()].filter((fare) => fare !== undefined);
}

class LegRules {
  private readonly byConditions: Map<string, LegRule[]>;
  private readonly named: readonly Set<string>[];

  constructor(
    rules: readonly LegRule[],
    private readonly prioritised: boolean,
  ) {
    this.byConditions = groupBy(rules, ({ conditions }) => conditions.join('\n'));
    this.named = [0, 1, 2].map((field) => new Set(rules.map(({ conditions }) => conditions[field])));
  }

  /** With priorities, an empty condition matches anything. Without, it matches what no rule names in that field. */
  priceOf(ride: readonly (readonly string[])[]): Money | undefined {
    const [networks, origins, destinations] = ride.map((values, field) =>
      this.prioritised || !values.some((value) => this.named[field].has(value)) ? [...values, ''] : values,
    );
    const keys = networks.flatMap((network) =>
      origins.flatMap((from) => destinations.map((to) => `${network}\n${from}\n${to}`)),
    );
    const matching = keys.flatMap((key) => this.byConditions.get(key) ?? []);
    const top = matching.reduce((highest, { priority }) => Math.max(highest, priority), 0);
    return minBy(
      matching.flatMap(({ priority, prices }) => (priority === top ? prices : [])),
      ({ minor }) => minor,
    );
  }
}

async function readRules(feed: Feed): Promise<LegRules | undefined> {
  const products = await readProducts(feed);
  const rules: LegRule[] = [];
  const report = await feed.read(
    'fare_leg_rules.txt',
    RULE_COLUMNS,
    ({ product, network = '', from = '', to = '', ...rule }) => {
      if (rule.fromTime ?? rule.toTime) throw new InputError('', 'a fare for some times of day only is not used');
      const prices = lookUp(products, 'product', product, 'fare_products.txt');
      rules.push({ conditions: [network, from, to], priority: rule.priority ?? 0, prices });
    },
  );
  return rules.length ? new LegRules(rules, 'priority' in (report?.columns ?? {})) : undefined;
}

/** The prices of each product, on any medium, that are not for a concession. */
async function readProducts(feed: Feed): Promise<Map<string, Money[]>> {
  const ordinary = new Set<string | undefined>([undefined]);
  const categories = { id: text('rider_category_id'), isDefault: optional(flag('is_default_fare_category')) };
  await feed.read('rider_categories.txt', categories, ({ id, isDefault }) => isDefault && ordinary.add(id));
  const products = new Map<string, Money[]>();
  const columns = {
    id: text('fare_product_id'),
    price: quantity('amount'),
    currency: text('currency'),
    rider: optional(text('rider_category_id')),
  };
  await feed.read('fare_products.txt', columns, (row) => {
    const prices = products.get(row.id) ?? [];
    if (ordinary.has(row.rider)) prices.push(priceIn(row));
    products.set(row.id, prices);
  });
  return products;
}

async function readPairs(
  feed: Feed,
  file: string,
  keyColumn: string,
  valueColumn: string,
): Promise<Map<string, string[]>> {
  const pairs = new Map<string, string[]>();
  await feed.read(file, { key: text(keyColumn), value: text(valueColumn) }, ({ key, value }) => {
    if (!pairs.get(key)?.push(value)) pairs.set(key, [value]);
  });
  return pairs;
}
