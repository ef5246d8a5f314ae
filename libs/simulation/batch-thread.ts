import { InputError } from '#libs/common/input-error';
import { loadCustomPolicies } from '#libs/policies/custom/load-policies';
import type { Problem } from '#libs/policies/problem';
import { type Batch, type BatchResult, runBatch } from './batch.js';

export interface BatchTask {
  readonly problem: Problem;
  readonly batch: Batch;
  /** One counter in shared memory, for all threads. */
  readonly runsDone: Int32Array;
}

/** An error loses its class on the way between threads, so one that is meant for the user travels as data. */
export type BatchReply = BatchResult | Pick<InputError, 'field' | 'reason'>;

await loadCustomPolicies();

export default function work({ problem, batch, runsDone }: BatchTask): BatchReply {
  try {
    return runBatch(problem, batch, () => Atomics.add(runsDone, 0, 1));
  } catch (error) {
    if (error instanceof InputError) return { field: error.field, reason: error.reason };
    throw error;
  }
}
