import { InputError } from './input-error.js';

/** Amounts are integers in the currency's minor unit everywhere but at the edges, where they are decimal strings. */
export interface Money {
  readonly minor: number;
  readonly currency: string;
}

/** Leaves room to add up a great many amounts below 2^53. */
const MOST_MINOR_UNITS = 1e12;

const currencies = new Set(Intl.supportedValuesOf('currency'));
const decimals = new Map<string, number>();

export function isCurrency(code: string): boolean {
  return currencies.has(code);
}

export function decimalsOf(currency: string): number {
  let digits = decimals.get(currency);
  if (digits === undefined) {
    digits = new Intl.NumberFormat('en', { style: 'currency', currency }).resolvedOptions().maximumFractionDigits ?? 2;
    decimals.set(currency, digits);
  }
  return digits;
}

/** Reads `12.50` as minor units. It refuses an amount that would have to be rounded. */
export function parseMoney(text: string, currency: string, field: string): number {
  const match = /^(\d+)(?:\.(\d+))?$/.exec(text);
  if (!match) {
    const reason = /^-\d/.test(text) ? 'must not be negative' : 'must be a plain decimal number, such as "12.50"';
    throw new InputError(field, `${reason}, not ${JSON.stringify(text.slice(0, 40))}`);
  }
  const [, whole, fraction = ''] = match;
  const digits = decimalsOf(currency);
  if (/[1-9]/.test(fraction.slice(digits))) {
    throw new InputError(
      field,
      `${currency} has ${digits || 'no'} decimals, so ${text.slice(0, 40)} cannot be charged`,
    );
  }
  const minor = Number(whole + fraction.slice(0, digits).padEnd(digits, '0'));
  if (minor > MOST_MINOR_UNITS) throw new InputError(field, 'is too large');
  return minor;
}

/** The decimal string in major units. Estimates, such as bid prices, are rounded to the nearest minor unit. */
export function formatMoney(minor: number, currency: string): string {
  const digits = decimalsOf(currency);
  const rounded = Math.round(minor);
  const text = String(Math.abs(rounded)).padStart(digits + 1, '0');
  return (rounded < 0 ? '-' : '') + (digits ? `${text.slice(0, -digits)}.${text.slice(-digits)}` : text);
}

/** `part / whole` of an amount. This is the one rounding rule for charges: to the nearest minor unit, halves up. */
export function shareOf(minor: number, part: number, whole: number): number {
  return Number((2n * BigInt(minor) * BigInt(part) + BigInt(whole)) / (2n * BigInt(whole)));
}

/** One of `parts` nearly equal parts of an amount, counted from 0, which add up to it exactly. */
export function spread(minor: number, part: number, parts: number): number {
  return shareOf(minor, part + 1, parts) - shareOf(minor, part, parts);
}
