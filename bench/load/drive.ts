import { setTimeout as sleep } from 'node:timers/promises';
import { CLIENTS } from './stack.js';

/** Calls a second, with each client sending its next as soon as it has an answer. */
export async function peakRate(call: (turn: number) => Promise<unknown>, seconds: number): Promise<number> {
  const startedAt = performance.now();
  let turn = 0;
  const client = async () => {
    while (performance.now() - startedAt < 1000 * seconds) await call(turn++);
  };
  await Promise.all(Array.from({ length: CLIENTS }, client));
  return (1000 * turn) / (performance.now() - startedAt);
}

/** Latencies in milliseconds, by turn, at a steady rate. Each counts from when the call was due, so a stall cannot hide. */
export async function latenciesAt(
  rate: number,
  seconds: number,
  call: (turn: number) => Promise<unknown>,
): Promise<number[]> {
  const startedAt = performance.now();
  // Nothing is kept of a call but a number, or the client's own garbage collections would count as latency.
  const latencies = new Float64Array(Math.ceil(rate * seconds));
  const unanswered = new Set<Promise<void>>();
  for (const turn of latencies.keys()) {
    const due = startedAt + (1000 * turn) / rate;
    if (due > performance.now()) await sleep(due - performance.now());
    const answered = call(turn).then(() => {
      latencies[turn] = performance.now() - due;
      unanswered.delete(answered);
    });
    unanswered.add(answered);
  }
  await Promise.all(unanswered);
  return [...latencies];
}
