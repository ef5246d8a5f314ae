import { range, sumBy } from '#libs/common/arrays';
import { dateOfDay } from '#libs/common/calendar';
import { writeCsv } from '#libs/common/csv';
import { formatMoney, spread } from '#libs/common/money';
import type { Span } from '#libs/inventory/layout';
import type { StayRecord } from './stay-records.js';

/** Fifty-two weeks, so that a Saturday is compared with a Saturday. */
export const YEAR_BEFORE = 364;
const PICK_UP_DAYS = 7;

const COUNTS = ['rooms', 'sold', 'revenue', 'pickUp', 'soldLastYear', 'finalLastYear'] as const;
type Counts = Record<(typeof COUNTS)[number], number>;

export interface Figures extends Counts {
  readonly occupancy: number;
  /** Absent with nothing sold. */
  readonly averageRate?: number;
  readonly revPar: number;
}

export interface OccupancyReport {
  readonly nights: readonly (Figures & { readonly date: string })[];
  readonly total: Figures;
}

/** `stays` must cover the span and the same nights a year before. `now` is a day number with its fraction. */
export function occupancyReport(stays: readonly StayRecord[], span: Span, rooms: number, now: number): OccupancyReport {
  const onBooks = (at: number, shift: number, worth: (stay: StayRecord, night: number) => number) => {
    const totals = new Float64Array(span.to - span.from);
    for (const stay of stays) {
      if (stay.bookedAt > at || (stay.cancelledAt ?? Infinity) <= at) continue;
      const [first, end] = [Math.max(stay.from, span.from - shift), Math.min(stay.to, span.to - shift)];
      for (let day = first; day < end; day++) totals[day + shift - span.from] += worth(stay, day - stay.from);
    }
    return totals;
  };
  const roomsAt = (at: number, shift = 0) => onBooks(at, shift, (stay) => stay.rooms);
  const [sold, weekAgo] = [roomsAt(Number.MAX_VALUE), roomsAt(now - PICK_UP_DAYS)];
  const [lastYear, finalLastYear] = [roomsAt(now - YEAR_BEFORE, YEAR_BEFORE), roomsAt(Number.MAX_VALUE, YEAR_BEFORE)];
  const revenue = onBooks(Number.MAX_VALUE, 0, revenueOn);

  const nights = range(0, span.to - span.from).map((night) => ({
    date: dateOfDay(span.from + night),
    ...figuresOf({
      rooms,
      sold: sold[night],
      revenue: revenue[night],
      pickUp: sold[night] - weekAgo[night],
      soldLastYear: lastYear[night],
      finalLastYear: finalLastYear[night],
    }),
  }));
  const totals = COUNTS.map((count) => [count, sumBy(nights, (night) => night[count])]);
  return { nights, total: figuresOf(Object.fromEntries(totals) as Counts) };
}

export function reportCsv({ nights }: OccupancyReport, currency: string): string {
  const money = (minor?: number) => (minor === undefined ? undefined : formatMoney(minor, currency));
  const amounts = ['revenue', 'average rate', 'RevPAR'].map((heading) => `${heading} (${currency})`);
  return writeCsv(
    ['date', 'rooms', 'sold', 'occupancy', ...amounts, 'pick-up in 7 days', 'sold by now last year', 'sold last year'],
    nights.map(
      ({ date, rooms, sold, occupancy, revenue, averageRate, revPar, pickUp, soldLastYear, finalLastYear }) => [
        date,
        rooms,
        sold,
        occupancy.toFixed(4),
        ...[revenue, averageRate, revPar].map(money),
        pickUp,
        soldLastYear,
        finalLastYear,
      ],
    ),
  );
}

function revenueOn({ nightly, rooms, total, from, to }: StayRecord, night: number): number {
  return nightly ? nightly[night] * rooms : spread(total, night, to - from);
}

function figuresOf(counts: Counts): Figures {
  const { rooms, sold, revenue } = counts;
  return {
    ...counts,
    occupancy: sold / rooms,
    averageRate: sold > 0 ? revenue / sold : undefined,
    revPar: revenue / rooms,
  };
}
