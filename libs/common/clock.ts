/** Milliseconds since 1970. Everything that needs the time is handed one of these, so that tests can set it. */
export type Clock = () => number;

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export function isoTime(instant: number): string {
  return new Date(instant).toISOString();
}
