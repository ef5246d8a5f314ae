import type { Command } from 'commander';
import { restoreStore } from '#libs/event-store/archive';
import { jsonOption, type OutputOptions, print, showProgress } from '../output.js';
import { withRuntime } from '../process-runtime.js';

export function define(command: Command): void {
  command
    .argument('<file>', 'an archive made by "berth export"')
    .addOption(jsonOption())
    .action(async (file: string, options: OutputOptions) => {
      const result = await withRuntime(({ services }) => restoreStore(services.database, file, showProgress));
      print(options, result, ({ events }) => `Restored ${events} events. "berth verify" checks them.`);
    });
}
