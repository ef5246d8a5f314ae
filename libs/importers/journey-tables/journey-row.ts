import { optional, text } from '../tables/columns.js';
import { fold } from '../tables/sheet.js';
import { type Route, routeNames } from '../timetable/timetable.js';

/** What a row of a fare or demand table is about. What it leaves out, it holds for all of. */
export interface JourneyRow {
  /** Positions in the timetable's stations. */
  readonly from: number;
  readonly to: number;
  readonly travelClass?: string;
  readonly family?: string;
  readonly route?: string;
}

/** The French headings are those of SNCF's published fares. Codes come first, because names are spelt many ways. */
export const JOURNEY_COLUMNS = {
  from: text('origin code', 'Gare origine - code UIC', 'origin', 'origin station', 'from station'),
  to: text('destination code', 'Gare destination - code UIC', 'destination', 'destination station', 'to station'),
  travelClass: optional(text('class', 'classe')),
  family: optional(text('fare family', 'Profil tarifaire')),
  route: optional(text('route', 'route_id', 'line')),
};

export const pairKey = (from: number, to: number) => from * 2 ** 24 + to;

/** `Flex`, `FLEX` and `flex.` are one name, but `Flex+` is another. */
export const nameKey = (name: string) => name.split('+').map(fold).join('+');

const CLASS_NAMES = [
  ['1', '1st', 'first', 'firstclass', '1stclass', 'premiere', '1re', '1ere'],
  ['2', '2nd', 'second', 'secondclass', '2ndclass', 'standard', 'seconde', '2nde', '2e'],
];

/** Tables say `1` and `2` where coaches are `FIRST` and `STANDARD`. */
export function classKey(name: string): string {
  const key = nameKey(name.replace(/[.,]0$/, ''));
  return CLASS_NAMES.find((names) => names.includes(key))?.[0] ?? key;
}

export function isForRoute({ route: wanted }: JourneyRow, route: Route): boolean {
  return wanted === undefined || routeNames(route).some((name) => nameKey(name) === nameKey(wanted));
}
