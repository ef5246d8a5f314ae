import { setFlagsFromString } from 'node:v8';
import { Runtime } from '../runtime/runtime.js';
import { readSettings } from '../runtime/settings.js';

const DRAIN_LIMIT = 20_000;

/** For a command that does one thing with the database and ends. */
export async function withRuntime<T>(work: (runtime: Runtime) => Promise<T>): Promise<T> {
  const runtime = await Runtime.open(readSettings());
  try {
    return await work(runtime);
  } finally {
    await runtime.close();
  }
}

/** For a command that serves: after `start` it runs until it is told to stop, and then finishes what is in hand. */
export function untilStopped(start: (runtime: Runtime) => Promise<void>): Promise<void> {
  // Seeing requests wait for their batch, V8 takes them for long-lived and allocates them where only a full collection
  // frees them. That costs a quarter of the time of a booking.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // Marking a full heap slows every request for a moment, so it waits until the heap has doubled.
  setFlagsFromString('--heap-growing-percent=100');
  return withRuntime(async (runtime) => {
    const stopped = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
    await start(runtime);
    await stopped;
    setTimeout(() => process.exit(1), DRAIN_LIMIT).unref();
  });
}
