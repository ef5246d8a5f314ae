import { createRequire } from 'node:module';
import type Table from 'cli-table3';
import { Option } from 'commander';

export interface OutputOptions {
  readonly json?: boolean;
}

export type Cell = string | number | undefined;

export const jsonOption = () => new Option('--json', 'print one JSON document instead of text');

/** Prints a command's result: the document under `--json`, and otherwise the text drawn from it. */
export function print<T>({ json }: OutputOptions, document: T, text: (document: T) => string): void {
  clearProgress();
  process.stdout.write(`${json ? JSON.stringify(document, undefined, 2) : printable(text(document))}\n`);
}

export function printFailure({ message }: Error): void {
  clearProgress();
  process.stderr.write(`error: ${printable(message)}\n`);
}

/** Columns of numbers are grouped, rounded and set to the right. */
export function table(head: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const Drawn = createRequire(import.meta.url)('cli-table3') as typeof Table;
  const edges = ['top', 'top-mid', 'top-left', 'top-right', 'bottom', 'bottom-mid', 'bottom-left', 'bottom-right'];
  const rules = ['left', 'left-mid', 'mid', 'mid-mid', 'right', 'right-mid'];
  const drawn = new Drawn({
    head: [...head],
    chars: { ...Object.fromEntries([...edges, ...rules].map((part) => [part, ''])), middle: '  ' },
    style: { head: [], border: [], 'padding-left': 0, 'padding-right': 0 },
    colAligns: head.map((_, column) => (rows.some((row) => typeof row[column] === 'number') ? 'right' : 'left')),
  });
  for (const row of rows)
    drawn.push(row.map((cell) => (typeof cell === 'number' ? formatNumber(cell) : printable(cell ?? ''))));
  return drawn.toString().replace(/ +$/gm, '');
}

/** Two decimals, or four significant digits where that shows more. */
export function formatNumber(value: number): string {
  const digits = Math.abs(value) < 10 ? { maximumSignificantDigits: 4 } : { maximumFractionDigits: 2 };
  return (Math.abs(value) < 1e-9 ? 0 : value).toLocaleString('en', digits);
}

/** Names come from users' files, and must not be able to drive the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, '\uFFFD');
}

const REDRAW_MS = process.stderr.isTTY ? 100 : 5000;
let drawnAt = performance.now();
let showing = false;

/** Reports on standard error: one line that is redrawn on a terminal, and a line every few seconds in a log. */
export function showProgress(share: number, note = ''): void {
  if (performance.now() - drawnAt < REDRAW_MS) return;
  drawnAt = performance.now();
  clearProgress();
  const line = `${Math.floor(share * 100)}% ${printable(note)}`;
  showing = process.stderr.isTTY;
  process.stderr.write(showing ? line.slice(0, process.stderr.columns - 1) : `${line}\n`);
}

function clearProgress(): void {
  if (!showing) return;
  process.stderr.cursorTo(0);
  process.stderr.clearLine(0);
  showing = false;
}
