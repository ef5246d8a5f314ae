import { onTestFinished, vi } from 'vitest';
import { Client } from '../support/client.js';

/** A request and, once frozen, the answer that its release gave. `result` is what to read of the job that it starts. */
export interface Probe {
  readonly about: string;
  readonly key?: string;
  readonly query: string;
  readonly variables?: object;
  readonly result?: string;
  readonly answer?: unknown;
}

export async function ask(url: string, { key, query, variables, result }: Probe) {
  const client = new Client(url, key);
  const { data, errors } = await client.send(query, variables);
  if (errors) throw new Error(`${errors[0].message} in ${query}`);
  const answer = result ? await client.result(data.job.id, result) : data;
  // The last digits of a sum may move when its terms are added in another order.
  const rounded = (_, value) => (typeof value === 'number' ? Number(value.toPrecision(9)) : value);
  return JSON.parse(JSON.stringify(answer, rounded));
}

/** Holds this process's clock at `instant` until the test ends, so that no answer depends on when it is asked for. */
export function stopClock(instant: string) {
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => Date.parse(instant));
  onTestFinished(() => clock.mockRestore());
}
