import type { Logger } from 'pino';
import type { Database } from '#libs/event-store/database';
import type { EventStore } from '#libs/event-store/event-store';
import type { Plans } from '#libs/sales/networks/plans';
import type { DemandLog } from '#libs/sales/selling/demand-log';
import type { SalesFloor } from '#libs/sales/selling/sales-floor';
import type { Task } from '../threads/task.js';
import type { Jobs } from './jobs.js';

/**
 * Each lane has its own queue and threads, so no job waits for one of another lane. Selling depends on `live` jobs,
 * such as plans. `optimisation` has the studies and imports that staff ask for, which may take hours. `housekeeping`
 * jobs are quick, and staff do not see them.
 */
export type Lane = (typeof LISTED_LANES)[number] | 'housekeeping';

export const LISTED_LANES = ['live', 'optimisation'] as const;

export interface JobRequest {
  readonly kind: JobKind<never, unknown>;
  /** The inventory or network that it is about. */
  readonly subjectId?: string;
  readonly data: unknown;
  /** A job with the id of one that exists, finished or not, is not added. */
  readonly id?: string;
  /**
   * While a job of this kind and subject is waiting, no other is added. One that is running is followed by one more.
   * Jobs that give a name coalesce only with those of the same name.
   */
  readonly coalesce?: boolean | string;
  readonly runAt?: number;
}

export interface JobServices {
  readonly database: Database;
  readonly store: EventStore;
  readonly floor: SalesFloor;
  readonly plans: Plans;
  readonly demandLog: DemandLog;
  readonly logger: Logger;
  readonly jobs: Pick<Jobs, 'add' | 'withdraw' | 'find' | 'cancel'>;
}

export interface JobContext extends JobServices {
  /** Aborted when the job is cancelled or its worker stops. */
  readonly signal: AbortSignal;
  readonly progress: (share: number, note?: string) => void;
  /** Runs in a solver thread, with the job's signal and progress. */
  readonly solve: <Input, Output>(task: Task<Input, Output>, input: Input) => Promise<Output>;
}

/** A job may run twice, so `run` must be safe to repeat. Data and result are JSON. */
export interface JobKind<Data, Result> {
  /** In kebab case. Queued jobs are stored under it, so it never changes. */
  readonly name: string;
  readonly lane: Lane;
  /** Also runs by itself at this interval, in milliseconds, with no data. */
  readonly every?: number;
  /** A result that has a `__typename` is shown by the API as that member of the `JobResult` union. */
  run(data: Data, context: JobContext): Promise<Result>;
}

export function defineJob<Data, Result>(kind: JobKind<Data, Result>): JobKind<Data, Result> {
  return kind;
}

export function jobFor<Data>(
  kind: JobKind<Data, unknown>,
  data: Data,
  options: Omit<JobRequest, 'kind' | 'data'> = {},
): JobRequest {
  return { kind, data, ...options };
}

export function coalescingKey({ kind, subjectId, coalesce }: JobRequest): string {
  return `${kind.name}-${subjectId}-${coalesce}`;
}

/** For a job whose outcome is one sentence. */
export function jobNote(message: string) {
  return { __typename: 'JobNote', message } as const;
}
