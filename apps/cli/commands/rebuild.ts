import type { Command } from 'commander';
import { rebuild } from '#libs/projections/rebuild';
import { jsonOption, type OutputOptions, print, showProgress } from '../output.js';
import { withRuntime } from '../process-runtime.js';

export function define(command: Command): void {
  command.addOption(jsonOption()).action(async (options: OutputOptions) => {
    const result = await withRuntime(({ services }) => rebuild(services.database, showProgress));
    print(
      options,
      result,
      ({ events, inventories }) => `Rebuilt the projections from ${events} events of ${inventories} inventories.`,
    );
  });
}
