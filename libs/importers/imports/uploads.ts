import { createHash } from 'node:crypto';
import { DAY, isoTime } from '#libs/common/clock';
import { text } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import type { Sql } from '#libs/event-store/database';
import type { InputFile } from '../tables/input-file.js';

export const MOST_UPLOAD_BYTES = 64 * 2 ** 20;
const KEPT = 7 * DAY;

/** Files that wait in the database for a job, since the worker may be on another machine. */
export class Uploads {
  constructor(private readonly sql: Sql) {}

  /** The same file gets the same id, so sending it again stores nothing more. */
  async save({ name, bytes }: { name: unknown; bytes: Buffer }, now: number): Promise<string> {
    const fileName = parseInput(text(), name, 'name');
    const id = createHash('sha256').update(`${fileName}\0`).update(bytes).digest('hex');
    await this.sql.query('INSERT INTO upload VALUES ($1, $2, $3, $4) ON CONFLICT (id) DO UPDATE SET at = $4', [
      id,
      fileName,
      bytes,
      isoTime(now),
    ]);
    return id;
  }

  async load(id: string, field: string): Promise<InputFile> {
    const query = 'SELECT name, bytes FROM upload WHERE id = $1';
    const found = /^[0-9a-f]{64}$/.test(id) && (await this.sql.query<InputFile>(query, [id])).rows[0];
    if (found) return found;
    throw new InputError(
      field,
      `is not the id of an upload from the last ${KEPT / DAY} days; POST the file to /uploads`,
    );
  }

  async forgetOld(now: number): Promise<void> {
    await this.sql.query('DELETE FROM upload WHERE at < $1', [isoTime(now - KEPT)]);
  }
}
