import type { Job, JobType } from 'bullmq';
import type { Logger } from 'pino';
import { v7 as uuid } from 'uuid';
import { z } from 'zod';
import { type Clock, DAY } from '#libs/common/clock';
import { InputError } from '#libs/common/input-error';
import { mapPage, type Page, type PageRequest, paginate } from '#libs/common/page';
import type { Database } from '#libs/event-store/database';
import type { Signals } from '#libs/event-store/signals';
import { CANCEL_SIGNAL, CANCELLED, connectionTo, JOB_SIGNAL, type Payload, Queue } from './backend.js';
import { coalescingKey, type JobKind, type JobRequest, type Lane, LISTED_LANES } from './job-kind.js';

export type JobStatus = 'SCHEDULED' | 'WAITING' | 'RUNNING' | 'COMPLETED' | 'FAILED' | 'CANCELLED';

export interface JobView {
  readonly id: string;
  readonly kind: string;
  readonly subjectId?: string;
  readonly status: JobStatus;
  readonly progress: number;
  readonly note?: string;
  readonly createdAt: number;
  readonly runAt: number;
  readonly finishedAt?: number;
  readonly error?: string;
  readonly result?: unknown;
}

export interface JobFilter {
  readonly subjectId?: string | null;
  readonly kind?: string | null;
  readonly status?: JobStatus | null;
}

const STATES: Record<Exclude<JobStatus, 'CANCELLED'>, JobType> = {
  RUNNING: 'active',
  WAITING: 'waiting',
  FAILED: 'failed',
  COMPLETED: 'completed',
  SCHEDULED: 'delayed',
};
const KEPT = { age: (30 * DAY) / 1000, count: 1000 };
const MOST_LISTED = 1000;

/** The queues, as seen by whoever adds, watches or cancels jobs. */
export class Jobs {
  private readonly queues;

  constructor(
    database: Database,
    private readonly signals: Signals,
    private readonly clock: Clock,
    logger: Logger,
  ) {
    const open = (lane: Lane) =>
      new Queue<Payload>(lane, { connection: connectionTo(database) }).on('error', (err) =>
        logger.warn({ err }, 'Queue error'),
      );
    this.queues = { live: open('live'), optimisation: open('optimisation'), housekeeping: open('housekeeping') };
  }

  async add(request: JobRequest): Promise<string> {
    const { kind, subjectId, data, id = uuid(), coalesce, runAt } = request;
    const listed = kind.lane !== 'housekeeping';
    const now = this.clock();
    const job = await this.queues[kind.lane].add(
      kind.name,
      { subjectId, data },
      {
        jobId: id,
        timestamp: now,
        delay: Math.max(0, (runAt ?? now) - now),
        attempts: listed ? 3 : 10,
        backoff: { type: 'exponential', delay: 1000 },
        removeOnComplete: listed ? KEPT : true,
        removeOnFail: KEPT,
        deduplication: coalesce ? { id: coalescingKey(request), keepLastIfActive: true } : undefined,
      },
    );
    if (listed) await this.signals.send(JOB_SIGNAL, job.id);
    return job.id as string;
  }

  /** Adds a job that staff asked for, and returns it. */
  async start(request: JobRequest): Promise<JobView> {
    return this.named(await this.add(request));
  }

  async repeat({ name, lane, every }: JobKind<never, unknown>): Promise<void> {
    await this.queues[lane].upsertJobScheduler(
      name,
      { every },
      { name, opts: { removeOnComplete: true, removeOnFail: 10 } },
    );
  }

  /** Takes back a job that is scheduled for later and no longer wanted. */
  async withdraw(id: string): Promise<void> {
    const found = await this.locate(id);
    if (found?.state === 'delayed') await found.queue.remove(id);
  }

  async find(id: string): Promise<JobView | undefined> {
    const found = await this.locate(id);
    // The state was read first, so a job that is reported as finished has its result.
    const job = await found?.queue.getJob(id);
    return found && job && viewOf(job, found.state);
  }

  /** Running and waiting jobs first, then finished ones from the latest, then those scheduled from the soonest. */
  async list({ subjectId, kind, status }: JobFilter, page: PageRequest): Promise<Page<JobView>> {
    const states = status ? [STATES[status === 'CANCELLED' ? 'FAILED' : status]] : Object.values(STATES);
    const views = new Map<string, JobView>();
    for (const state of states) {
      for (const lane of LISTED_LANES) {
        const jobs = await this.queues[lane].getJobs(state, 0, MOST_LISTED - 1, state === 'delayed');
        for (const job of jobs) views.set(job.id as string, viewOf(job, state));
      }
    }
    const matches = (job: JobView) =>
      job.subjectId === (subjectId ?? job.subjectId) &&
      job.kind === (kind ?? job.kind) &&
      job.status === (status ?? job.status);
    const ranked = [...views.values()]
      .filter(matches)
      .sort(byUrgency)
      .map((job, rank) => ({ job, rank }));
    const key = { schema: z.int().min(0), of: ({ rank }: { rank: number }) => rank };
    const found = await paginate<(typeof ranked)[number], number>(page, key, async (limit, after = -1) =>
      ranked.slice(after + 1, after + 1 + limit),
    );
    return mapPage(found, ({ job }) => job);
  }

  /** A job that has not started is removed. One that is running stops within a few seconds. */
  async cancel(id: string): Promise<JobView> {
    const job = await this.named(id);
    const pending = job.status === 'WAITING' || job.status === 'SCHEDULED';
    if (pending && (await (await this.locate(id))?.queue.remove(id))) {
      await this.signals.send(JOB_SIGNAL, id);
      return { ...job, status: 'CANCELLED' };
    }
    await this.signals.send(CANCEL_SIGNAL, id);
    return job;
  }

  /** Does nothing to a job that has not failed or been cancelled, so a double click retries once. */
  async retry(id: string): Promise<JobView> {
    const { status } = await this.named(id);
    if (status === 'FAILED' || status === 'CANCELLED') {
      const job = await (await this.locate(id))?.queue.getJob(id);
      await job?.retry('failed');
      await this.signals.send(JOB_SIGNAL, id);
    }
    return this.named(id);
  }

  async counts(): Promise<{ queue: string; state: string; count: number }[]> {
    const perQueue = Object.values(this.queues).map(async (queue) => {
      const counts = await queue.getJobCounts('waiting', 'active', 'delayed', 'failed');
      return Object.entries(counts).map(([state, count]) => ({ queue: queue.name, state, count }));
    });
    return (await Promise.all(perQueue)).flat();
  }

  async ready(): Promise<void> {
    await Promise.all(Object.values(this.queues).map((queue) => queue.waitUntilReady()));
  }

  async close(): Promise<void> {
    await Promise.all(Object.values(this.queues).map((queue) => queue.close()));
  }

  private async locate(id: string) {
    if (!/^[\w-]{1,200}$/.test(id)) return undefined;
    for (const lane of LISTED_LANES) {
      const state = await this.queues[lane].getJobState(id);
      if (state !== 'unknown') return { queue: this.queues[lane], state };
    }
    return undefined;
  }

  private async named(id: string): Promise<JobView> {
    const job = await this.find(id);
    if (job) return job;
    throw new InputError('jobId', `there is no job with the id ${JSON.stringify(id.slice(0, 60))}`);
  }
}

function viewOf(job: Job<Payload>, state: string): JobView {
  const known =
    (Object.keys(STATES) as (keyof typeof STATES)[]).find((status) => STATES[status] === state) ?? 'WAITING';
  const status = known === 'FAILED' && job.failedReason === CANCELLED ? 'CANCELLED' : known;
  const { share = 0, note } = (typeof job.progress === 'object' ? job.progress : {}) as {
    share?: number;
    note?: string;
  };
  return {
    id: job.id as string,
    kind: job.name,
    subjectId: job.data.subjectId,
    status,
    progress: status === 'COMPLETED' ? 1 : share,
    note: status === 'RUNNING' ? note : undefined,
    createdAt: job.timestamp,
    runAt: job.timestamp + (job.opts.delay ?? 0),
    finishedAt: job.finishedOn,
    error: status === 'FAILED' ? job.failedReason : undefined,
    result: job.returnvalue ?? undefined,
  };
}

function byUrgency(a: JobView, b: JobView): number {
  const group = ({ status }: JobView) =>
    status === 'SCHEDULED' ? 2 : status === 'RUNNING' || status === 'WAITING' ? 0 : 1;
  return group(a) - group(b) || (b.finishedAt ?? 0) - (a.finishedAt ?? 0) || a.runAt - b.runAt;
}
