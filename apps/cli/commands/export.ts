import type { Command } from 'commander';
import { exportStore } from '#libs/event-store/archive';
import { jsonOption, type OutputOptions, print, showProgress } from '../output.js';
import { withRuntime } from '../process-runtime.js';

export function define(command: Command): void {
  command
    .argument('<file>', 'the archive to write; it holds personal details and secrets')
    .addOption(jsonOption())
    .action(async (file: string, options: OutputOptions) => {
      const result = await withRuntime(({ services }) => exportStore(services.database, file, showProgress));
      print(options, result, ({ events, rows }) => `Exported ${events} events, and ${rows} rows in all.`);
    });
}
