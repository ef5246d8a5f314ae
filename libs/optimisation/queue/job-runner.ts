import { availableParallelism } from 'node:os';
import { DelayedError, type Job, UnrecoverableError } from 'bullmq';
import { InputError } from '#libs/common/input-error';
import { isOutage } from '#libs/event-store/database';
import type { Signals } from '#libs/event-store/signals';
import { Threads } from '../threads/threads.js';
import { CANCEL_SIGNAL, CANCELLED, connectionTo, JOB_SIGNAL, type Payload, Worker } from './backend.js';
import { type JobKind, type JobServices, type Lane, LISTED_LANES } from './job-kind.js';

/** For each lane. A core is left for the event loop, but one long job must not hold up its whole lane. */
const SOLVER_THREADS = Math.max(2, availableParallelism() - 1);
const HOUSEKEEPING_AT_ONCE = 8;
const PAUSE_AFTER_INTERRUPTION = 1000;

/** Takes jobs from all the queues and runs them. */
export class JobRunner {
  private readonly threads = {
    live: new Threads(SOLVER_THREADS, true),
    optimisation: new Threads(SOLVER_THREADS, true),
    housekeeping: new Threads(1),
  };
  private readonly workers;
  private readonly stopListening: () => void;

  constructor(
    private readonly kinds: readonly JobKind<never, unknown>[],
    private readonly services: JobServices,
    private readonly signals: Signals,
  ) {
    const listed = LISTED_LANES.map((lane) => this.open(lane, SOLVER_THREADS));
    for (const worker of listed) {
      for (const event of ['active', 'progress', 'completed', 'failed'] as const) {
        worker.on(event, (job?: Job) => void this.signals.send(JOB_SIGNAL, job?.id).catch(() => undefined));
      }
    }
    this.workers = [...listed, this.open('housekeeping', HOUSEKEEPING_AT_ONCE)];
    this.stopListening = signals.listen(CANCEL_SIGNAL, (id) => {
      if (id) for (const worker of listed) worker.cancelJob(id, CANCELLED);
    });
  }

  /** Jobs that are cut short are tried again, by this worker's successor or another. */
  async stop(): Promise<void> {
    this.stopListening();
    const closing = this.workers.map((worker) => worker.close());
    for (const worker of this.workers) worker.cancelAllJobs('The worker is stopping');
    await Promise.all(closing);
    await Promise.all(Object.values(this.threads).map((threads) => threads.close()));
  }

  private open(lane: Lane, concurrency: number) {
    const { database, logger } = this.services;
    const options = {
      connection: connectionTo(database),
      concurrency,
      lockDuration: 15_000,
      stalledInterval: 5000,
      maxStalledCount: 5,
      runRetryDelay: 1000,
    };
    return new Worker<Payload>(lane, (job, _token, signal) => this.run(job, signal as AbortSignal), options)
      .on('error', (err) => logger.warn({ err }, 'Queue error'))
      .on('failed', (job, error) => {
        // A fault in the input quotes it, and it may be personal. Staff read that in the job, not in the log.
        const err = error instanceof UnrecoverableError ? undefined : error;
        logger.warn({ err, job: job?.id, kind: job?.name }, 'A job failed');
      });
  }

  private async run(job: Job<Payload>, signal: AbortSignal): Promise<unknown> {
    const kind = this.kinds.find(({ name }) => name === job.name);
    if (!kind) throw new Error(`This release has no job "${job.name}"`);
    const progress = (share: number, note?: string) => void job.updateProgress({ share, note }).catch(() => undefined);
    try {
      const result = await kind.run(job.data.data as never, {
        ...this.services,
        signal,
        progress,
        solve: (task, input) => this.threads[kind.lane].run(task, input, { signal, progress }),
      });
      return storable(result);
    } catch (error) {
      if (signal.reason === CANCELLED) throw new UnrecoverableError(CANCELLED);
      if (error instanceof InputError) throw new UnrecoverableError(storable(error.message));
      if (signal.aborted || isOutage(error)) {
        // A worker that stops, or a database out of reach, is no fault of the job's, and uses up none of its attempts.
        await job.moveToDelayed(this.services.store.clock() + PAUSE_AFTER_INTERRUPTION, job.token);
        throw new DelayedError();
      }
      if (error instanceof Error) error.message = storable(error.message);
      throw error;
    }
  }
}

/** Outcomes quote users' files. Postgres refuses NUL and half a surrogate pair, and the job would then never end. */
function storable<T>(outcome: T): T {
  if (outcome === undefined) return outcome;
  // JSON.stringify escapes both, and leaves whole pairs as they are. A doubled backslash is passed over.
  const json = JSON.stringify(outcome).replace(/\\\\|\\u(0000|d...)/g, (text, unstorable) =>
    unstorable ? '\uFFFD' : text,
  );
  return JSON.parse(json) as T;
}
