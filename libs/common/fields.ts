import { IANAZone } from 'luxon';
import { z } from 'zod';
import { isCurrency } from './money.js';

/** One line of text. Postgres cannot store NUL or half a surrogate pair, and no name needs a control character. */
export function text(most = 200) {
  return z
    .string()
    .max(most, `must be at most ${most} characters`)
    .regex(/\S/, 'must not be blank')
    .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'must not contain control characters');
}

export const code = text(100);

/** RFC 3339 with an offset, as milliseconds. */
export const instant = z.iso
  .datetime({ offset: true, error: 'must be a date and time with an offset, such as 2030-05-01T09:00:00+09:00' })
  .transform((time) => Date.parse(time))
  .refine((time) => time >= 0 && time < Date.UTC(3000, 0), 'must be between the years 1970 and 2999');

export const calendarDate = z.iso
  .date('must be a calendar date, such as 2030-05-01')
  .refine((date) => date >= '1970', 'must be in 1970 or later');

export const currency = z.string().refine(isCurrency, 'must be an ISO 4217 code, such as EUR');

export const timeZone = z
  .string()
  .refine((name) => IANAZone.isValidZone(name), 'must be an IANA zone, such as Asia/Tokyo');

export const decimal = z.string('must be a decimal number in a string, such as "12.50"');

/** GraphQL clients send null for "not given" as readily as they leave a field out. */
export function optional<T>(schema: z.ZodType<T>) {
  return schema.nullish().transform((value) => value ?? undefined);
}

export function orDefault<T>(schema: z.ZodType<T>, fallback: T) {
  return schema.nullish().transform((value) => value ?? fallback);
}

/** Whether `id` could name a record. Anything else names none, and is kept away from uuid columns. */
export function isId(id: string): boolean {
  return /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(id);
}

/** The index of the first item whose key an earlier item has, or -1. */
export function firstRepeat<T>(items: readonly T[], keyOf: (item: T) => string): number {
  const seen = new Set<string>();
  return items.findIndex((item) => seen.size === seen.add(keyOf(item)).size);
}
