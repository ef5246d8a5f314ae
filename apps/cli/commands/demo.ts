import type { Command } from 'commander';
import { startApi } from '../../api/server.js';
import { startWorker } from '../../worker/worker.js';
import { seedDemo } from '../demo/seed.js';
import { jsonOption, type OutputOptions } from '../output.js';
import { untilStopped } from '../process-runtime.js';
import { printWelcome } from '../welcome.js';

export function define(command: Command): void {
  command.addOption(jsonOption()).action((options: OutputOptions) =>
    untilStopped(async (runtime) => {
      const isDemo = await seedDemo(runtime);
      await startWorker(runtime);
      const url = await startApi(runtime);
      const password = isDemo && (await runtime.services.users.issueAdministrator('demo'));
      printWelcome(options, url, password ? { username: 'demo', password } : undefined);
    }),
  );
}
