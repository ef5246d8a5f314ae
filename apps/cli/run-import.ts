import type { Command } from 'commander';
import { parseInput } from '#libs/common/input-error';
import { SYSTEM } from '#libs/event-store/stream';
import type { Importer, ImportReport } from '#libs/importers/imports/importer';
import { loadFile } from '#libs/importers/tables/input-file';
import { jsonOption, type OutputOptions, print, showProgress, table } from './output.js';

export interface ImportFlags extends OutputOptions {
  readonly dryRun?: boolean;
}

const WARNINGS_SHOWN = 20;

export function addImportOptions(command: Command): Command {
  return command.option('--dry-run', 'say what would be done, and change nothing').addOption(jsonOption());
}

export const localContext = () => ({ now: Date.now(), load: loadFile, progress: showProgress });

/** Runs in this process what the API runs as a job, so it needs no worker. */
export async function runImport<Input>(importer: Importer<Input>, raw: object, flags: ImportFlags): Promise<void> {
  const input = parseInput(importer.input, { ...raw, dryRun: flags.dryRun });
  const { withRuntime } = await import('./process-runtime.js');
  const report = await withRuntime(({ services: { database, store } }) =>
    importer.run(input, { ...localContext(), live: { sql: database.pool, store, origin: SYSTEM } }),
  );
  printReport(report, flags);
}

export function printReport({ dryRun, summary, counts, warnings }: ImportReport, flags: OutputOptions): void {
  print(flags, { dryRun, summary, ...counts, warnings }, () => {
    const more = warnings.length - WARNINGS_SHOWN;
    const listed = warnings.slice(0, WARNINGS_SHOWN).map((warning) => `warning: ${warning}`);
    if (more > 0) listed.push(`There are ${more} more warnings, which --json lists.`);
    return [listed.join('\n'), table([], Object.entries(counts)), summary].filter(Boolean).join('\n\n');
  });
}
