import { Dispatcher } from '#libs/channels/webhooks/dispatcher';
import { advance, type Follower } from '#libs/event-store/follower';
import { LogWatcher } from '#libs/event-store/log-watcher';
import { JobRunner } from '#libs/optimisation/queue/job-runner';
import { jobFollower } from '#libs/optimisation/reactions';
import type { Runtime } from '../runtime/runtime.js';
import { jobKinds } from './job-kinds.js';

/** Follows the log and runs jobs until the runtime closes. Any number of workers may share a database. */
export async function startWorker(runtime: Runtime): Promise<void> {
  const { services, logger } = runtime;
  const { database, signals, jobs } = services;
  const runner = new JobRunner(jobKinds, { ...services, logger }, signals);
  runtime.onClose(() => runner.stop());

  const followers: Follower[] = [jobFollower(jobs)];
  for (const follower of followers) {
    const watcher = new LogWatcher(signals, () => advance(database, follower), logger);
    runtime.onClose(() => watcher.stop());
  }
  const dispatcher = new Dispatcher(database, services.webhooks.targets, services.store.clock, logger);
  runtime.onClose(() => dispatcher.stop());
  const webhookWatcher = new LogWatcher(signals, () => dispatcher.look(), logger);
  runtime.onClose(() => webhookWatcher.stop());

  for (const kind of jobKinds) if (kind.every) await jobs.repeat(kind);
}
