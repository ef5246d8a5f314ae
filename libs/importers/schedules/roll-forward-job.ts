import { dayNumber } from '#libs/common/calendar';
import { DAY, HOUR } from '#libs/common/clock';
import { SYSTEM } from '#libs/event-store/stream';
import { defineJob } from '#libs/optimisation/queue/job-kind';
import type { Live } from '../imports/importer.js';
import { DepartureMaker } from './departure-maker.js';
import { openDepartures } from './open-departures.js';
import { daysDue } from './schedule.js';
import { Schedules, type StoredSchedule } from './schedules.js';

/** Puts on sale the days that have come within each schedule's horizon. Returns how many departures that made. */
export async function rollForward(live: Live, now: number, signal?: AbortSignal): Promise<number> {
  const schedules = new Schedules(live.sql);
  let opened = 0;
  for (const { name, lastDate, openedThrough, daysAhead } of await schedules.list()) {
    // It is tomorrow already in some zones.
    const mayBeDue = openedThrough < lastDate && dayNumber(openedThrough) < now / DAY + (daysAhead ?? Infinity) + 1;
    const stored = mayBeDue && (await schedules.find(name));
    if (stored) opened += await rollOne(live, stored, now, signal);
  }
  return opened;
}

async function rollOne(
  live: Live,
  { schedule, revision, openedThrough }: StoredSchedule,
  now: number,
  signal?: AbortSignal,
) {
  const maker = new DepartureMaker(schedule);
  const { first, last } = daysDue(schedule, now);
  let opened = 0;
  for (let day = Math.max(first, openedThrough + 1); day <= last; day++) {
    signal?.throwIfAborted();
    opened += await openDepartures(live, maker.departuresOn(day, now), schedule.policy);
    if (!(await new Schedules(live.sql).markOpened(revision, day))) break;
  }
  return opened;
}

export const rollForwardJob = defineJob({
  name: 'roll-forward',
  lane: 'housekeeping',
  every: HOUR,
  run: (_: undefined, { database, store, signal }) =>
    rollForward({ sql: database.pool, store, origin: SYSTEM }, store.clock(), signal),
});
