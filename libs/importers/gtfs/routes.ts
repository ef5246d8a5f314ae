import { IANAZone } from 'luxon';
import { InputError } from '#libs/common/input-error';
import { optional, text } from '../tables/columns.js';
import { fold, quote } from '../tables/sheet.js';
import { type Route, routeNames } from '../timetable/timetable.js';
import { addOnce, type Feed, lookUp } from './feed.js';

export interface Agencies {
  readonly timeZone: string;
  /** By id. The only agency of a feed need not have one. */
  readonly names: ReadonlyMap<string, string>;
}

export async function readAgencies(feed: Feed): Promise<Agencies> {
  const names = new Map<string, string>();
  const zones = new Set<string>();
  const columns = { id: optional(text('agency_id')), name: text('agency_name'), zone: text('agency_timezone') };
  await feed.read('agency.txt', columns, ({ id = '', name, zone }) => {
    addOnce(names, 'id', id, name);
    zones.add(zone);
  });
  const [timeZone, other] = zones;
  if (other) throw new InputError('agency.txt', `all agencies must share one time zone, not ${timeZone} and ${other}`);
  if (!IANAZone.isValidZone(timeZone)) {
    throw new InputError('agency.txt', `agency_timezone ${quote(timeZone)} is not an IANA zone, such as Europe/Paris`);
  }
  return { timeZone, names };
}

export async function readRoutes(feed: Feed, { names }: Agencies): Promise<Map<string, Route>> {
  const routes = new Map<string, Route>();
  const columns = {
    id: text('route_id'),
    agencyId: optional(text('agency_id')),
    networkId: optional(text('network_id')),
    shortName: optional(text('route_short_name')),
    longName: optional(text('route_long_name')),
  };
  await feed.read('routes.txt', columns, (route) => {
    const [agencyId, agencyName] =
      names.size === 1
        ? [...names][0]
        : [route.agencyId, lookUp(names, 'agencyId', route.agencyId ?? '', 'agency.txt')];
    addOnce(routes, 'id', route.id, { ...route, agencyId, agencyName });
  });
  return routes;
}

/** The routes with one of the wanted ids or names; all of them if none is wanted. */
export function chooseRoutes(routes: readonly Route[], wanted: readonly string[] = []): Route[] {
  const chosen = wanted.flatMap((name) => {
    const byId = routes.filter(({ id }) => id === name);
    const found = byId.length ? byId : routes.filter((route) => routeNames(route).map(fold).includes(fold(name)));
    if (found.length) return found;
    const known = routes.slice(0, 100).map((route) => quote(route.longName ?? route.shortName ?? route.id));
    throw new InputError('routes', `the feed has no route ${quote(name)}. It has ${known.join(', ')}`);
  });
  return routes.filter((route) => !wanted.length || chosen.includes(route));
}
