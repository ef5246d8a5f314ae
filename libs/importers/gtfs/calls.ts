import { InputError } from '#libs/common/input-error';
import { optional, text, type Values } from '../tables/columns.js';
import { quote } from '../tables/sheet.js';
import type { Call } from '../timetable/timetable.js';
import { lookUp } from './feed.js';
import type { Platform } from './stops.js';
import { parseTime } from './times.js';

/** Read loosely and checked here, so that a fault can be laid at its trip's door. */
export const STOP_TIME_COLUMNS = {
  trip: text('trip_id'),
  stop: optional(text('stop_id')),
  sequence: optional(text('stop_sequence')),
  arrival: optional(text('arrival_time')),
  departure: optional(text('departure_time')),
  pickup: optional(text('pickup_type')),
  dropOff: optional(text('drop_off_type')),
  distance: optional(text('shape_dist_traveled')),
};

export interface StopTime {
  readonly row: number;
  readonly sequence: number;
  readonly platform: Platform;
  readonly arrival?: number;
  readonly departure?: number;
  readonly boarding: boolean;
  readonly alighting: boolean;
  /** NaN if it is not given. */
  readonly distance: number;
}

export function toStopTime(
  values: Values<typeof STOP_TIME_COLUMNS>,
  row: number,
  platforms: ReadonlyMap<string, Platform>,
): StopTime {
  const sequence = Number(values.sequence);
  if (!Number.isInteger(sequence) || sequence < 0) throw new InputError('stop_sequence', 'must be a whole number');
  if (values.stop === undefined) throw new InputError('stop_id', 'is empty, as for a service on demand');
  const arrival = values.arrival === undefined ? undefined : parseTime(values.arrival, 'arrival_time');
  const departure = values.departure === undefined ? undefined : parseTime(values.departure, 'departure_time');
  return {
    row,
    sequence,
    platform: lookUp(platforms, 'stop_id', values.stop, 'stops.txt'),
    arrival: arrival ?? departure,
    departure: departure ?? arrival,
    boarding: isAllowed(values.pickup, 'pickup_type'),
    alighting: isAllowed(values.dropOff, 'drop_off_type'),
    distance: Number(values.distance),
  };
}

/** Types 2 and 3 mean "by arrangement", which a reservation is. */
function isAllowed(type = '0', field: string): boolean {
  if (![0, 1, 2, 3].includes(Number(type))) throw new InputError(field, `${quote(type)} is none of 0, 1, 2, 3`);
  return Number(type) !== 1;
}

/** A trip's calls in order, each with its times. Throws an `InputError` if they make no journey. */
export function toCalls(stopTimes: StopTime[]): Call[] {
  stopTimes.sort((a, b) => a.sequence - b.sequence);
  const calls: Call[] = [];
  for (const [index, stopTime] of stopTimes.entries()) {
    const { row, sequence, platform, boarding, alighting } = stopTime;
    const fault = (reason: string) => new InputError('', `row ${row} of stop_times.txt ${reason}`);
    if (sequence === stopTimes[index - 1]?.sequence) throw fault(`repeats stop_sequence ${sequence}`);
    const arrival = stopTime.arrival ?? interpolate(stopTimes, index);
    if (arrival === undefined) throw fault('has no time, which the first and last calls need');
    const departure = stopTime.departure ?? arrival;
    const last = calls.at(-1);
    if (departure < arrival || arrival < (last?.departure ?? 0)) {
      throw fault('goes back in time (after midnight, times go on from 24:00:00)');
    }
    const { id, station, fareZone } = platform;
    const call = { station, platform: id, fareZone, arrival, departure, boarding, alighting };
    if (last?.station === station) calls[calls.length - 1] = merge(last, call);
    else calls.push(call);
  }
  if (calls.length < 2) throw new InputError('', 'it calls at fewer than two stations');
  return calls;
}

/** A move between platforms is one stay at the station. */
function merge(first: Call, second: Call): Call {
  const [boarding, alighting] = [first.boarding || second.boarding, first.alighting || second.alighting];
  return { ...second, arrival: first.arrival, boarding, alighting };
}

/** Between the timed calls on either side: by distance where the whole stretch has it, and otherwise evenly. */
function interpolate(stopTimes: readonly StopTime[], index: number): number | undefined {
  const before = stopTimes.findLastIndex(({ departure }, at) => at < index && departure !== undefined);
  const after = stopTimes.findIndex(({ arrival }, at) => at > index && arrival !== undefined);
  if (before < 0 || after < 0) return undefined;
  const [from, to] = [stopTimes[before], stopTimes[after]];
  const measured = stopTimes
    .slice(before, after)
    .every(({ distance }, at) => distance < stopTimes[before + at + 1].distance);
  const share = measured
    ? (stopTimes[index].distance - from.distance) / (to.distance - from.distance)
    : (index - before) / (after - before);
  return Math.round(from.departure! + share * (to.arrival! - from.departure!));
}
