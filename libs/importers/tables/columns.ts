import { dateReadings, monthNamed, readDate } from './dates.js';
import { isUnitOf, numberReadings, readNumber, splitAmount } from './numbers.js';
import { type Cell, fold, quote } from './sheet.js';
import { CellError, type Habit, type Spelling } from './spelling.js';

/** What an importer wants from one column. */
export interface Column<T> {
  /** The headings it goes by, best first. They match whatever their case, accents, spacing and punctuation. */
  readonly names: readonly string[];
  readonly optional?: boolean;
  /** The user named its heading, so it must be there even if it is optional. */
  readonly mapped?: boolean;
  read(cell: Cell, spelling: Spelling): T;
  /** How its cells show the habits of the file: the reading of a cell under each choice. */
  readonly shows?: { readonly habit: Habit; readings(cell: Cell): Partial<Record<string, unknown>> };
}

export type Columns = Record<string, Column<unknown>>;
export type Values<C extends Columns> = { [Field in keyof C]: ReturnType<C[Field]['read']> };

/** The column may be absent, and its cells empty. */
export function optional<T>(column: Column<T>): Column<T | undefined> {
  return { ...column, optional: true };
}

export function text(...names: string[]): Column<string> {
  return { names, read: readText };
}

function readText(cell: Cell): string {
  const value = String(cell);
  if (/^[!-~]*$/.test(value)) return value;
  const cleaned = value
    .normalize('NFC')
    .replace(/[\s\p{Cc}\u200b]+/gu, ' ')
    .trim();
  if (!cleaned) throw new CellError('is empty');
  return cleaned;
}

const showsDecimalMark = {
  habit: 'decimalMark',
  readings: (cell: Cell) => numberReadings(splitAmount(cell).number),
} as const;

function notNegative(value: number): number {
  if (value < 0) throw new CellError(`${value} is negative`);
  return value;
}

/** Zero or more, with or without a fraction. */
export function quantity(...names: string[]): Column<number> {
  return { names, shows: showsDecimalMark, read: (cell, spelling) => notNegative(readNumber(cell, spelling)) };
}

/** A whole number from zero to `most`. */
export function count(most: number, ...names: string[]): Column<number> {
  const read = (cell: Cell, spelling: Spelling) => {
    const value = notNegative(readNumber(cell, spelling));
    if (!Number.isInteger(value)) throw new CellError(`${quote(cell)} is not a whole number`);
    if (value > most) throw new CellError(`${value} is more than ${most}`);
    return value;
  };
  return { names, shows: showsDecimalMark, read };
}

/** An amount in major units, which may carry the sign or code of `currency` but of no other. */
export function amount(currency: string, ...names: string[]): Column<number> {
  const read = (cell: Cell, spelling: Spelling) => {
    const { number, unit } = splitAmount(cell);
    if (unit && !isUnitOf(unit, currency)) throw new CellError(`${quote(cell)} is not in ${currency}`);
    const value = notNegative(readNumber(number, spelling));
    if (value > 1e9) throw new CellError(`${quote(cell)} is too large`);
    return value;
  };
  return { names, shows: showsDecimalMark, read };
}

/** A calendar date, as `YYYY-MM-DD`. */
export function date(...names: string[]): Column<string> {
  return { names, shows: { habit: 'dateOrder', readings: dateReadings }, read: readDate };
}

/** A month by name or number, from 1. */
export function month(...names: string[]): Column<number> {
  const read = (cell: Cell) => {
    const value = monthNamed(String(cell)) ?? Number(cell);
    if (!Number.isInteger(value) || value < 1 || value > 12) throw new CellError(`${quote(cell)} is not a month`);
    return value;
  };
  return { names, read };
}

/** One of a few meanings, each with the words that stand for it. */
export function keyword<T>(meanings: readonly (readonly [T, ...string[]])[], ...names: string[]): Column<T> {
  const byWord = new Map(
    meanings.flatMap(([meaning, ...words]) => words.map((word) => [fold(word), meaning] as const)),
  );
  const read = (cell: Cell) => {
    const written = String(cell);
    // Folding would turn -1 and 0.1 into other numbers.
    const meaning =
      byWord.get(written) ??
      byWord.get(/^[-\d.,]+(?:e[-+]?\d+)?$/i.test(written) ? String(Number(written.replace(',', '.'))) : fold(written));
    if (meaning !== undefined) return meaning;
    throw new CellError(`${quote(cell)} is none of ${meanings.map(([, word]) => word).join(', ')}`);
  };
  return { names, read };
}

export function flag(...names: string[]): Column<boolean> {
  return keyword(
    [
      [true, '1', 'true', 'yes', 'y'],
      [false, '0', 'false', 'no', 'n'],
    ],
    ...names,
  );
}
