import { z } from 'zod';
import { dateOfDay, dayNumber } from '#libs/common/calendar';
import { calendarDate, currency, decimal, optional, orDefault, text } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import { parseMoney } from '#libs/common/money';
import { readCoaches } from '#libs/sales/departures/coach-input';
import { departureInput } from '#libs/sales/departures/departure-input';
import { fareFamilyInput, MOST_FAMILIES, readFamilies } from '#libs/sales/departures/tariff-input';
import { methodChoiceInput } from '#libs/sales/networks/networks';
import { CoachTypes } from '#libs/sales/seating/coach-types';
import { type GtfsContent, readGtfs } from '../gtfs/read-gtfs.js';
import type { ImportContext, Live } from '../imports/importer.js';
import { tableInput } from '../imports/table-input.js';
import { readDemandTable } from '../journey-tables/demand-table.js';
import { readFareTable } from '../journey-tables/fare-table.js';
import { type DayRange, spanOf } from '../timetable/service.js';
import type { Timetable } from '../timetable/timetable.js';
import type { Warnings } from '../warnings.js';
import type { Prices } from './price-list.js';
import type { Schedule } from './schedule.js';

const DEFAULT_DAYS_AHEAD = 90;
const ALL_DAYS = { first: dayNumber('1970-01-01'), last: dayNumber('2899-12-31') };
/** Stands in for the currency of a dry run that has no prices. */
const NO_CURRENCY = 'XXX';

export const fareTableInput = tableInput.extend({ onlyFamilies: orDefault(z.array(text()).max(MOST_FAMILIES), []) });
export const familyRulesInput = optional(z.array(fareFamilyInput).max(MOST_FAMILIES));

export const gtfsInput = departureInput.pick({ assignment: true, assignMinutesBefore: true }).extend({
  feed: z.string(),
  encoding: tableInput.shape.encoding,
  name: optional(text()),
  routes: orDefault(z.array(text()).max(1000), []),
  from: optional(calendarDate),
  through: optional(calendarDate),
  shiftDays: orDefault(z.int().min(-36_500).max(36_500), 0),
  daysAhead: optional(z.int().min(0).max(731)),
  coaches: optional(departureInput.shape.coaches),
  currency: optional(currency),
  fares: optional(fareTableInput),
  flatFare: optional(decimal),
  fareFamilies: familyRulesInput,
  demand: optional(tableInput),
  policy: optional(methodChoiceInput),
  dryRun: orDefault(z.boolean(), false),
});

export type GtfsInput = z.output<typeof gtfsInput>;
type Context = ImportContext<Live | undefined>;

export async function readSchedule(input: GtfsInput, context: Context, warnings: Warnings) {
  const { coaches, demand, assignment, assignMinutesBefore } = input;
  if (!coaches && !input.dryRun)
    throw new InputError('coaches', 'are needed, since GTFS says nothing of seats (--coach)');
  context.progress(0, 'Reading the feed');
  const content = await readGtfs(await context.load(input.feed, 'feed'), input, warnings);
  const { timetable } = content;
  const prices = await readPrices(input, content, context, warnings);
  const types = context.live && (await new CoachTypes(context.live.store).all());
  const schedule: Schedule = {
    name: input.name ?? defaultName(timetable, input.routes),
    timetable,
    days: chooseDays(timetable, input),
    shiftDays: input.shiftDays,
    daysAhead: input.daysAhead ?? (input.through ? undefined : DEFAULT_DAYS_AHEAD),
    train: {
      sections: coaches ? readCoaches(coaches, types) : coachForEachClass(prices),
      assignment,
      assignMinutesBefore,
    },
    prices,
    demand: demand
      ? await readDemandTable(await context.load(demand.file, 'demand.file'), timetable.stations, demand, warnings)
      : [],
    policy: input.policy,
  };
  return { schedule, tripsRead: content.tripsRead };
}

function defaultName({ routes }: Timetable, chosen: readonly string[]): string {
  const agencies = [...new Set(routes.map(({ agencyName }) => agencyName))].sort().join(', ');
  const name = chosen.length ? `${agencies}: ${chosen.toSorted().join(', ')}` : agencies;
  if (name.length > 200)
    throw new InputError('name', 'is needed (--name), as the agencies and routes make too long a one');
  return name;
}

/** Lets a dry run without coaches still say which trips have fares. */
function coachForEachClass({ table }: Prices) {
  const classes = new Set(table.flatMap(({ travelClass }) => travelClass ?? []));
  return [...(classes.size ? classes : ['STANDARD'])].map((pool) => ({ code: pool, pool, size: 1 }));
}

/** From the first to the last day on which a train runs, within the dates asked for. */
function chooseDays({ trips, services }: Timetable, { from, through }: GtfsInput): DayRange {
  const used = [...new Set(trips.map(({ service }) => services[service]))];
  const within = (days: DayRange) => {
    const spans = used.flatMap((service) => spanOf(service, days) ?? []);
    const widen = (a: DayRange, b: DayRange) => ({ first: Math.min(a.first, b.first), last: Math.max(a.last, b.last) });
    return spans.length ? spans.reduce(widen) : undefined;
  };
  if (from && through && through < from) throw new InputError('through', `${through} is before ${from}`);
  const all = within(ALL_DAYS);
  if (!all) throw new InputError('feed', 'has no trip that can be sold');
  const chosen = within({
    first: from ? dayNumber(from) : all.first,
    last: Math.min(through ? dayNumber(through) : Infinity, all.last),
  });
  if (chosen) return chosen;
  const runs = `${dateOfDay(all.first)} to ${dateOfDay(all.last)}`;
  throw new InputError(
    from ? 'from' : 'through',
    `no train runs on those dates. They count before any shift, and the feed runs from ${runs}`,
  );
}

async function readPrices(
  input: GtfsInput,
  { timetable, zoneFares }: GtfsContent,
  context: Context,
  warnings: Warnings,
): Promise<Prices> {
  const { fares, flatFare, fareFamilies = [] } = input;
  const inFeed = [...new Set(zoneFares.map(({ price }) => price.currency))];
  if (!input.currency && (inFeed.length > 1 || (!inFeed.length && (fares ?? flatFare) !== undefined))) {
    throw new InputError('currency', `is needed (--currency), since the feed names ${inFeed.join(' and ') || 'none'}`);
  }
  const currency = input.currency ?? inFeed[0] ?? NO_CURRENCY;
  for (const other of inFeed.filter((each) => each !== currency)) {
    warnings.aboutFile('feed', `the fares in ${other} are not used, as the schedule is sold in ${currency}`);
  }
  const file = fares && (await context.load(fares.file, 'fares.file'));
  return {
    currency,
    table: file ? await readFareTable(file, timetable.stations, { ...fares, currency }, warnings) : [],
    zoneFares: zoneFares.filter(({ price }) => price.currency === currency),
    flat: flatFare === undefined ? undefined : parseMoney(flatFare, currency, 'flatFare'),
    families: readFamilies(fareFamilies, currency, 'fareFamilies'),
  };
}
