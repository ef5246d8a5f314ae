import { range, sum } from '#libs/common/arrays';
import { dateOfDay, dayNumber } from '#libs/common/calendar';
import { MINUTE } from '#libs/common/clock';
import { calendarDate } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import { shareOf } from '#libs/common/money';
import type { Span } from '#libs/inventory/layout';
import type { Fare, Offering } from '../state/offering.js';
import { MOST_NIGHTS, type PropertyDefinition, type RatePlan, type RoomType } from './definition.js';
import { LocalDays } from './local-days.js';
import { bestAllowance } from './overbooking.js';
import { nightsOf, type NightTerms, rowOf } from './rate-calendar.js';

export class PropertyOffering implements Offering {
  readonly extent: Span = { from: 0, to: dayNumber('3000-01-01') };
  readonly startsAt = 0;
  readonly days: LocalDays;
  private readonly rows = new Map<string, ReadonlyMap<number, NightTerms>>();
  private readonly allowances = new Map<string, number>();

  constructor(readonly definition: PropertyDefinition) {
    this.days = LocalDays.in(definition.timeZone);
  }

  labelOf(day: number): string {
    return dateOfDay(day);
  }

  timeOf(day: number): number {
    return this.days.instantOf(day, this.definition.checkInTime);
  }

  spanOf(from: string, to: string, field: string): Span {
    const prefix = field && `${field}.`;
    return nightsBetween(from, to, [`${prefix}from`, `${prefix}to`]);
  }

  faresFor(span: Span): readonly Fare[] {
    const { roomTypes, families } = this.definition;
    if (span.to - span.from > MOST_NIGHTS) return [];
    return roomTypes
      .flatMap((type) => families.map((plan) => this.fareFor(span, type, plan)))
      .sort((a, b) => a.price - b.price);
  }

  fareFor({ from, to }: Span, type: RoomType, plan: RatePlan): Fare {
    const terms = range(from, to + 1).map((day) => this.termsOn(day, type, plan));
    const nightly = terms.slice(0, -1).map(({ price }) => price);
    return {
      from,
      to,
      pool: type.code,
      family: plan,
      price: sum(nightly),
      nightly,
      restriction: restrictionOf(terms, from),
      opensAt: this.days.instantOf(Math.max(0, from - this.definition.horizonDays)),
      closesAt: this.closeOfSales(from, plan),
    };
  }

  /** A plan that needs no notice sells until the day of arrival ends. */
  closeOfSales(arrival: number, { advanceMinutes }: RatePlan): number {
    return advanceMinutes > 0 ? this.timeOf(arrival) - advanceMinutes * MINUTE : this.days.instantOf(arrival + 1);
  }

  termsOn(day: number, type: RoomType, plan: RatePlan): NightTerms & { readonly price: number } {
    const key = `${type.code}\n${plan.code}`;
    let nights = this.rows.get(key);
    if (!nights) this.rows.set(key, (nights = nightsOf(rowOf(this.definition.rates, type.code, plan.code))));
    const terms = nights.get(day);
    return { ...terms, price: terms?.price ?? shareOf(type.rate, plan.percent, 100) };
  }

  /** What the rate plans are percentages of, going by the first. */
  baseRateOn(day: number, pool: number): number {
    const {
      roomTypes,
      families: [plan],
    } = this.definition;
    return (100 * this.termsOn(day, roomTypes[pool], plan).price) / plan.percent;
  }

  /** With nothing known, everyone is expected. */
  showRateOn(day: number, type: RoomType): number {
    const { showRates } = this.definition;
    return type.showRate ?? showRates?.rates[Math.min(day - showRates.from, showRates.rates.length - 1)] ?? 1;
  }

  /** The part of a room type's overbooking limit that is not worth its risk on a night. */
  withheld(pool: number, day: number): number {
    const { sections, roomTypes, families } = this.definition;
    const [type, { overbooking }] = [roomTypes[pool], sections[pool]];
    if (!overbooking || !type.optimiseOverbooking) return 0;
    const rate = Math.min(...families.map((plan) => this.termsOn(day, type, plan).price));
    const showRate = this.showRateOn(day, type);
    const key = `${pool} ${rate} ${showRate}`;
    const allowance = this.allowances.get(key) ?? bestAllowance(type.rooms.length, overbooking, rate, showRate);
    this.allowances.set(key, allowance);
    return overbooking.places - allowance;
  }
}

/** The nights from the first date up to, but not including, the second. */
export function nightsBetween(
  first: unknown,
  second: unknown,
  fields: readonly [string, string],
  most = Infinity,
): Span {
  const [from, to] = [first, second].map((date, end) => dayNumber(parseInput(calendarDate, date, fields[end])));
  if (to <= from) throw new InputError(fields[1], `must be after ${dateOfDay(from)}`);
  if (to - from > most) throw new InputError(fields[1], `must be at most ${most} nights after ${dateOfDay(from)}`);
  if (to >= dayNumber('2999-01-01')) throw new InputError(fields[1], 'must be before the year 2999');
  return { from, to };
}

/** `terms` runs from the arrival date to the departure date, both included. */
function restrictionOf(terms: readonly NightTerms[], arrival: number): string | undefined {
  const nights = terms.length - 1;
  const { minStay = 1, maxStay = Infinity, closedToArrival } = terms[0];
  const closed = terms.findIndex((night) => night.closed);
  if (closed >= 0 && closed < nights) return `the night of ${dateOfDay(arrival + closed)} is closed`;
  if (closedToArrival) return `${dateOfDay(arrival)} is closed to arrivals`;
  if (terms[nights].closedToDeparture) return `${dateOfDay(arrival + nights)} is closed to departures`;
  if (nights < minStay) return `the minimum stay is ${minStay} nights`;
  return nights > maxStay ? `the maximum stay is ${maxStay} ${maxStay === 1 ? 'night' : 'nights'}` : undefined;
}
