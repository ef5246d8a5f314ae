import { groupBy, minBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import type { Money } from '#libs/common/money';
import { count, flag, optional, quantity, text } from '../tables/columns.js';
import { quote } from '../tables/sheet.js';
import { type Call, journeysOf, type Route, type Timetable } from '../timetable/timetable.js';
import type { ZoneFare } from '../timetable/zone-fares.js';
import { priceIn } from './fares.js';
import { type Feed, lookUp } from './feed.js';

/** A rule's network, area of departure and area of arrival. An empty one is a wildcard of some kind. */
type Conditions = readonly [network: string, from: string, to: string];

interface LegRule {
  readonly row: number;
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
export async function readLegFares(
  feed: Feed,
  { trips, routes, stations }: Timetable,
  allRoutes: readonly Route[],
): Promise<ZoneFare[]> {
  const rules = await readRules(feed);
  if (!rules) return [];
  const networks = await readPairs(
    feed,
    'route_networks.txt',
    'route_id',
    'network_id',
    allRoutes.map(({ id }) => id),
  );
  const areas = await readPairs(
    feed,
    'stop_areas.txt',
    'stop_id',
    'area_id',
    stations.flatMap(({ aliases }) => aliases),
  );
  const known = {
    network: new Set([...networks.values(), ...allRoutes.map(({ networkId }) => networkId)].flat()),
    area: new Set([...areas.values()].flat()),
  };
  // Such a rule never holds, so a misspelling would let another price its rides with nothing said.
  for (const { row, conditions } of rules.all) {
    conditions.forEach((id, field) => {
      const [kind, member] = field === 0 ? (['network', 'route'] as const) : (['area', 'stop'] as const);
      if (id && !known[kind].has(id))
        feed.warnings.aboutRow('fare_leg_rules.txt', row, `no ${member} is in the ${kind} ${quote(id)}`);
    });
  }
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
    readonly all: readonly LegRule[],
    private readonly prioritised: boolean,
  ) {
    this.byConditions = groupBy(all, ({ conditions }) => conditions.join('\n'));
    this.named = [0, 1, 2].map((field) => new Set(all.map(({ conditions }) => conditions[field])));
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
    ({ product, network = '', from = '', to = '', ...rule }, row) => {
      if (rule.fromTime ?? rule.toTime) throw new InputError('', 'a fare for some times of day only is not used');
      const prices = lookUp(products, 'product', product, 'fare_products.txt');
      rules.push({ row, conditions: [network, from, to], priority: rule.priority ?? 0, prices });
    },
  );
  return rules.length ? new LegRules(rules, 'priority' in (report?.columns ?? {})) : undefined;
}

/** The prices of each product, on any medium, that are not for a concession. */
async function readProducts(feed: Feed): Promise<Map<string, Money[]>> {
  const isOrdinary = new Map<string, boolean>();
  const categories = { id: text('rider_category_id'), isDefault: optional(flag('is_default_fare_category')) };
  await feed.read('rider_categories.txt', categories, ({ id, isDefault = false }) => isOrdinary.set(id, isDefault));
  if (isOrdinary.size > 0 && ![...isOrdinary.values()].includes(true))
    feed.warnings.aboutFile('rider_categories.txt', 'no category is the default, so only fares for any rider are used');
  const products = new Map<string, Money[]>();
  const columns = {
    id: text('fare_product_id'),
    price: quantity('amount'),
    currency: text('currency'),
    rider: optional(text('rider_category_id')),
  };
  await feed.read('fare_products.txt', columns, (row) => {
    const prices = products.get(row.id) ?? [];
    if (row.rider === undefined || lookUp(isOrdinary, 'rider', row.rider, 'rider_categories.txt'))
      prices.push(priceIn(row));
    products.set(row.id, prices);
  });
  return products;
}

async function readPairs(
  feed: Feed,
  file: string,
  keyColumn: string,
  valueColumn: string,
  keys: readonly string[],
): Promise<Map<string, string[]>> {
  const [known, pairs] = [new Set(keys), new Map<string, string[]>()];
  await feed.read(file, { key: text(keyColumn), value: text(valueColumn) }, ({ key, value }) => {
    if (!known.has(key)) throw new InputError('key', `${quote(key)} is not in the feed`);
    if (!pairs.get(key)?.push(value)) pairs.set(key, [value]);
  });
  return pairs;
}
