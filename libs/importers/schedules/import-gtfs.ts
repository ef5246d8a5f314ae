import { isDeepStrictEqual } from 'node:util';
import { range } from '#libs/common/arrays';
import { dateOfDay } from '#libs/common/calendar';
import { InputError } from '#libs/common/input-error';
import { Catalogue } from '#libs/projections/catalogue';
import type { DepartureDefinition } from '#libs/sales/departures/definition';
import type { ImportContext, Importer, ImportReport, Live } from '../imports/importer.js';
import { quote } from '../tables/sheet.js';
import { Warnings } from '../warnings.js';
import { DepartureMaker, type PlannedDeparture } from './departure-maker.js';
import { checkPolicy, openDepartures } from './open-departures.js';
import { type GtfsInput, gtfsInput, readSchedule } from './read-schedule.js';
import { countRuns, reviewSchedule } from './review-schedule.js';
import { daysDue, runsOf, type Schedule } from './schedule.js';
import { Schedules, type StoredSchedule } from './schedules.js';

const MOST_AT_ONCE = 500_000;

export const gtfsImporter: Importer<GtfsInput> = { name: 'gtfs', input: gtfsInput, run: importGtfs };

/** With no live system it is a dry run, which takes every departure to be new. */
export async function importGtfs(input: GtfsInput, context: ImportContext<Live | undefined>): Promise<ImportReport> {
  const { now, live } = context;
  const warnings = new Warnings();
  const { schedule: read, tripsRead } = await readSchedule(input, context, warnings);
  const maker = new DepartureMaker(read);
  const sellable = reviewSchedule(maker, now, warnings);
  const next = sellable.length ? maker.firstDeparture(now) : undefined;
  const schedule = { ...read, policy: read.policy && next && checkPolicy(read.policy, next, now) };
  const { name, timetable, days, shiftDays } = schedule;
  const due = daysDue(schedule, now);
  const dueCount = countRuns(schedule, sellable, { first: due.first - shiftDays, last: due.last - shiftDays });
  if (dueCount > MOST_AT_ONCE) {
    throw new InputError(
      'daysAhead',
      `${dueCount} departures are more than ${MOST_AT_ONCE} at once; choose fewer routes or days`,
    );
  }
  const writing = input.dryRun ? undefined : live;
  if (writing && !next) {
    throw new InputError(
      'feed',
      `has nothing to sell. ${[...warnings.on('dates'), ...warnings.on('fares')].slice(0, 3).join('. ')}`,
    );
  }

  const earlier = live && (await new Schedules(live.sql).find(name));
  if (earlier) await warnOfLosses(live, earlier, schedule, now, warnings);
  const counts = { created: 0, existing: 0 };
  for (const day of range(due.first, due.last + 1)) {
    context.progress((day - due.first) / (due.last + 1 - due.first), `Departures of ${dateOfDay(day)}`);
    const planned = maker.departuresOn(day, now);
    const fresh = live ? await withoutExisting(live, planned, warnings) : planned;
    const created = writing ? await openDepartures(writing, fresh, schedule.policy) : fresh.length;
    counts.created += created;
    counts.existing += planned.length - created;
  }
  if (writing) await new Schedules(writing.sql).save(schedule, due.last);

  const dates = `${dateOfDay(days.first + shiftDays)} to ${dateOfDay(days.last + shiftDays)}`;
  return {
    dryRun: !writing,
    summary: `Schedule ${quote(name)} runs from ${dates}. ${counts.created} departures ${writing ? 'were' : 'would be'} put on sale.`,
    counts: {
      trips: tripsRead,
      routes: timetable.routes.length,
      stations: new Set(timetable.trips.flatMap(({ calls }) => calls.map(({ station }) => station))).size,
      departures: countRuns(schedule, timetable.trips, days),
      ...counts,
    },
    warnings: warnings.list(),
  };
}

/** A departure on sale may have bookings and the changes of staff, so an import only says where it differs. */
async function withoutExisting(live: Live, planned: readonly PlannedDeparture[], warnings: Warnings) {
  const found = await new Catalogue(live.sql).findAll(planned.map(({ id }) => id));
  const existing = new Map(found.map((view) => [view.id, view]));
  for (const { id, date, definition } of planned) {
    const view = existing.get(id);
    const differences =
      view && !view.cancelled ? differencesBetween(view.definition as DepartureDefinition, definition) : [];
    if (!differences.length) continue;
    warnings.add(
      'departures that differ',
      `Train ${quote(definition.code)} of ${date} is on sale with other ${differences.join(' and ')}, and is left so (${id})`,
    );
  }
  return planned.filter(({ id }) => !existing.has(id));
}

function differencesBetween(stored: DepartureDefinition, planned: DepartureDefinition): string[] {
  const aspects: Record<string, (definition: DepartureDefinition) => unknown> = {
    'stops or times': ({ stops }) =>
      stops.map((stop) => [stop.code, stop.arrivesAt, stop.departsAt, stop.boarding, stop.alighting]),
    coaches: ({ sections }) => sections.map(({ code, pool, size }) => [code, pool, size]),
    fares: ({ fares, currency }) => [currency, fares],
  };
  return Object.keys(aspects).filter((name) => !isDeepStrictEqual(aspects[name](stored), aspects[name](planned)));
}

/** What the schedule of the same name had, and this one has not. */
async function warnOfLosses(
  live: Live,
  { schedule: old, openedThrough }: StoredSchedule,
  schedule: Schedule,
  now: number,
  warnings: Warnings,
) {
  const lost = (what: string) =>
    warnings.add('schedule', `The schedule had a ${what}, and without it new days will have none`);
  if (old.prices.table.length && !schedule.prices.table.length) lost('fare table');
  if (old.demand.length && !schedule.demand.length) lost('demand table');
  if (old.policy && !schedule.policy) lost('policy');
  const due = daysDue({ ...schedule, daysAhead: undefined }, now);
  for (const day of range(Math.max(due.first, daysDue(old, now).first), Math.min(due.last, openedThrough) + 1)) {
    const kept = new Set(runsOf(schedule, day).map(({ id }) => id));
    const dropped = runsOf(old, day).filter(({ id }) => !kept.has(id));
    for (const { id, definition, cancelled, startsAt } of await new Catalogue(live.sql).findAll(
      dropped.map((run) => run.id),
    )) {
      if (cancelled || startsAt.getTime() <= now) continue;
      warnings.add(
        'departures withdrawn',
        `Train ${quote(definition.code)} of ${dateOfDay(day)} is no longer in the feed, and stays on sale until it is cancelled (${id})`,
      );
    }
  }
}
