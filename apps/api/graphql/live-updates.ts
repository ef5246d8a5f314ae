import type { Logger } from 'pino';
import type { Database } from '#libs/event-store/database';
import { logHead } from '#libs/event-store/log';
import { LogWatcher } from '#libs/event-store/log-watcher';
import type { Signals } from '#libs/event-store/signals';
import { idOfStream } from '#libs/event-store/stream';
import { JOB_SIGNAL } from '#libs/optimisation/queue/backend';
import { ChangedIds } from './changed-ids.js';

/** Tells this process's subscribers what has changed in any process. It reads the log only while someone listens. */
export class LiveUpdates {
  private readonly listeners = new Set<(id: string) => void>();
  private readonly watcher: LogWatcher;
  private position = 0;

  constructor(
    private readonly database: Database,
    private readonly signals: Signals,
    logger: Logger,
  ) {
    this.watcher = new LogWatcher(signals, () => this.look(), logger);
  }

  /** The ids of inventories and networks as they get new events. */
  async subjects(only?: string | null): Promise<ChangedIds> {
    if (this.listeners.size === 0) {
      const head = await logHead(this.database.pool);
      if (this.listeners.size === 0) this.position = head;
    }
    return new ChangedIds(only, (listener) => {
      this.listeners.add(listener);
      return () => this.listeners.delete(listener);
    });
  }

  jobs(only?: string | null): ChangedIds {
    return new ChangedIds(only, (listener) => this.signals.listen(JOB_SIGNAL, (id) => id && listener(id)));
  }

  close(): Promise<void> {
    return this.watcher.stop();
  }

  private async look(): Promise<boolean> {
    if (this.listeners.size === 0) return false;
    const { rows } = await this.database.pool.query<{ stream: string; position: number }>(
      'SELECT stream, max(position) AS position FROM log_event WHERE position > $1 GROUP BY stream',
      [this.position],
    );
    for (const { stream, position } of rows) {
      this.position = Math.max(this.position, position);
      for (const listener of this.listeners) listener(idOfStream(stream));
    }
    return false;
  }
}
