import { DateTime } from 'luxon';
import { ApiError } from '../api/client';

/** The value of a `datetime-local` input. */
export const toLocal = (time: DateTime) => time.toFormat("yyyy-MM-dd'T'HH:mm");

/** Reads such a value in a zone, by default the browser's. A time that the clocks skip is an error in `field`. */
export function fromLocal(local: string, field: string, zone?: string): string {
  const time = DateTime.fromISO(local, { zone });
  const instant = time.toISO();
  if (!instant) throw new ApiError('BAD_USER_INPUT', 'needs a date and a time', field);
  if (toLocal(time) !== local.slice(0, 16))
    throw new ApiError('BAD_USER_INPUT', 'is skipped when the clocks go forward', field);
  return instant;
}

export const BROWSER_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;
export const TIME_ZONES = [...new Set([BROWSER_ZONE, 'UTC', ...Intl.supportedValuesOf('timeZone')])];
export const CURRENCIES = Intl.supportedValuesOf('currency');
