import { minBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import type { Column, Columns } from './columns.js';
import { type Cell, fold, HEADER_SEARCH_ROWS, quote, type Sheet } from './sheet.js';
import { ENCODING_ADVICE, isGarbled } from './table-options.js';

export interface Layout<C extends Columns = Columns> {
  readonly columns: C;
  /** For each thing that can be given in several ways, the sets of optional fields that give it. */
  readonly oneOf?: readonly (readonly (readonly (keyof C & string)[])[])[];
  /** A file without so much as a header is a table of no rows. */
  readonly mayBeEmpty?: boolean;
}

export interface FoundColumn {
  readonly field: string;
  readonly column: Column<unknown>;
  readonly heading: string;
  readonly index: number;
}

export interface Header {
  readonly sheet: Sheet;
  readonly row: number;
  readonly headings: readonly string[];
  readonly found: readonly FoundColumn[];
}

/** A heading as written, and without a unit such as `(EUR)`. */
export const headingKeys = (heading: string) => [fold(heading), fold(heading.replace(/[([][^([]*[)\]]\s*$/, ''))];

/** A mapped field is read from its stated column only, and that column serves no other field by default. */
export function applyMapping(columns: Columns, mapping: Record<string, string> = {}): Columns {
  const taken = new Set(Object.values(mapping).map(fold));
  const mapped: Columns = {};
  for (const [field, column] of Object.entries(columns)) {
    mapped[field] = { ...column, names: [...column.names, field].filter((name) => !taken.has(fold(name))) };
  }
  for (const [name, heading] of Object.entries(mapping)) {
    const field = Object.keys(columns).find((each) => fold(each) === fold(name));
    if (!field) throw new InputError('columns', `${quote(name)} is none of ${Object.keys(columns).join(', ')}`);
    mapped[field] = { ...columns[field], names: [heading], mapped: true };
  }
  return mapped;
}

/** The row near the top that names the most columns, so titles and export details above it are passed over. */
export async function findHeader(sheet: Sheet, columns: Columns): Promise<Header | undefined> {
  const candidates: Header[] = [];
  for await (const batch of sheet.batches()) {
    for (const { row, cells } of batch) {
      const headings = Array.from(cells, (cell: Cell = '') => String(cell).trim());
      if (headings.some(Boolean)) candidates.push({ sheet, row, headings, found: match(headings, columns) });
      if (candidates.length === HEADER_SEARCH_ROWS) break;
    }
    if (candidates.length === HEADER_SEARCH_ROWS) break;
  }
  return minBy(candidates, ({ found, headings }) =>
    found.length ? -found.length : 1 / headings.filter(Boolean).length,
  );
}

function match(headings: readonly string[], columns: Columns): FoundColumn[] {
  const keys = headings.map(headingKeys);
  return Object.entries(columns).flatMap(([field, column]) => {
    for (const name of column.names.map(fold)) {
      const exact = keys.findIndex(([key]) => key === name);
      const index = exact < 0 ? keys.findIndex(([, key]) => key === name) : exact;
      if (index >= 0) return [{ field, column, heading: headings[index], index }];
    }
    return [];
  });
}

/** Why the table cannot be read under this header, if it cannot. */
export function headerFault({ sheet, row, headings, found }: Header, { columns, oneOf = [] }: Layout) {
  const place = `${sheet.name}, row ${row}`;
  const twice = found.find(({ heading }) => headings.filter((other) => fold(other) === fold(heading)).length > 1);
  if (twice) return new InputError(place, `has two columns headed ${quote(twice.heading)}; rename one`);

  const has = (field: string) => found.some((each) => each.field === field);
  const needed = Object.keys(columns).filter((field) => !columns[field].optional || columns[field].mapped);
  const missing = [...needed.map((field) => [[field]]), ...oneOf].filter((ways) => !ways.some((way) => way.every(has)));
  if (!missing.length) return undefined;
  if (headings.some(isGarbled)) return new InputError(place, `the headings cannot be read: ${ENCODING_ADVICE}`);
  const named = (field: string) => quote(columns[field].names[0] ?? field);
  const wanted = missing.map((ways) => ways.map((way) => way.map(named).join(' with ')).join(' or '));
  const [[[example]]] = missing;
  return new InputError(
    place,
    `has no column ${wanted.join(', and no ')}. Its headings are ${headings.filter(Boolean).slice(0, 40).map(quote).join(', ')}. ` +
      `Rename a column, or map it with --column ${example}=HEADING`,
  );
}
