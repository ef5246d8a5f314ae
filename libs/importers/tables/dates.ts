import { Info } from 'luxon';
import { addDays, calendarDate } from '#libs/common/calendar';
import { type Cell, fold, quote } from './sheet.js';
import { Ambiguity, CellError, plain, type Spelling } from './spelling.js';

const LANGUAGES = ['en', 'fr', 'de', 'es', 'it', 'pt', 'nl'];
const TIME_OF_DAY = /(?:T|,? +)\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m)? ?(?:Z|UTC|[-+]\d\d:?\d\d)?$/i;
/** Serial dates from 1954 to 2119. A smaller number is more likely a count in the wrong column. */
const SERIALS = { least: 20_000, most: 80_000 };

let months: Map<string, number> | undefined;

export function monthNamed(name: string): number | undefined {
  months ??= new Map([
    ['sept', 9],
    ...LANGUAGES.flatMap((locale) =>
      (['long', 'short'] as const).flatMap((length) =>
        Info.months(length, { locale }).map((month, index) => [fold(month), index + 1] as const),
      ),
    ),
  ]);
  return months.get(fold(name));
}

/** The date under each order of day and month that the text allows. A time of day is dropped. */
export function dateReadings(cell: Cell): Partial<Record<'day-first' | 'month-first', string>> {
  const text = plain(cell).replace(TIME_OF_DAY, '');
  const either = (date?: string) => ({ 'day-first': date, 'month-first': date });
  const yearFirst =
    /^(\d{4})(\d\d)(\d\d)(?:\.0)?$/.exec(text) ?? /^(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[.日]?$/.exec(text);
  if (yearFirst) return either(calendarDate(Number(yearFirst[1]), Number(yearFirst[2]), Number(yearFirst[3])));

  const parts = text.replace(/(?<=\d)(?:st|nd|rd|th|er)\b| de\b/gi, '').split(/[-/., ]+/);
  const [first, second, last] = parts;
  if (parts.length !== 3 || !/^(?:\d\d){1,2}$/.test(last)) return {};
  // Two-digit years turn the century where POSIX does.
  const year = Number(last) + (last.length === 4 ? 0 : Number(last) < 69 ? 2000 : 1900);
  const on = (day: string, month: string) => calendarDate(year, monthNamed(month) ?? Number(month), Number(day));
  if (monthNamed(first)) return either(on(second, first));
  if (monthNamed(second)) return either(on(first, second));
  return { 'day-first': on(first, second), 'month-first': on(second, first) };
}

export function readDate(cell: Cell, { dateOrder, dates1904 }: Spelling): string {
  const serial = Math.floor(Number(cell));
  if (serial >= SERIALS.least && serial <= SERIALS.most)
    return addDays(dates1904 ? '1904-01-01' : '1899-12-30', serial);
  const readings = dateReadings(cell);
  const { 'day-first': dayFirst, 'month-first': monthFirst } = readings;
  if (!dateOrder && dayFirst && monthFirst && dayFirst !== monthFirst) throw new Ambiguity('dateOrder');
  const date = dateOrder ? readings[dateOrder] : (dayFirst ?? monthFirst);
  if (date) return date;
  const order = (dayFirst ?? monthFirst) ? ` when read ${dateOrder}` : ', such as 2025-01-31';
  throw new CellError(`${quote(cell)} is not a date${order}`);
}
