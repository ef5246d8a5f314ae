import { minBy } from '#libs/common/arrays';
import { InputError, parseInput } from '#libs/common/input-error';
import { type Content, isArchive } from './archive.js';
import type { Columns, Values } from './columns.js';
import { openCsv } from './csv-sheet.js';
import {
  applyMapping,
  findHeader,
  type FoundColumn,
  type Header,
  headerFault,
  headingKeys,
  type Layout,
} from './header.js';
import { type InputFile, LIMITS } from './input-file.js';
import { checkMemory } from './memory.js';
import { settleHabit } from './settle-habit.js';
import { type Cell, fold, isOverlong, quote, type Sheet, type SheetRow } from './sheet.js';
import { Ambiguity, CellError, type Habit, type Spelling } from './spelling.js';
import { ENCODING_ADVICE, isGarbled, type TableOptions, tableOptions } from './table-options.js';
import { openWorkbook } from './xlsx-sheets.js';

export interface SkippedRow {
  readonly row: number;
  readonly reason: string;
}

export interface TableReport {
  /** Rows below the header that are not empty. Each was either taken or skipped. */
  readonly rows: number;
  readonly skipped: readonly SkippedRow[];
  /** The heading that each field was read from. */
  readonly columns: Readonly<Record<string, string>>;
}

/** Throwing an `InputError` skips the row, with that error as the reason. */
export type TakeRow<C extends Columns> = (values: Values<C>, row: number) => void;

/**
 * Streams the rows of a CSV file or xlsx workbook to `take`. A bad row is skipped and reported. A fault of the whole
 * file, such as a missing column or a value with two readings, throws an `InputError` that says what would settle it.
 */
export async function readTable<C extends Columns>(
  source: InputFile | Content,
  layout: Layout<C>,
  given: TableOptions,
  take: TakeRow<C>,
): Promise<TableReport> {
  const options = parseInput(tableOptions, given);
  const columns = applyMapping(layout.columns, options.columns);
  const header = await chooseHeader(source.name, await openSheets(source, columns, options), { ...layout, columns });
  if (!header) {
    if (layout.mayBeEmpty) return { rows: 0, skipped: [], columns: {} };
    throw new InputError(source.name, 'is empty');
  }
  const reader = new RowReader(header, options, take as TakeRow<Columns>);
  for await (const batch of header.sheet.batches()) {
    checkMemory(source.name);
    for (const row of batch) {
      if (row.row <= header.row || row.cells.every(isBlank)) continue;
      for (let doubt = reader.read(row); doubt; doubt = reader.read(row)) await reader.settle(doubt);
    }
  }
  const headings = Object.fromEntries(header.found.map(({ field, heading }) => [field, heading]));
  return { rows: reader.rows, skipped: reader.skipped, columns: headings };
}

const isBlank = (cell: Cell | undefined): cell is undefined | '' =>
  cell === undefined || (typeof cell === 'string' && cell.trim() === '');

const OLD_WORKBOOK = 'd0cf11e0';

async function openSheets(source: InputFile | Content, columns: Columns, options: TableOptions): Promise<Sheet[]> {
  const known = new Set(Object.values(columns).flatMap(({ names }) => names.map(fold)));
  const isColumnName = (text: string) => headingKeys(text).some((key) => known.has(key));
  if (!('bytes' in source)) return [await openCsv(source, isColumnName, options.encoding)];
  const { name, bytes } = source;
  if (bytes.toString('hex', 0, 4) === OLD_WORKBOOK) {
    throw new InputError(name, 'is an old xls workbook, or has a password; save it as xlsx or CSV without one');
  }
  if (!isArchive(source)) {
    return [await openCsv({ name, size: bytes.length, chunks: () => [bytes] }, isColumnName, options.encoding)];
  }
  const sheets = await openWorkbook(source);
  if (options.sheet === undefined) return sheets;
  const chosen = sheets.find(({ tab }) => tab?.toLowerCase() === options.sheet?.toLowerCase());
  if (!chosen) throw new InputError(name, `has no sheet ${quote(options.sheet)}, only ${tabsOf(sheets)}`);
  return [chosen];
}

const tabsOf = (sheets: readonly Sheet[]) => sheets.map(({ tab = '' }) => quote(tab)).join(', ');

async function chooseHeader(name: string, sheets: readonly Sheet[], layout: Layout): Promise<Header | undefined> {
  const headers: Header[] = [];
  for (const sheet of sheets) {
    const header = await findHeader(sheet, layout.columns);
    if (header) headers.push(header);
  }
  const fitting = headers.filter((header) => !headerFault(header, layout));
  if (fitting.length === 1) return fitting[0];
  if (fitting.length > 1) {
    const tabs = tabsOf(fitting.map(({ sheet }) => sheet));
    throw new InputError(name, `the sheets ${tabs} all hold such a table. Choose one with --sheet`);
  }
  const nearest = minBy(headers, ({ found }) => -found.length);
  if (nearest) throw headerFault(nearest, layout);
  return undefined;
}

interface Doubt {
  readonly habit: Habit;
  readonly row: number;
  readonly found: FoundColumn;
  readonly cell: Cell;
}

class RowReader {
  rows = 0;
  readonly skipped: SkippedRow[] = [];
  private readonly spelling: Spelling;

  constructor(
    private readonly header: Header,
    private readonly options: TableOptions,
    private readonly take: TakeRow<Columns>,
  ) {
    this.spelling = { ...options, dates1904: header.sheet.dates1904 };
  }

  /** Takes or skips the row, unless there is a doubt to settle first. */
  read({ row, cells }: SheetRow): Doubt | undefined {
    const { found: columns, headings, sheet } = this.header;
    if (sheet.separator && cells.length > headings.length && !cells.slice(headings.length).every(isBlank)) {
      const advice = `a value that contains ${quote(sheet.separator)} needs quotation marks`;
      return this.skip(row, `has ${cells.length} cells under ${headings.length} headings; ${advice}`);
    }
    const values: Record<string, unknown> = {};
    for (const found of columns) {
      const cell = cells[found.index];
      try {
        values[found.field] = this.valueOf(cell, found, row);
      } catch (error) {
        if (error instanceof Ambiguity) return { habit: error.habit, row, found, cell: cell! };
        if (error instanceof CellError) return this.skip(row, `${found.heading}: ${error.message}`);
        throw error;
      }
    }
    try {
      this.take(values, row);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const heading = columns.find(({ field }) => field === error.field)?.heading;
      return this.skip(row, heading ? `${heading}: ${error.reason}` : error.message);
    }
    return this.count();
  }

  async settle({ habit, row, found, cell }: Doubt): Promise<void> {
    const readings = Object.values(found.column.shows!.readings(cell));
    const doubt = `${found.heading} ${quote(cell)} could be ${readings.join(' or ')}`;
    Object.assign(this.spelling, await settleHabit(habit, this.header, this.place(row), doubt));
  }

  private valueOf(cell: Cell | undefined, { column, heading }: FoundColumn, row: number): unknown {
    if (isBlank(cell) || cell === 'NULL') {
      if (column.optional) return undefined;
      throw new CellError('is empty');
    }
    if (isOverlong(cell)) throw new CellError(`is longer than ${LIMITS.cellLength} characters`);
    // Bytes that are not UTF-8 matter only in a column that is used.
    if (!this.options.encoding && this.header.sheet.separator && isGarbled(cell)) {
      throw new InputError(this.place(row), `${heading} reads as ${quote(cell)}: ${ENCODING_ADVICE}`);
    }
    return column.read(cell, this.spelling);
  }

  private skip(row: number, reason: string): undefined {
    if (this.skipped.push({ row, reason }) > LIMITS.skippedRows) {
      const [first] = this.skipped;
      throw new InputError(
        this.place(first.row),
        `${first.reason}. More than ${LIMITS.skippedRows} rows cannot be read`,
      );
    }
    return this.count();
  }

  private count(): undefined {
    this.rows++;
  }

  private place(row: number): string {
    return `${this.header.sheet.name}, row ${row}`;
  }
}
