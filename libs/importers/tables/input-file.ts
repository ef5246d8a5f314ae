import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { InputError } from '#libs/common/input-error';

const MEBIBYTE = 2 ** 20;

/** A file is held as it was sent. What it unpacks to, and its rows, are streamed. */
export const LIMITS = {
  fileBytes: 256 * MEBIBYTE,
  unpackedBytes: 1024 * MEBIBYTE,
  archiveEntries: 10_000,
  /** A workbook's texts are needed all at once. */
  workbookTextBytes: 128 * MEBIBYTE,
  rowBytes: MEBIBYTE,
  /** A CSV file's lines, empty or not. */
  lines: 10_000_000,
  /** These two are a spreadsheet's own limits. */
  sheetRows: 1_048_576,
  columns: 16_384,
  sheets: 1000,
  /** Of a cell that is read. The patterns that read one take time that grows with the square of its length. */
  cellLength: 1000,
  skippedRows: 100_000,
};

export interface InputFile {
  /** Used in messages only: the content tells the format. */
  readonly name: string;
  readonly bytes: Buffer;
}

export const inMebibytes = (bytes: number) => `${Math.ceil(bytes / MEBIBYTE)} MiB`;

const FILE_FAULTS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'is a folder, not a file',
  EACCES: 'may not be read by this user',
};

export async function loadFile(path: string): Promise<InputFile> {
  try {
    if ((await stat(path)).size > LIMITS.fileBytes) {
      throw new InputError(path, `is larger than ${inMebibytes(LIMITS.fileBytes)}`);
    }
    return { name: basename(path), bytes: await readFile(path) };
  } catch (error) {
    const reason = FILE_FAULTS[(error as NodeJS.ErrnoException).code ?? ''];
    throw reason ? new InputError(path, reason) : error;
  }
}
