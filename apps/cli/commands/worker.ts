import type { Command } from 'commander';
import { startWorker } from '../../worker/worker.js';
import { jsonOption, type OutputOptions, print } from '../output.js';
import { untilStopped } from '../process-runtime.js';

export function define(command: Command): void {
  command.addOption(jsonOption()).action((options: OutputOptions) =>
    untilStopped(async (runtime) => {
      await startWorker(runtime);
      print(options, { status: 'running' }, () => 'The worker is running.');
    }),
  );
}
