import { InputError } from '#libs/common/input-error';
import { optional, quantity, type Values } from '../tables/columns.js';
import type { InputFile } from '../tables/input-file.js';
import { readTable } from '../tables/read-table.js';
import type { TableOptions } from '../tables/table-options.js';
import type { Station } from '../timetable/timetable.js';
import type { Warnings } from '../warnings.js';
import { JOURNEY_COLUMNS, type JourneyRow, nameKey } from './journey-row.js';
import { StationFinder } from './station-finder.js';

export interface TableDemand extends JourneyRow {
  /** Expected requests, for each day of the week from Monday. */
  readonly requests: readonly number[];
  /** The requests are for all of a day's departures together, not for each. */
  readonly daily: boolean;
}

const MOST_REQUESTS = 1e7;

const COLUMNS = {
  ...JOURNEY_COLUMNS,
  requests: optional(quantity('requests', 'demand', 'per departure')),
  perDay: optional(quantity('per day', 'daily')),
  weekday: optional(quantity('weekday', 'avg_weekday')),
  saturday: optional(quantity('saturday', 'avg_saturday')),
  sunday: optional(quantity('sunday', 'avg_sunday')),
};

export async function readDemandTable(
  file: InputFile,
  stations: readonly Station[],
  options: TableOptions,
  warnings: Warnings,
): Promise<TableDemand[]> {
  const finder = new StationFinder(stations);
  const rows = new Map<string, number>();
  const demand: TableDemand[] = [];
  const layout = { columns: COLUMNS, oneOf: [[['requests'], ['perDay'], ['weekday', 'saturday', 'sunday']]] } as const;
  const report = await readTable(file, layout, options, (values, row) => {
    const { travelClass, family, route } = values;
    const requests = requestsOf(values);
    const journey = finder.journey(values, row);
    if (!journey) return;
    const key = JSON.stringify([journey, ...[travelClass, family, route].map((name = '') => nameKey(name))]);
    if (rows.has(key)) throw new InputError('', `row ${rows.get(key)} is for the same journey, class, fare and route`);
    rows.set(key, row);
    demand.push({ ...journey, travelClass, family, route, requests, daily: values.requests === undefined });
  });
  warnings.aboutSkipped(file.name, report);
  finder.reportStrangers(file.name, warnings);
  return demand;
}

function requestsOf({ requests, perDay, weekday, saturday, sunday }: Values<typeof COLUMNS>): number[] {
  return [weekday, weekday, weekday, weekday, weekday, saturday, sunday].map((ofTheDay) => {
    const value = requests ?? ofTheDay ?? perDay;
    if (value === undefined) throw new InputError('', 'the number of requests is missing');
    if (value > MOST_REQUESTS) throw new InputError('', `${value} requests are more than ${MOST_REQUESTS}`);
    return value;
  });
}
