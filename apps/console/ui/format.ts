/** Numbers, money and dates follow the browser's language. Times at an inventory are in its own zone. */
export interface Money {
  readonly amount: string;
  readonly currency: string;
}

const numberFormats = new Map<string, Intl.NumberFormat>();
const dateFormats = new Map<string, Intl.DateTimeFormat>();

function remembered<Format>(formats: Map<string, Format>, options: object, make: () => Format): Format {
  const key = JSON.stringify(options);
  if (!formats.has(key)) formats.set(key, make());
  return formats.get(key)!;
}

function formatNumber(value: number | string, options: Intl.NumberFormatOptions): string {
  return remembered(numberFormats, options, () => new Intl.NumberFormat(undefined, options)).format(value as number);
}

function formatDate(at: string | number, options: Intl.DateTimeFormatOptions): string {
  // An address can hold anything.
  if (Number.isNaN(new Date(at).getTime())) return '';
  return remembered(dateFormats, options, () => new Intl.DateTimeFormat(undefined, options)).format(new Date(at));
}

export const number = (value: number, maximumFractionDigits = 0) => formatNumber(value, { maximumFractionDigits });
export const compact = (value: number) => formatNumber(value, { notation: 'compact', maximumSignificantDigits: 3 });
export const percent = (share: number, maximumFractionDigits = 0) =>
  formatNumber(share, { style: 'percent', maximumFractionDigits });
export const change = (share: number) =>
  formatNumber(share, { style: 'percent', maximumFractionDigits: 1, signDisplay: 'exceptZero' });

/** The amount stays a string, which Intl formats exactly. */
export const money = ({ amount, currency }: Money) => formatNumber(amount, { style: 'currency', currency });
export const moneyIn = (currency: string) => (amount: number) => formatNumber(amount, { style: 'currency', currency });

/** For the few figures that the API gives in minor units. */
export function minorUnits(minor: number, currency: string): string {
  const { maximumFractionDigits = 2 } = new Intl.NumberFormat('en', { style: 'currency', currency }).resolvedOptions();
  return moneyIn(currency)(minor / 10 ** maximumFractionDigits);
}

export const counted = (count: number, one: string, many = `${one}s`) => `${number(count)} ${count === 1 ? one : many}`;

const DAY = { day: 'numeric', month: 'short' } as const;
const TIME = { hour: '2-digit', minute: '2-digit' } as const;

/** A calendar date such as 2030-05-01 is read as UTC, so leave its zone out. */
export const day = (at: string | number, timeZone = 'UTC') => formatDate(at, { ...DAY, timeZone });
export const date = (at: string, timeZone = 'UTC') =>
  formatDate(at, { weekday: 'short', ...DAY, year: 'numeric', timeZone });
export const time = (at: string, timeZone?: string) => formatDate(at, { ...TIME, timeZone });
export const dateTime = (at: string | number, timeZone?: string) =>
  formatDate(at, { ...DAY, year: 'numeric', ...TIME, timeZone });

/** `SOLD_OUT`, `sold-out` and `SoldOut` all read "Sold out". */
export function inWords(name: string): string {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[_-]/g, ' ')
    .toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export const trip = ({ from, to }: { from: string; to: string }) => `${from} → ${to}`;
