import type { z } from 'zod';
import type { Sql } from '#libs/event-store/database';
import type { EventStore } from '#libs/event-store/event-store';
import type { Origin } from '#libs/event-store/stream';
import type { InputFile } from '../tables/input-file.js';

export interface ImportReport {
  /** Nothing was changed, and the counts say what would be. */
  readonly dryRun: boolean;
  readonly summary: string;
  readonly counts: Readonly<Record<string, number>>;
  /** What was left out or assumed, with its file and row. */
  readonly warnings: readonly string[];
}

export interface Live {
  readonly sql: Sql;
  readonly store: EventStore;
  readonly origin: Origin;
}

export interface ImportContext<Connection extends Live | undefined = Live> {
  readonly now: number;
  readonly live: Connection;
  /** A file is named by its path on the command line, and by its upload's id in the API. */
  load(file: string, field: string): Promise<InputFile>;
  /** Throws if the import has been cancelled. */
  progress(share: number, note: string): void;
}

/** Checks everything before it changes anything, and is safe to repeat, whether or not an earlier run finished. */
export interface Importer<Input> {
  /** Its job is named `import-<name>`. */
  readonly name: string;
  readonly input: z.ZodType<Input>;
  run(input: Input, context: ImportContext): Promise<ImportReport>;
}
