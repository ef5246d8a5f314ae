import type { Command } from 'commander';
import { verify } from '#libs/projections/rebuild';
import { jsonOption, type OutputOptions, print, showProgress, table } from '../output.js';
import { withRuntime } from '../process-runtime.js';

export function define(command: Command): void {
  command.addOption(jsonOption()).action(async (options: OutputOptions) => {
    const result = await withRuntime(({ services }) => verify(services.database, showProgress));
    const ok = result.differences.length === 0;
    print(options, { ok, ...result }, ({ events, inventories, differences }) => {
      const scope = `${events} events of ${inventories} inventories`;
      if (ok) return `The projections match the log: ${scope}.`;
      const rows = differences.map(({ table, inventoryId, missing, unexpected }) => [
        table,
        inventoryId,
        missing,
        unexpected,
      ]);
      const listed = table(['Table', 'Inventory', 'Missing rows', 'Unexpected rows'], rows);
      return `${listed}\n\nThe projections differ from the log (${scope}). "berth rebuild" repairs them.`;
    });
    if (!ok) process.exitCode = 1;
  });
}
