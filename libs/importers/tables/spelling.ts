import type { Cell } from './sheet.js';

/** The habits of whoever saved a file, as far as they are known. */
export interface Spelling {
  decimalMark?: 'point' | 'comma';
  dateOrder?: 'day-first' | 'month-first';
  dates1904?: boolean;
}

export type Habit = 'decimalMark' | 'dateOrder';

/** A cell does not hold what its column needs. The row is skipped and reported. */
export class CellError extends Error {}

/** A cell can be read in two ways. The rest of the file, or the user, must say which. */
export class Ambiguity extends Error {
  constructor(readonly habit: Habit) {
    super(habit);
  }
}

/** Full-width forms and no-break spaces become their plain counterparts. */
export const plain = (cell: Cell) => String(cell).normalize('NFKC').trim();
