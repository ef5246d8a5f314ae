import { finished } from 'node:stream/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { CsvError, parse } from 'csv-parse';
import iconv from 'iconv-lite';
import { minBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import type { Content } from './archive.js';
import { inMebibytes, LIMITS } from './input-file.js';
import { HEADER_SEARCH_ROWS, type Sheet, type SheetRow } from './sheet.js';

const SEPARATORS = [',', ';', '\t', '|'];
const CHUNK_BYTES = 2 ** 16;

/** Delimited text. The separator is the one under which some line near the top has the most known column names. */
export async function openCsv(
  content: Content,
  isColumnName: (text: string) => boolean,
  statedEncoding?: string,
): Promise<Sheet> {
  const head = await headOf(content);
  const encoding = markedEncoding(head) ?? statedEncoding ?? 'utf-8';
  const text = iconv.decode(head, encoding);
  const lines = text.split(/\r\n|\r|\n/, HEADER_SEARCH_ROWS);
  if (/^%PDF|^\s*<[?!a-z]/i.test(text) || /\p{Cc}{4}/u.test(text.slice(0, 200).replace(/\s/g, ''))) {
    throw new InputError(content.name, 'is neither CSV nor xlsx; save it as one of them');
  }
  await checkLength(content);
  const fit = (cells: string[]) => cells.filter(isColumnName).length + cells.length / (cells.length + 1);
  const separator = minBy(SEPARATORS, (each) => -Math.max(...lines.map((line) => fit(line.split(each)))))!;
  return { name: content.name, separator, batches: () => batchesOf(content, encoding, separator) };
}

async function headOf(content: Content): Promise<Buffer> {
  let head = Buffer.alloc(0);
  for await (const chunk of content.chunks()) {
    head = Buffer.concat([head, chunk.subarray(0, CHUNK_BYTES)]);
    if (head.length >= CHUNK_BYTES) break;
  }
  return head;
}

/** Counting lines takes a small part of the time that reading them would, so a file with too many is refused first. */
async function checkLength(content: Content): Promise<void> {
  if (content.size <= LIMITS.lines) return;
  const ends = ['\n', '\r'].map((end) => ({ byte: end.charCodeAt(0), count: 0 }));
  for await (const chunk of content.chunks()) {
    for (const end of ends) {
      for (let at = chunk.indexOf(end.byte); at >= 0; at = chunk.indexOf(end.byte, at + 1)) {
        if (++end.count > LIMITS.lines) throw new InputError(content.name, `has more than ${LIMITS.lines} lines`);
      }
    }
  }
}

function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  if (start.startsWith('efbbbf')) return 'utf-8';
  if (start === 'fffe0000') return 'utf-32le';
  // Without a byte order mark, UTF-16 still shows in the zero half of each Latin letter.
  if (/^(fffe|..00..00)/.test(start)) return 'utf-16le';
  if (/^(feff|00..00..)/.test(start)) return 'utf-16be';
  return undefined;
}

async function* batchesOf(content: Content, encoding: string, separator: string): AsyncGenerator<SheetRow[]> {
  const decoder = iconv.getDecoder(encoding as iconv.Encoding);
  const parser = parse({
    delimiter: separator,
    record_delimiter: ['\r\n', '\n', '\r'],
    ltrim: true,
    rtrim: true,
    relax_quotes: true,
    relax_column_count: true,
  });
  const batch: SheetRow[] = [];
  let row = 0;
  // The parser's own limit on a row counts only what is inside cells, and so lets a gigabyte of separators by.
  let unfinished = 0;
  parser.on('data', (cells: string[]) => {
    unfinished = 0;
    batch.push({ row: ++row, cells });
  });
  const fault = (at: number, reason: string) => new InputError(`${content.name}, row ${at}`, reason);
  const finishedRows = () => {
    const wide = batch.find(({ cells }) => cells.length > LIMITS.columns);
    if (wide) throw fault(wide.row, `has more than ${LIMITS.columns} cells`);
    return batch.splice(0);
  };
  const outcome = finished(parser).catch((error: unknown) => error);
  reading: for await (const chunk of content.chunks()) {
    for (let start = 0; start < chunk.length; start += CHUNK_BYTES) {
      const text = decoder.write(chunk.subarray(start, start + CHUNK_BYTES));
      unfinished += text.length;
      if (await new Promise((resolve) => parser.write(text, resolve))) break reading;
      if (unfinished > LIMITS.rowBytes) {
        throw fault(
          row + 1,
          `is longer than ${inMebibytes(LIMITS.rowBytes)}; a quotation mark may have been left open`,
        );
      }
      yield finishedRows();
      // A file in memory never waits for anything, and would keep a server from answering until it had been read.
      await nextTurn();
    }
  }
  parser.end(decoder.end());
  const error = await outcome;
  yield finishedRows();
  if (error instanceof CsvError) throw fault(parser.info.records + 1, explain(error));
  if (error) throw error;
}

function explain({ code }: CsvError): string {
  if (code === 'CSV_QUOTE_NOT_CLOSED') return 'opens a quotation mark that is never closed';
  return 'has text after a closing quotation mark; put the whole cell in quotation marks, and double those inside it';
}
