import { stringify } from 'csv-stringify/sync';

export type CsvCell = string | number | boolean | null | undefined;

/** What a spreadsheet would run as a formula, even after leading blanks or in full-width form. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
/** Amounts travel as decimal strings, and a negative one must stay a number. */
const NEGATIVE_NUMBER = /^-\d+(?:\.\d+)?$/;

function defuse(text: string): string {
  return FORMULA.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text;
}

/** RFC 4180 text that is safe to open in a spreadsheet: a cell that looks like a formula gets a leading apostrophe. */
export function writeCsv(header: readonly string[], rows: Iterable<readonly CsvCell[]>): string {
  return stringify([header, ...rows], {
    record_delimiter: 'windows',
    // Spreadsheets in many countries split on semicolons or tabs, which would start a new cell inside the text.
    quoted_match: /[;\t\r\n]/,
    cast: { string: defuse, boolean: String },
  });
}
