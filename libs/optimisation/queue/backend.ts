import { createPostgresBackend, withBackend } from 'bullmq';
import type { Database } from '#libs/event-store/database';

export const { Queue, Worker } = withBackend(createPostgresBackend);

/** Every queue and worker makes a pool of its own, so each is kept small. */
export function connectionTo({ url }: Database) {
  return { connectionString: url, migrate: true, max: 3 };
}

export interface Payload {
  readonly subjectId?: string;
  readonly data: unknown;
}

/** Sent with a job's id whenever it changes, and to ask whichever worker has it to stop. */
export const JOB_SIGNAL = 'berth_job';
export const CANCEL_SIGNAL = 'berth_job_cancel';
export const CANCELLED = 'Cancelled by staff';
