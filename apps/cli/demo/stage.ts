import type { Origin } from '#libs/event-store/stream';
import { planJob } from '#libs/optimisation/planning/plan-job';
import type { Runtime } from '../../runtime/runtime.js';
import { createServices, type Services } from '../../runtime/services.js';

/** Everything that the demo sells goes through this channel, so nobody can take it for real trade. */
export const SIMULATED: Origin = { actor: 'demo', channel: 'simulated' };

export interface Scene {
  readonly at: number;
  /** Scenes that need not wait for each other are played together, as a busy server would take them. */
  readonly alone?: boolean;
  play(): Promise<unknown>;
}

/** The real services on a clock that the demo sets, so that weeks of sales can be played in seconds. */
export class Stage {
  readonly services: Services;
  readonly today: number;
  private now: number;

  constructor(private readonly runtime: Runtime) {
    this.today = this.now = runtime.services.store.clock();
    this.services = createServices(runtime.services.database, runtime.settings, () => this.now, runtime.logger);
  }

  /** Plays the scenes that are in the past, in order. Those within `together` milliseconds share one moment. */
  async play(scenes: readonly Scene[], together: number): Promise<void> {
    let playing: Promise<unknown>[] = [];
    for (const scene of scenes.filter(({ at }) => at <= this.today).sort((a, b) => a.at - b.at)) {
      if (scene.alone || playing.length === 0 || scene.at > this.now + together) {
        await Promise.all(playing);
        playing = [];
        // The log keeps whole milliseconds, and a replay must see the same times.
        this.now = Math.ceil(scene.at);
      }
      if (scene.alone) await scene.play();
      else playing.push(scene.play());
    }
    await Promise.all(playing);
  }

  /** Runs the planning job here and now. The worker queues the plans that are still to come when it starts. */
  async plan(networkId: string): Promise<void> {
    const context = { progress() {}, stopped: () => false };
    await planJob.run(
      { networkId },
      {
        ...this.services,
        ...context,
        logger: this.runtime.logger,
        jobs: {
          add: async () => '',
          withdraw: async () => {},
          find: async () => undefined,
          cancel: (id) => this.services.jobs.cancel(id),
        },
        signal: new AbortController().signal,
        solve: async (task, input) => task.run(input, context),
      },
    );
  }

  async close(): Promise<void> {
    const { demandLog, solvers, jobs, signals } = this.services;
    await jobs.ready();
    await Promise.all([demandLog.close(), solvers.close(), jobs.close(), signals.close()]);
  }
}
