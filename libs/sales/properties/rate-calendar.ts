import { isDeepStrictEqual } from 'node:util';
import type { Span } from '#libs/inventory/layout';

/** What staff have set for one night of one room type and rate plan. */
export interface NightTerms {
  readonly price?: number;
  /** Both are for stays that arrive on this date. */
  readonly minStay?: number;
  readonly maxStay?: number;
  /** No stay may include the night. */
  readonly closed?: boolean;
  readonly closedToArrival?: boolean;
  /** No stay may end on this date. */
  readonly closedToDeparture?: boolean;
}

export interface RateRow {
  readonly pool: string;
  readonly family: string;
  /** In order of date. Nights with nothing set are left out. */
  readonly seasons: readonly (Span & { readonly terms: NightTerms })[];
}

export type RateCalendar = readonly RateRow[];

export interface RateChange extends Span {
  readonly pool: string;
  readonly family: string;
  /** 0 is Monday. By default, every day. */
  readonly weekdays?: readonly number[];
  /** Null takes a term away, and one that is left out stays as it is. */
  readonly terms: { readonly [Term in keyof NightTerms]?: NightTerms[Term] | null };
}

export function nightsOf(row: RateRow | undefined): Map<number, NightTerms> {
  const nights = new Map<number, NightTerms>();
  for (const { from, to, terms } of row?.seasons ?? []) for (let day = from; day < to; day++) nights.set(day, terms);
  return nights;
}

export function rowOf(calendar: RateCalendar, pool: string, family: string): RateRow | undefined {
  return calendar.find((row) => row.pool === pool && row.family === family);
}

/** Later changes win. The rows that change forget the nights before `keepFrom`, so a calendar does not grow with age. */
export function calendarAfter(calendar: RateCalendar, changes: readonly RateChange[], keepFrom: number): RateCalendar {
  const changed = new Map<string, { pool: string; family: string; nights: Map<number, NightTerms> }>();
  const keyOf = ({ pool, family }: Omit<RateRow, 'seasons'>) => `${pool}\n${family}`;
  for (const change of changes) {
    const { pool, family, from, to, weekdays, terms } = change;
    const row = changed.get(keyOf(change)) ?? { pool, family, nights: nightsOf(rowOf(calendar, pool, family)) };
    changed.set(keyOf(change), row);
    for (let day = from; day < to; day++) {
      // Day 0 was a Thursday.
      if (!weekdays || weekdays.includes((day + 3) % 7)) row.nights.set(day, merged(row.nights.get(day), terms));
    }
  }
  const rows = Array.from(changed.values(), ({ nights, ...row }) => ({ ...row, seasons: seasonsOf(nights, keepFrom) }));
  return [...calendar.filter((row) => !changed.has(keyOf(row))), ...rows];
}

function merged(before: NightTerms | undefined, change: RateChange['terms']): NightTerms {
  const given = Object.entries(change).filter(([, value]) => value !== undefined);
  const terms = Object.entries({ ...before, ...Object.fromEntries(given) });
  return Object.fromEntries(terms.filter(([, value]) => value !== null && value !== false));
}

function seasonsOf(nights: ReadonlyMap<number, NightTerms>, keepFrom: number): RateRow['seasons'] {
  const seasons: { from: number; to: number; terms: NightTerms }[] = [];
  for (const [day, terms] of [...nights].sort(([a], [b]) => a - b)) {
    if (day < keepFrom || Object.keys(terms).length === 0) continue;
    const last = seasons.at(-1);
    if (last?.to === day && isDeepStrictEqual(last.terms, terms)) last.to++;
    else seasons.push({ from: day, to: day + 1, terms });
  }
  return seasons;
}
