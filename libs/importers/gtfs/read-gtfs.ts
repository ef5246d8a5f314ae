import type { InputFile } from '../tables/input-file.js';
import type { Timetable } from '../timetable/timetable.js';
import type { ZoneFare } from '../timetable/zone-fares.js';
import type { Warnings } from '../warnings.js';
import { readServices } from './calendars.js';
import { readZoneFares } from './fares.js';
import { Feed } from './feed.js';
import { readLegFares } from './leg-fares.js';
import { chooseRoutes, readAgencies, readRoutes } from './routes.js';
import { readStops } from './stops.js';
import { readTrips } from './trips.js';

export interface GtfsOptions {
  /** Ids or names. All routes by default. */
  readonly routes?: readonly string[];
  readonly encoding?: string;
}

export interface GtfsContent {
  readonly timetable: Timetable;
  readonly zoneFares: readonly ZoneFare[];
  /** The sound rows of trips.txt on the chosen routes. One with frequencies gives many trips of the timetable. */
  readonly tripsRead: number;
}

/** Reads a GTFS Schedule feed. What is unsound in it is left out, with a warning that names the file and row. */
export async function readGtfs(file: InputFile, options: GtfsOptions, warnings: Warnings): Promise<GtfsContent> {
  const feed = await Feed.open(file, warnings, options.encoding);
  const agencies = await readAgencies(feed);
  const routes = await readRoutes(feed, agencies);
  const chosen = chooseRoutes([...routes.values()], options.routes);
  const { stations, platforms } = await readStops(feed, agencies.timeZone);
  const services = await readServices(feed);
  const { trips, read } = await readTrips(feed, { routes, chosen, services, platforms });
  const timetable = { timeZone: agencies.timeZone, stations, routes: chosen, services: [...services.values()], trips };
  // The reference prefers Fares v2 where a feed has both.
  const legFares = await readLegFares(feed, timetable, [...routes.values()]);
  if (!legFares.length) return { timetable, zoneFares: await readZoneFares(feed), tripsRead: read };
  const zoned = trips.map((trip) => ({
    ...trip,
    calls: trip.calls.map((call) => ({ ...call, fareZone: call.platform })),
  }));
  return { timetable: { ...timetable, trips: zoned }, zoneFares: legFares, tripsRead: read };
}
