import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { InputError } from '#libs/common/input-error';
import { packagePath } from '#libs/common/package-root';
import type { Task, TaskContext } from './task.js';
import type { Envelope, Reply } from './thread-main.js';

export interface RunOptions {
  /** Asks the task to stop. If it has not after a moment, its thread is ended. Either way the run rejects. */
  readonly signal?: AbortSignal;
  readonly progress?: TaskContext['progress'];
}

const GRACE = 2000;
const BACKGROUND_NICENESS = 10;

/** Solver threads, started on first use. A thread that crashes or runs out of memory fails only its own task. */
export class Threads {
  private pool?: Piscina<Envelope, Reply>;

  /** With `background`, on Linux, the threads get a core only when selling does not want it. */
  constructor(
    private readonly size: number,
    private readonly background = false,
  ) {}

  async run<Input, Output>(
    { file }: Task<Input, Output>,
    input: Input,
    { signal, progress }: RunOptions = {},
  ): Promise<Output> {
    signal?.throwIfAborted();
    const stop = new Int32Array(new SharedArrayBuffer(4));
    const kill = new AbortController();
    let grace: NodeJS.Timeout | undefined;
    const askToStop = () => {
      Atomics.store(stop, 0, 1);
      grace = setTimeout(() => kill.abort(), GRACE);
    };
    signal?.addEventListener('abort', askToStop);
    const channel = progress && new MessageChannel();
    channel?.port1.on('message', ({ share, note }: { share: number; note?: string }) => progress?.(share, note));
    try {
      const options = { signal: kill.signal, transferList: channel ? [channel.port2] : [] };
      const reply = await this.started().run({ file, input, port: channel?.port2, stop }, options);
      signal?.throwIfAborted();
      if ('invalid' in reply) throw new InputError(reply.invalid.field, reply.invalid.reason);
      return reply.output as Output;
    } finally {
      clearTimeout(grace);
      signal?.removeEventListener('abort', askToStop);
      channel?.port1.close();
    }
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
  }

  private started(): Piscina<Envelope, Reply> {
    return (this.pool ??= new Piscina<Envelope, Reply>({
      filename: packagePath('dist/libs/optimisation/threads/thread-main.js'),
      minThreads: 1,
      maxThreads: this.size,
      idleTimeout: 60_000,
      niceIncrement: this.background && process.platform === 'linux' ? BACKGROUND_NICENESS : 0,
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: 2048 },
      // A thread that dies between tasks is replaced, and there is no caller to tell.
    }).on('error', () => undefined));
  }
}
