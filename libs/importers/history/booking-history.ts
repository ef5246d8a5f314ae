import { addDays, calendarDate, daysBetween } from '#libs/common/calendar';
import { InputError } from '#libs/common/input-error';
import { decimalsOf, isCurrency } from '#libs/common/money';
import { amount, count, date, flag, keyword, month, optional, text, type Values } from '../tables/columns.js';
import type { InputFile } from '../tables/input-file.js';
import { withoutResidue } from '../tables/numbers.js';
import { readTable, type TableReport } from '../tables/read-table.js';
import type { TableOptions } from '../tables/table-options.js';

export type PastBookingStatus = 'confirmed' | 'stayed' | 'cancelled' | 'no-show';

/** One row of a property management system's export. Dates are `YYYY-MM-DD`, and amounts are in minor units. */
export interface PastBooking {
  readonly row: number;
  readonly reference?: string;
  readonly bookedOn: string;
  readonly arrival: string;
  /** At least one. */
  readonly nights: number;
  readonly rooms: number;
  readonly guests?: number;
  /** The type that was sold. */
  readonly roomType?: string;
  readonly assignedRoomType?: string;
  /** The average for one room and one night. */
  readonly nightlyRate: number;
  /** For all its rooms and nights. */
  readonly total: number;
  /** `confirmed` when the export does not say what became of it. */
  readonly status: PastBookingStatus;
  /** From `bookedOn` to `arrival`. Absent unless it was cancelled and the export says when. */
  readonly cancelledOn?: string;
  readonly ratePlan?: string;
  readonly depositType?: string;
  readonly marketSegment?: string;
  readonly channel?: string;
}

export interface BookingHistory extends TableReport {
  readonly currency: string;
  readonly bookings: PastBooking[];
}

const MOST_NIGHTS = 1000;

const STATUSES = [
  ['stayed', 'checked out', 'check-out', 'departed', 'completed', 'stayed', 'checked in', 'check-in', 'in house'],
  ['cancelled', 'cancelled', 'canceled', 'cancellation', 'cxl'],
  ['no-show', 'no-show'],
  ['confirmed', 'confirmed', 'reserved', 'booked', 'guaranteed', 'due in', 'ok'],
] as const;

/** The headings with underscores are those of Antonio, de Almeida and Nunes (2019), "Hotel booking demand datasets". */
const columnsIn = (currency: string) => ({
  reference: optional(text('reference', 'booking id', 'reservation id', 'reservation number', 'confirmation number')),
  arrival: optional(date('arrival', 'arrival date', 'check-in', 'check-in date')),
  arrivalYear: optional(count(9999, 'arrival_date_year')),
  arrivalMonth: optional(month('arrival_date_month')),
  arrivalDay: optional(count(31, 'arrival_date_day_of_month')),
  departure: optional(date('departure', 'departure date', 'check-out', 'check-out date')),
  nights: optional(count(MOST_NIGHTS, 'nights', 'length of stay', 'los', 'number of nights')),
  weekendNights: optional(count(MOST_NIGHTS, 'stays_in_weekend_nights')),
  weekNights: optional(count(MOST_NIGHTS, 'stays_in_week_nights')),
  bookedOn: optional(
    date('booked on', 'booking date', 'reservation date', 'booked', 'created', 'created on', 'created at'),
  ),
  leadTime: optional(count(3660, 'lead_time', 'lead days')),
  nightlyRate: optional(amount(currency, 'nightly rate', 'adr', 'rate', 'daily rate', 'average rate', 'room rate')),
  total: optional(amount(currency, 'total', 'room revenue', 'revenue', 'total price', 'total amount')),
  currency: optional(text('currency')),
  rooms: optional(count(1000, 'rooms', 'number of rooms')),
  guests: optional(count(10_000, 'guests', 'persons', 'pax')),
  adults: optional(count(10_000, 'adults')),
  children: optional(count(10_000, 'children')),
  roomType: optional(text('room type', 'reserved_room_type', 'room category')),
  assignedRoomType: optional(text('assigned_room_type')),
  status: optional(keyword<PastBookingStatus>(STATUSES, 'status', 'reservation_status', 'booking status')),
  cancelled: optional(flag('is_canceled', 'is cancelled', 'canceled')),
  cancelledOn: optional(date('cancelled on', 'canceled on', 'cancellation date')),
  statusDate: optional(date('reservation_status_date', 'status date')),
  ratePlan: optional(text('rate plan', 'rate code')),
  depositType: optional(text('deposit_type')),
  marketSegment: optional(text('market_segment', 'segment')),
  channel: optional(text('channel', 'distribution_channel', 'source')),
});

type Row = Values<ReturnType<typeof columnsIn>>;

const ONE_OF = [
  [['arrival'], ['arrivalYear', 'arrivalMonth', 'arrivalDay']],
  [['nights'], ['departure'], ['weekendNights', 'weekNights']],
  [['bookedOn'], ['leadTime']],
  [['nightlyRate'], ['total']],
] as const;

/** Rows that repeat each other are all kept: they are usually the rooms of one group. */
export async function readBookingHistory(
  file: InputFile,
  { currency = 'EUR', ...options }: TableOptions & { readonly currency?: string } = {},
): Promise<BookingHistory> {
  if (!isCurrency(currency)) throw new InputError('currency', 'must be an ISO 4217 code, such as EUR');
  const bookings: PastBooking[] = [];
  const report = await readTable(file, { columns: columnsIn(currency), oneOf: ONE_OF }, options, (values, row) => {
    bookings.push(toBooking(values, row, currency));
  });
  return { ...report, currency, bookings };
}

function toBooking(values: Row, row: number, currency: string): PastBooking {
  const arrival = arrivalOf(values);
  const nights = nightsOf(values, arrival);
  const bookedOn = values.bookedOn ?? addDays(arrival, -given(values.leadTime, 'the booking date'));
  if (bookedOn > arrival) throw new InputError('bookedOn', `${bookedOn} is after the arrival on ${arrival}`);
  const { rooms = 1, adults, children = 0 } = values;
  if (rooms === 0) throw new InputError('rooms', 'must be at least 1');
  const status = statusOf(values);
  return {
    row,
    reference: values.reference,
    bookedOn,
    arrival,
    nights,
    rooms,
    guests: values.guests ?? (adults === undefined ? undefined : adults + children),
    roomType: values.roomType,
    assignedRoomType: values.assignedRoomType,
    ...pricesOf(values, rooms * nights, currency),
    status,
    cancelledOn: status === 'cancelled' ? cancellationOf(values, bookedOn, arrival) : undefined,
    ratePlan: values.ratePlan,
    depositType: values.depositType,
    marketSegment: values.marketSegment,
    channel: values.channel,
  };
}

function given<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new InputError('', `${what} is missing`);
  return value;
}

function arrivalOf({ arrival, arrivalYear: year, arrivalMonth: month, arrivalDay: day }: Row): string {
  if (arrival) return arrival;
  const what = 'the arrival date';
  const found = calendarDate(given(year, what), given(month, what), given(day, what));
  if (!found) throw new InputError('', `there is no day ${day} in month ${month} of ${year}`);
  return found;
}

function nightsOf({ departure, nights: stated, weekendNights, weekNights }: Row, arrival: string): number {
  const what = 'the length of stay';
  const nights = departure
    ? daysBetween(arrival, departure)
    : (stated ?? given(weekendNights, what) + given(weekNights, what));
  if (nights < 0) throw new InputError('departure', `${departure} is before the arrival on ${arrival}`);
  if (nights === 0) throw new InputError('', 'the stay has no nights');
  if (nights > MOST_NIGHTS) throw new InputError('', `the stay is longer than ${MOST_NIGHTS} nights`);
  if (stated !== undefined && stated !== nights) {
    throw new InputError('nights', `is ${stated}, but ${arrival} to ${departure} makes ${nights}`);
  }
  return nights;
}

/** Exports give averages, which need not be whole minor units. */
function pricesOf(values: Row, roomNights: number, currency: string) {
  if (values.currency && values.currency.toUpperCase() !== currency) {
    throw new InputError('currency', `is ${values.currency}, but the file is being read in ${currency}`);
  }
  const toMinor = (major: number) => Math.round(withoutResidue(major * 10 ** decimalsOf(currency)));
  const total = values.total ?? given(values.nightlyRate, 'the rate') * roomNights;
  return { nightlyRate: toMinor(values.nightlyRate ?? total / roomNights), total: toMinor(total) };
}

function statusOf({ status, cancelled, cancelledOn }: Row): PastBookingStatus {
  return status ?? ((cancelled ?? cancelledOn) ? 'cancelled' : 'confirmed');
}

function cancellationOf(
  { statusDate, cancelledOn = statusDate }: Row,
  bookedOn: string,
  arrival: string,
): string | undefined {
  if (cancelledOn === undefined) return undefined;
  if (cancelledOn < bookedOn)
    throw new InputError('', `the cancellation on ${cancelledOn} is before the booking on ${bookedOn}`);
  // Night audits record some cancellations late. The room was free from the first night all the same.
  return cancelledOn < arrival ? cancelledOn : arrival;
}
