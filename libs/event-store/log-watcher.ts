import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { LOG_SIGNAL } from './log.js';
import type { Signals } from './signals.js';

/** Under load there is always something new, and a pause turns many small looks into a few large ones. */
const PAUSE = 50;
const IDLE_POLL = 2000;

/** Calls `look` whenever the log may have grown, one call at a time, and again if it fails or returns true. */
export class LogWatcher {
  private readonly stopListening: () => void;
  private readonly poll = setInterval(() => this.wake(), IDLE_POLL).unref();
  private running?: Promise<void>;
  private due = false;
  private stopped = false;

  constructor(
    signals: Signals,
    private readonly look: () => Promise<boolean>,
    private readonly logger: Logger,
  ) {
    this.stopListening = signals.listen(LOG_SIGNAL, () => this.wake());
    this.wake();
  }

  async stop(): Promise<void> {
    this.stopped = true;
    this.stopListening();
    clearInterval(this.poll);
    await this.running;
  }

  private wake(): void {
    this.due = true;
    this.running ??= this.run();
  }

  private async run(): Promise<void> {
    do {
      this.due = false;
      try {
        if (await this.look()) this.due = true;
        else await sleep(PAUSE);
      } catch (err) {
        this.logger.warn({ err }, 'Following the log failed, and will be tried again');
      }
    } while (this.due && !this.stopped);
    this.running = undefined;
  }
}
