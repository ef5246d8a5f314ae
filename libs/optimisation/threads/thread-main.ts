import { pathToFileURL } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
import { InputError } from '#libs/common/input-error';
import { loadCustomPolicies } from '#libs/policies/custom/load-policies';
import type { Task, TaskContext } from './task.js';

export interface Envelope {
  readonly file: string;
  readonly input: unknown;
  readonly port?: MessagePort;
  /** Shared memory, since a thread that is solving reads no messages. */
  readonly stop: Int32Array;
}

const PROGRESS_INTERVAL = 200;

/** An error loses its class on the way back, so bad input travels as data. */
export type Reply = { readonly output: unknown } | { readonly invalid: Pick<InputError, 'field' | 'reason'> };

await loadCustomPolicies();

export default async function runTask({ file, input, port, stop }: Envelope): Promise<Reply> {
  const { task } = (await import(pathToFileURL(file).href)) as { task: Task<unknown, unknown> };
  let reportedAt = -Infinity;
  const context: TaskContext = {
    stopped: () => Atomics.load(stop, 0) === 1,
    progress(share, note) {
      if (performance.now() - reportedAt < PROGRESS_INTERVAL) return;
      reportedAt = performance.now();
      port?.postMessage({ share, note });
    },
  };
  try {
    return { output: await task.run(input, context) };
  } catch (error) {
    if (error instanceof InputError) return { invalid: { field: error.field, reason: error.reason } };
    throw error;
  }
}
