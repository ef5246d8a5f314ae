import { InputError } from '#libs/common/input-error';
import type { Header } from './header.js';
import { isOverlong, quote } from './sheet.js';
import type { Habit, Spelling } from './spelling.js';

const ADVICE: Record<Habit, string> = {
  decimalMark: 'Say which with --decimal-mark point or --decimal-mark comma',
  dateOrder: 'Say which with --date-order day-first or --date-order month-first',
};

/**
 * Looks through the whole table for cells that can be read in one way only, such as 31/01/2025 or 12,5.
 * They settle the ambiguous cell at `place` if they all agree.
 */
export async function settleHabit(habit: Habit, header: Header, place: string, doubt: string): Promise<Spelling> {
  const columns = header.found.filter(({ column }) => column.shows?.habit === habit);
  const evidence = new Map<string, string>();
  for await (const batch of header.sheet.batches()) {
    for (const { row, cells } of batch) {
      for (const { column, index } of row > header.row ? columns : []) {
        const cell = cells[index];
        if (typeof cell !== 'string' || isOverlong(cell)) continue;
        const choices = Object.entries(column.shows!.readings(cell)).filter(([, value]) => value !== undefined);
        if (choices.length !== 1) continue;
        const [[choice]] = choices;
        if (!evidence.has(choice)) evidence.set(choice, `${quote(cell)} in row ${row}`);
      }
    }
  }
  if (evidence.size === 1) return { [habit]: [...evidence.keys()][0] };
  const cause = evidence.size
    ? `the file has both ${[...evidence.values()].join(' and ')}`
    : 'no other value in the file settles it';
  throw new InputError(place, `${doubt}, and ${cause}. ${ADVICE[habit]}`);
}
