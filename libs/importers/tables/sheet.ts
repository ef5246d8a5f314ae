import { LIMITS } from './input-file.js';

/** Text, or a number that a workbook stored as one. */
export type Cell = string | number;

export interface SheetRow {
  /** As a spreadsheet numbers it, from 1. */
  readonly row: number;
  readonly cells: readonly (Cell | undefined)[];
}

/** A grid of cells, whatever the format it came in. */
export interface Sheet {
  /** Names the sheet in messages. */
  readonly name: string;
  readonly tab?: string;
  readonly separator?: string;
  /** Serial dates count from 1904, as in workbooks from old Macs. */
  readonly dates1904?: boolean;
  /** Starts from the top on every call. Batches keep promises off the path of each row. */
  batches(): AsyncIterable<readonly SheetRow[]>;
}

/** How far down a header is looked for. */
export const HEADER_SEARCH_ROWS = 50;

/** What two spellings of a name or keyword share: no case, accents, spaces or punctuation. */
export function fold(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

export const isOverlong = (cell: Cell) => typeof cell === 'string' && cell.length > LIMITS.cellLength;

export const quote = (cell: Cell) => JSON.stringify(String(cell).slice(0, 60));
