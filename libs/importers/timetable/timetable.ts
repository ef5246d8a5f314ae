import type { Service } from './service.js';

/** Trains and the days they run, as plain data. */
export interface Timetable {
  /** The zone of every time in it, wherever the station lies. */
  readonly timeZone: string;
  readonly stations: readonly Station[];
  readonly routes: readonly Route[];
  readonly services: readonly Service[];
  readonly trips: readonly Trip[];
}

/** Where passengers say they travel from. All its platforms count as one. */
export interface Station {
  readonly code: string;
  readonly name: string;
  /** For display, where it differs from the timetable's. */
  readonly timeZone?: string;
  /** The ids and codes of the station and its platforms, by any of which a table may refer to it. */
  readonly aliases: readonly string[];
}

export interface Route {
  readonly id: string;
  readonly shortName?: string;
  readonly longName?: string;
  readonly networkId?: string;
  readonly agencyId?: string;
  readonly agencyName: string;
}

/** `route`, `service` and `station` are positions in the timetable's lists. */
export interface Trip {
  /** The train's number. No two trips with one code run on the same day. */
  readonly code: string;
  readonly route: number;
  readonly service: number;
  /** At least two, and no two in a row at one station. */
  readonly calls: readonly Call[];
}

export interface Call {
  readonly station: number;
  /** The id of the platform, which in some feeds is all that tells the brand of train. */
  readonly platform: string;
  readonly fareZone?: string;
  /** Seconds from noon minus twelve hours on the service day. They may pass 24 hours. */
  readonly arrival: number;
  readonly departure: number;
  readonly boarding: boolean;
  readonly alighting: boolean;
}

export const routeNames = ({ id, shortName, longName }: Route) => [id, shortName ?? id, longName ?? id];

/** The pairs of calls between which a passenger may travel. */
export function* journeysOf({ calls }: Trip): Generator<[from: number, to: number]> {
  for (const [from, origin] of calls.entries()) {
    for (let to = from + 1; origin.boarding && to < calls.length; to++) {
      if (calls[to].alighting && calls[to].station !== origin.station) yield [from, to];
    }
  }
}
