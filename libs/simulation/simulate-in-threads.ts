import { Piscina } from 'piscina';
import { sumBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import type { Context } from '#libs/policies/method';
import type { Problem } from '#libs/policies/problem';
import type { BatchTask, BatchReply } from './batch-thread.js';
import { batchesOf, type Experiment, simulate, type Simulation, summarise, withPicks } from './simulate.js';

/** Gives the same results as `simulate`, whatever the number of threads. */
export async function simulateInThreads(
  problem: Problem,
  given: Experiment,
  threads: number,
  progress?: Context['progress'],
): Promise<Simulation> {
  const experiment = withPicks(problem, given, progress);
  const batches = batchesOf(problem, experiment, threads);
  const maxThreads = Math.min(threads, batches.flat().length);
  if (maxThreads === 1) return simulate(problem, experiment, progress);

  const filename = new URL('./batch-thread.js', import.meta.url).href;
  const pool = new Piscina<BatchTask, BatchReply>({ filename, minThreads: maxThreads, maxThreads });
  const runsDone = new Int32Array(new SharedArrayBuffer(4));
  const total = sumBy(batches.flat(), ({ runs }) => runs);
  const ticker = setInterval(() => progress?.(Atomics.load(runsDone, 0) / total, `of ${total} runs`), 100);
  const run = async (batch: BatchTask['batch']) => {
    const reply = await pool.run({ problem, batch, runsDone });
    if ('reason' in reply) throw new InputError(reply.field, reply.reason);
    return reply;
  };
  try {
    return summarise(problem, experiment, await Promise.all(batches.map((ofPolicy) => Promise.all(ofPolicy.map(run)))));
  } finally {
    clearInterval(ticker);
    await pool.destroy();
  }
}
