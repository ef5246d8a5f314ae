import { InputError } from '#libs/common/input-error';
import { quote } from '../tables/sheet.js';
import { plain } from '../tables/spelling.js';

/** Seconds from `H:MM:SS`, whose hours may pass 24. Spreadsheets drop the seconds. */
export function parseTime(text: string, field: string): number {
  const [, hours, minutes, seconds = 0] = /^(\d{1,3}):([0-5]\d)(?::([0-5]\d))?$/.exec(plain(text)) ?? [];
  if (hours === undefined) throw new InputError(field, `${quote(text)} is not a time, such as 25:10:00`);
  return Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
}

/** `0735`, or `073520` if the seconds matter. */
export function compactTime(time: number): string {
  const parts = [Math.floor(time / 3600), Math.floor(time / 60) % 60, ...(time % 60 ? [time % 60] : [])];
  return parts.map((part) => String(part).padStart(2, '0')).join('');
}
