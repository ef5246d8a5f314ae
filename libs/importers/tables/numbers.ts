import { isCurrency } from '#libs/common/money';
import { type Cell, quote } from './sheet.js';
import { Ambiguity, CellError, plain, type Spelling } from './spelling.js';

const SHAPES = {
  point: /^[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:[, ']\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i,
  comma: /^[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,\d*)?|,\d+)(?:e[-+]?\d+)?$/i,
};

/** The value under each decimal mark that the text allows. */
export function numberReadings(cell: Cell): Partial<Record<'point' | 'comma', number>> {
  const text = plain(cell).replace('−', '-').replaceAll('’', "'");
  return {
    ...(SHAPES.point.test(text) && { point: Number(text.replace(/[, ']/g, '')) }),
    ...(SHAPES.comma.test(text) && { comma: Number(text.replace(/[. ']/g, '').replace(',', '.')) }),
  };
}

export function readNumber(cell: Cell, { decimalMark }: Spelling): number {
  if (typeof cell === 'number' && Number.isFinite(cell)) return withoutResidue(cell);
  if (/^\d{1,15}$/.test(String(cell))) return Number(cell);
  const { point, comma } = numberReadings(cell);
  if (point !== undefined && comma !== undefined && point !== comma) {
    if (!decimalMark) throw new Ambiguity('decimalMark');
    return decimalMark === 'point' ? point : comma;
  }
  const value = point ?? comma;
  if (value === undefined || !Number.isFinite(value)) throw new CellError(`${quote(cell)} is not a number`);
  return withoutResidue(value);
}

/** What lies beyond 15 digits, as in 14.700000000000001, is left over from a program's arithmetic. */
export const withoutResidue = (value: number) => Number(value.toPrecision(15));

/** Splits `€12,50` or `12.50 EUR` into the number and the currency sign or code beside it. */
export function splitAmount(cell: Cell): { number: Cell; unit?: string } {
  if (typeof cell === 'number') return { number: cell };
  const text = plain(cell);
  const [written, sign, code] =
    /^(?=\D)(?:[A-Z]{0,2}(\p{Sc})|([A-Z]{3}))/u.exec(text) ?? /(\p{Sc})|([A-Z]{3})$/u.exec(text) ?? [];
  if (!written || (code && !isCurrency(code))) return { number: cell };
  return { number: text.replace(written, '').trim(), unit: sign ?? code };
}

const signs = new Map<string, string | undefined>();

export function isUnitOf(unit: string, currency: string): boolean {
  if (!signs.has(currency)) {
    const format = new Intl.NumberFormat('en', { style: 'currency', currency, currencyDisplay: 'narrowSymbol' });
    signs.set(currency, format.formatToParts(0).find(({ type }) => type === 'currency')?.value);
  }
  return unit === currency || (unit.length === 1 && (signs.get(currency)?.includes(unit) ?? false));
}
