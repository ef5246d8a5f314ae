import { createClient } from 'graphql-ws';
import { useEffect, useState } from 'react';
import { graphql } from '../generated';
import { refresh } from './cache';

const SUBSCRIPTIONS = [
  graphql(`
    subscription Changed {
      changed
    }
  `),
  graphql(`
    subscription JobChanged {
      jobChanged {
        id
      }
    }
  `),
];

const REST_MS = 1000;
const RECONNECT_MS = 3000;

const pause = (milliseconds: number) => new Promise<void>((resolve) => setTimeout(resolve, milliseconds));

/** Refreshes the screen whenever anything changes, and says whether it is listening. */
export function useLiveUpdates(): boolean {
  const [connected, setConnected] = useState(true);
  useEffect(() => {
    const next = paced(refresh);
    const client = createClient({
      url: `${location.origin.replace(/^http/, 'ws')}/graphql`,
      retryAttempts: Infinity,
      shouldRetry: () => true,
      retryWait: () => pause(RECONNECT_MS),
      on: {
        // Changes may have been missed before this, or the session may have ended.
        connected: () => (setConnected(true), next()),
        closed: () => (setConnected(false), next()),
      },
    });
    for (const subscription of SUBSCRIPTIONS) {
      client.subscribe({ query: subscription.toString() }, { next, error: () => setConnected(false), complete() {} });
    }
    return () => void Promise.resolve(client.dispose()).catch(() => {});
  }, []);
  return connected;
}

/** However fast the calls come, one run goes at a time with a rest after it, and the last call is never lost. */
function paced(run: () => Promise<void>): () => void {
  let running = false;
  let due = false;
  async function drain() {
    running = true;
    while (due) {
      due = false;
      await run();
      await pause(REST_MS);
    }
    running = false;
  }
  return () => {
    due = true;
    if (!running) void drain();
  };
}
