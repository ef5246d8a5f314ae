import type { Command } from 'commander';
import { startApi } from '../../api/server.js';
import { startWorker } from '../../worker/worker.js';
import { jsonOption, type OutputOptions } from '../output.js';
import { untilStopped } from '../process-runtime.js';
import { printWelcome } from '../welcome.js';

export function define(command: Command): void {
  command
    .option('--no-worker', 'leave jobs to "berth worker" processes')
    .addOption(jsonOption())
    .action((options: OutputOptions & { worker: boolean }) =>
      untilStopped(async (runtime) => {
        if (options.worker) await startWorker(runtime);
        const url = await startApi(runtime);
        const password = await runtime.services.users.createFirst('admin');
        printWelcome(options, url, password ? { username: 'admin', password } : undefined);
      }),
    );
}
