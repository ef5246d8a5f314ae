import { posix } from 'node:path';
import { InputError } from '#libs/common/input-error';
import { type Content, openArchive } from '../tables/archive.js';
import type { Columns } from '../tables/columns.js';
import type { InputFile } from '../tables/input-file.js';
import { readTable, type TableReport, type TakeRow } from '../tables/read-table.js';
import { quote } from '../tables/sheet.js';
import type { Warnings } from '../warnings.js';

const REQUIRED_FILES = ['agency.txt', 'stops.txt', 'routes.txt', 'trips.txt', 'stop_times.txt'];

/** The files of a GTFS archive. */
export class Feed {
  private constructor(
    readonly name: string,
    private readonly files: ReadonlyMap<string, Content>,
    readonly warnings: Warnings,
    private readonly encoding?: string,
  ) {}

  /** Finds the feed at the root of the archive, or in the folder that someone zipped instead. */
  static async open(file: InputFile, warnings: Warnings, encoding?: string): Promise<Feed> {
    const contents = [...(await openArchive(file)).values()];
    const nameOf = (content: Content) => posix.basename(content.name).toLowerCase();
    const folders = contents.filter((each) => nameOf(each) === 'stop_times.txt').map(({ name }) => posix.dirname(name));
    if (folders.length > 1 && !folders.includes('.')) {
      throw new InputError(file.name, `holds several feeds, in ${folders.map(quote).join(' and ')}; zip one of them`);
    }
    const folder = folders.length === 1 ? folders[0] : '.';
    const inFolder = contents.filter(({ name }) => posix.dirname(name) === folder);
    const files = new Map(inFolder.map((each) => [nameOf(each), { ...each, name: nameOf(each) }]));
    const missing = REQUIRED_FILES.filter((name) => !files.has(name));
    if (missing.length) throw new InputError(file.name, `is not a GTFS feed: it has no ${missing.join(', ')}`);
    return new Feed(file.name, files, warnings, encoding);
  }

  /** An optional file may be absent or empty. */
  async read<C extends Columns>(name: string, columns: C, take: TakeRow<C>): Promise<TableReport | undefined> {
    const content = this.files.get(name);
    if (!content) return undefined;
    const layout = { columns, mayBeEmpty: !REQUIRED_FILES.includes(name) };
    const report = await readTable(content, layout, { encoding: this.encoding, decimalMark: 'point' }, take);
    this.warnings.aboutSkipped(name, report);
    // To go on without the calendar's exceptions would sell trains on days when they do not run.
    const needed = !layout.mayBeEmpty || (name.startsWith('calendar') && report.rows > 0);
    if (needed && report.skipped.length === report.rows) {
      const [first] = report.skipped;
      throw new InputError(
        name,
        first ? `has no row that can be read (row ${first.row}: ${first.reason})` : 'has no rows',
      );
    }
    return report;
  }
}

/** Skips the row if its id is taken. */
export function addOnce<T>(records: Map<string, T>, field: string, id: string, record: T): void {
  if (records.has(id)) throw new InputError(field, `${quote(id)} is used by an earlier row`);
  records.set(id, record);
}

/** Skips the row if it refers to nothing. */
export function lookUp<T>(records: ReadonlyMap<string, T>, field: string, id: string, file: string): T {
  const record = records.get(id);
  if (record === undefined) throw new InputError(field, `${quote(id)} is not in ${file}`);
  return record;
}
