import { IANAZone } from 'luxon';
import { count, optional, text, type Values } from '../tables/columns.js';
import { quote } from '../tables/sheet.js';
import type { Station } from '../timetable/timetable.js';
import { addOnce, type Feed } from './feed.js';

export interface Platform {
  readonly id: string;
  readonly station: number;
  readonly fareZone?: string;
}

export interface Stops {
  readonly stations: readonly Station[];
  readonly platforms: ReadonlyMap<string, Platform>;
}

const COLUMNS = {
  id: text('stop_id'),
  code: optional(text('stop_code')),
  name: optional(text('stop_name')),
  fareZone: optional(text('zone_id')),
  type: optional(count(4, 'location_type')),
  parent: optional(text('parent_station')),
  timeZone: optional(text('stop_timezone')),
};

type Stop = Values<typeof COLUMNS> & { readonly row: number };

/** Location types above this one are entrances, nodes and boarding areas, where no train calls. */
const STATION = 1;

/** A stop with a parent is a platform of that station, and a stop without one is a station by itself. */
export async function readStops(feed: Feed, feedZone: string): Promise<Stops> {
  const stops = new Map<string, Stop>();
  await feed.read('stops.txt', COLUMNS, (stop, row) => {
    if ((stop.type ?? 0) <= STATION) addOnce(stops, 'id', stop.id, { ...stop, row });
  });
  const stations: (Station & { aliases: string[] })[] = [];
  const positions = new Map<Stop, number>();
  const platforms = new Map<string, Platform>();
  for (const stop of stops.values()) {
    const top = parentOf(stop, stops, feed) ?? stop;
    let station = positions.get(top);
    if (station === undefined) {
      const timeZone = zoneOf(top, feedZone, feed);
      station = stations.push({ code: top.id, name: top.name ?? top.id, timeZone, aliases: [] }) - 1;
      positions.set(top, station);
    }
    stations[station].aliases.push(stop.id, ...(stop.code ? [stop.code] : []));
    platforms.set(stop.id, { id: stop.id, station, fareZone: stop.fareZone ?? top.fareZone });
  }
  return { stations, platforms };
}

function parentOf({ parent, row }: Stop, stops: ReadonlyMap<string, Stop>, { warnings }: Feed): Stop | undefined {
  if (parent === undefined) return undefined;
  const found = stops.get(parent);
  if (found && found.parent === undefined) return found;
  warnings.aboutRow('stops.txt', row, `parent_station ${quote(parent)} is not a station, so the stop stands alone`);
  return undefined;
}

function zoneOf({ timeZone, row }: Stop, feedZone: string, { warnings }: Feed): string | undefined {
  if (timeZone === undefined || timeZone === feedZone) return undefined;
  if (IANAZone.isValidZone(timeZone)) return timeZone;
  warnings.aboutRow('stops.txt', row, `stop_timezone ${quote(timeZone)} is not an IANA zone, so ${feedZone} is shown`);
  return undefined;
}
