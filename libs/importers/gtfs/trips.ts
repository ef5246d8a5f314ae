import { groupBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { optional, text } from '../tables/columns.js';
import { numberReadings } from '../tables/numbers.js';
import { quote } from '../tables/sheet.js';
import { type Service, shareADay } from '../timetable/service.js';
import type { Call, Route, Trip } from '../timetable/timetable.js';
import { STOP_TIME_COLUMNS, type StopTime, toCalls, toStopTime } from './calls.js';
import { addOnce, type Feed, lookUp } from './feed.js';
import type { Platform } from './stops.js';
import { compactTime, parseTime } from './times.js';

const MOST_CALLS = 200;
/** Each run of a trip with frequencies has its own copy of the calls. */
const MOST_REPEATED_CALLS = 1_000_000;

interface FeedTrip {
  readonly id: string;
  readonly row: number;
  readonly number: string;
  readonly route: Route;
  readonly service: number;
  readonly stopTimes: StopTime[];
  /** From frequencies.txt: the times at which its calls are repeated. */
  readonly starts: Set<number>;
  /** Why it cannot be sold. A train with a call missing is worse than no train. */
  fault?: string;
}

interface Context {
  readonly routes: ReadonlyMap<string, Route>;
  readonly chosen: readonly Route[];
  readonly services: ReadonlyMap<string, Service>;
  readonly platforms: ReadonlyMap<string, Platform>;
}

/** The runs of the chosen routes, and how many of the feed's trips they come from. */
export async function readTrips(feed: Feed, context: Context): Promise<{ trips: Trip[]; read: number }> {
  const routePositions = new Map(context.chosen.map((route, position) => [route, position]));
  const all = await readTripList(feed, context);
  const chosen = new Map([...all].filter(([, { route }]) => routePositions.has(route)));
  const tripFor = (id: string) => chosen.get(lookUp(all, 'trip', id, 'trips.txt').id);
  await feed.read('stop_times.txt', STOP_TIME_COLUMNS, (values, row) => {
    const trip = tripFor(values.trip);
    if (trip)
      blame(
        trip,
        () => trip.stopTimes.push(toStopTime(values, row, context.platforms)),
        `row ${row} of stop_times.txt, `,
      );
  });
  await readFrequencies(feed, tripFor);

  const shared = sharedNumbers([...all.values()], [...context.services.values()]);
  const runs: Run[] = [];
  let read = 0;
  for (const trip of chosen.values()) {
    const calls = blame(trip, () => callsOf(trip));
    if (!calls) {
      feed.warnings.aboutRow('trips.txt', trip.row, `trip ${quote(trip.id)} is left out: ${trip.fault}`);
      continue;
    }
    read++;
    for (const start of trip.starts.size ? trip.starts : [calls[0].departure]) {
      const code = trip.starts.size || shared.has(trip) ? `${trip.number}-${compactTime(start)}` : trip.number;
      const route = routePositions.get(trip.route)!;
      runs.push({ id: trip.id, code, route, service: trip.service, calls: startingAt(start, calls) });
    }
  }
  return { trips: withDistinctCodes(runs, [...context.services.values()]), read };
}

async function readTripList(feed: Feed, { routes, services }: Context): Promise<Map<string, FeedTrip>> {
  const trips = new Map<string, FeedTrip>();
  const servicePositions = new Map([...services.keys()].map((id, position) => [id, position]));
  const columns = {
    id: text('trip_id'),
    route: text('route_id'),
    service: text('service_id'),
    shortName: optional(text('trip_short_name')),
    headsign: optional(text('trip_headsign')),
  };
  await feed.read('trips.txt', columns, ({ id, route, service, shortName, headsign = '' }, row) => {
    addOnce(trips, 'id', id, {
      id,
      row,
      // Some railways put the train's number where its destination belongs.
      number: shortName ?? (/^\d+$/.test(headsign) ? headsign : id),
      route: lookUp(routes, 'route', route, 'routes.txt'),
      service: lookUp(servicePositions, 'service', service, 'calendar.txt or calendar_dates.txt'),
      stopTimes: [],
      starts: new Set<number>(),
    });
  });
  return trips;
}

async function readFrequencies(feed: Feed, tripFor: (id: string) => FeedTrip | undefined): Promise<void> {
  // Read loosely: if a bad row were only skipped, its trip would be sold at the times of its pattern.
  const columns = {
    trip: text('trip_id'),
    start: optional(text('start_time')),
    end: optional(text('end_time')),
    headway: optional(text('headway_secs')),
    exact: optional(text('exact_times')),
  };
  let repeatedCalls = 0;
  let inexact = 0;
  await feed.read('frequencies.txt', columns, ({ trip: id, start = '', end = '', headway = '', exact }, row) => {
    const trip = tripFor(id);
    if (!trip) return;
    const repeat = () => {
      const [first, until] = [parseTime(start, 'start_time'), parseTime(end, 'end_time')];
      const { point: step = 0 } = numberReadings(headway);
      if (!Number.isInteger(step) || step < 1) throw new InputError('headway_secs', 'must be a whole number above 0');
      if (until <= first) throw new InputError('end_time', 'must be after start_time');
      const calls = Math.ceil((until - first) / step) * Math.max(1, trip.stopTimes.length);
      if (repeatedCalls + calls > MOST_REPEATED_CALLS)
        throw new InputError('headway_secs', `makes over ${MOST_REPEATED_CALLS} calls in all the runs`);
      repeatedCalls += calls;
      for (let time = first; time < until; time += step) trip.starts.add(time);
      if (Number(exact) !== 1) inexact++;
    };
    blame(trip, repeat, `row ${row} of frequencies.txt, `);
  });
  if (inexact)
    feed.warnings.aboutFile('frequencies.txt', `${inexact} headways have no exact times, and are sold as if they had`);
}

/** Does the work unless the trip is already at fault, and records bad input as its fault. */
function blame<T>(trip: FeedTrip, work: () => T, place = ''): T | undefined {
  try {
    return trip.fault === undefined ? work() : undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    trip.fault = place + error.message;
    return undefined;
  }
}

function callsOf({ stopTimes }: FeedTrip): Call[] {
  if (stopTimes.length > MOST_CALLS) throw new InputError('', `it has more than ${MOST_CALLS} calls`);
  return toCalls(stopTimes.splice(0));
}

function startingAt(start: number, calls: readonly Call[]): readonly Call[] {
  const delay = start - calls[0].departure;
  return delay
    ? calls.map((call) => ({ ...call, arrival: call.arrival + delay, departure: call.departure + delay }))
    : calls;
}

type Run = Trip & { readonly id: string };

/** Looks at every route, so that a train's code does not depend on which routes were chosen. */
function sharedNumbers(trips: readonly FeedTrip[], services: readonly Service[]): Set<FeedTrip> {
  return clashes(trips, ({ number }) => number, services);
}

/** Portions of a train that leave together share number and time, and only the feed's id tells them apart. */
function withDistinctCodes(runs: readonly Run[], services: readonly Service[]): Trip[] {
  const alike = clashes(runs, ({ code }) => code, services);
  return runs.map((run) => {
    const { id, code, ...trip } = run;
    return { ...trip, code: alike.has(run) ? `${code}-${id}` : code };
  });
}

/** The trips that run on some day under the same name as another. */
function clashes<T extends { service: number }>(
  trips: readonly T[],
  nameOf: (trip: T) => string,
  services: readonly Service[],
): Set<T> {
  const found = new Set<T>();
  for (const namesakes of groupBy(trips, nameOf).values()) {
    const byService = groupBy(namesakes, ({ service }) => services[service]);
    for (const [service, together] of byService) {
      const clash =
        together.length > 1 || [...byService.keys()].some((other) => other !== service && shareADay(service, other));
      if (clash) for (const trip of together) found.add(trip);
    }
  }
  return found;
}
