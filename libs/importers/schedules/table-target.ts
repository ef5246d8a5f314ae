import { DateTime } from 'luxon';
import { z } from 'zod';
import { groupBy, range } from '#libs/common/arrays';
import { optional, orDefault, text } from '#libs/common/fields';
import { InputError } from '#libs/common/input-error';
import { Catalogue } from '#libs/projections/catalogue';
import type { DepartureDefinition } from '#libs/sales/departures/definition';
import type { ImportContext } from '../imports/importer.js';
import { quote } from '../tables/sheet.js';
import type { Timetable } from '../timetable/timetable.js';
import type { Warnings } from '../warnings.js';
import { stopCodes } from './departure-maker.js';
import { daysDue, type Run, runsOf } from './schedule.js';
import { Schedules, type StoredSchedule } from './schedules.js';

export const targetInput = z.object({
  schedule: optional(text()),
  departureIds: optional(z.array(z.string()).min(1).max(1000)),
  dryRun: orDefault(z.boolean(), false),
});

export interface LiveRun extends Run {
  readonly definition: DepartureDefinition;
}

/** The departures that a fare or demand table is for: those of a schedule, or some that are named. */
export interface TableTarget {
  readonly timetable: Timetable;
  readonly currency: string;
  readonly stored?: StoredSchedule;
  /** A day's departures at a time, without those that are cancelled. */
  days(): AsyncIterable<LiveRun[]> | Iterable<LiveRun[]>;
}

export const isStillToLeave = ({ definition: { stops } }: LiveRun, now: number) => stops.at(-2)!.departsAt > now;

export async function findTarget(
  input: z.output<typeof targetInput>,
  context: ImportContext,
  warnings: Warnings,
): Promise<TableTarget> {
  if (input.departureIds && input.schedule)
    throw new InputError('schedule', 'cannot be given together with departures');
  if (input.departureIds) return namedDepartures([...new Set(input.departureIds)], context);
  const stored = await new Schedules(context.live.sql).named(input.schedule);
  const { timetable, prices } = stored.schedule;
  return { timetable, currency: prices.currency, stored, days: () => scheduledDays(stored, context, warnings) };
}

async function* scheduledDays({ schedule, openedThrough }: StoredSchedule, context: ImportContext, warnings: Warnings) {
  const { first, last } = daysDue(schedule, context.now);
  const days = range(first, Math.max(last, openedThrough) + 1);
  for (const day of days) {
    const runs = new Map(runsOf(schedule, day).map((run) => [run.id, run]));
    context.progress((day - first) / days.length, `${runs.size} trains on day ${day - first + 1} of ${days.length}`);
    const views = await new Catalogue(context.live.sql).findAll([...runs.keys()]);
    yield views.flatMap(({ id, cancelled, definition: found }) => {
      const [run, definition] = [runs.get(id)!, found as DepartureDefinition];
      if (cancelled) return [];
      const sameStops =
        stopCodes(schedule.timetable, run.trip).join('\n') === definition.stops.map(({ code }) => code).join('\n');
      if (sameStops && definition.currency === schedule.prices.currency) return [{ ...run, definition }];
      warnings.add(
        'departures that differ',
        `Train ${quote(definition.code)} of ${run.date} has other stops or another currency than its schedule, and is left as it is (${id})`,
      );
      return [];
    });
  }
}

/** Departures that were made one by one are described as a timetable, so that tables fit them in the same way. */
async function namedDepartures(ids: readonly string[], { live }: ImportContext): Promise<TableTarget> {
  const views = await new Catalogue(live.sql).findAll(ids);
  const definitions = ids.map((id, index) => {
    const fault = (reason: string) => new InputError(`departureIds[${index}]`, reason);
    if (views[index]?.id !== id) throw fault('there is no departure with this id');
    const { definition, cancelled } = views[index];
    if (definition.kind !== 'departure') throw fault('is not a departure');
    if (cancelled) throw fault('the departure is cancelled');
    if (definition.currency !== views[0].definition.currency)
      throw fault('is priced in another currency than the first');
    return definition;
  });
  const stops = groupBy(
    definitions.flatMap((definition) => definition.stops),
    ({ code }) => code,
  );
  const stations = [...stops].map(([code, [{ name }]]) => ({ code, name, aliases: [code] }));
  const positions = new Map(stations.map(({ code }, position) => [code, position]));
  const runs = definitions.map((definition, index): LiveRun => {
    const calls = definition.stops.map(({ code, boarding, alighting }) => {
      return { station: positions.get(code)!, platform: code, arrival: 0, departure: 0, boarding, alighting };
    });
    const date = DateTime.fromMillis(definition.stops[0].departsAt, { zone: definition.timeZone }).toISODate()!;
    const trip = { code: definition.code, route: index, service: 0, calls };
    return { id: ids[index], date, trip, definition };
  });
  const routes = definitions.map(({ code, line }) => ({ id: code, longName: line, agencyName: '' }));
  const [{ timeZone, currency }] = definitions;
  const timetable = { timeZone, stations, routes, services: [], trips: runs.map(({ trip }) => trip) };
  return { timetable, currency, days: () => groupBy(runs, ({ date }) => date).values() };
}
