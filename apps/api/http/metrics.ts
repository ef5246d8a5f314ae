import type { FastifyInstance } from 'fastify';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Runtime } from '../../runtime/runtime.js';
import { requirePermission } from './require-permission.js';

const SECONDS = [0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5];

/** `GET /metrics`, in Prometheus's format. Queue and follower figures are the database's; the rest are this process's. */
export function serveMetrics(server: FastifyInstance, { services }: Runtime): void {
  const { store, jobs, database, authenticator } = services;
  const registry = new Registry();
  const metric = <Label extends string>(name: string, help: string, ...labelNames: Label[]) => {
    return { name: `berth_${name}`, help, labelNames, registers: [registry] };
  };
  collectDefaultMetrics({ register: registry });

  const requests = new Histogram({
    ...metric('request_seconds', 'Time to answer', 'route', 'status'),
    buckets: SECONDS,
  });
  server.addHook('onResponse', (request, reply, done) => {
    requests.observe(
      { route: request.routeOptions.url ?? 'other', status: reply.statusCode },
      reply.elapsedTime / 1000,
    );
    done();
  });

  const commits = new Histogram({
    ...metric('commit_seconds', 'Time to decide and commit one batch'),
    buckets: SECONDS,
  });
  const events = new Counter(metric('events_total', 'Events committed', 'type'));
  store.onCommit = (changes, seconds) => {
    commits.observe(seconds);
    for (const change of changes) for (const { event } of change.events) events.inc({ type: event.type });
  };

  const waiting = new Gauge(metric('commands_waiting', 'Commands and reads that wait for a batch'));
  const queued = new Gauge(metric('jobs', 'Jobs in the queues', 'queue', 'state'));
  const lag = new Gauge(metric('follower_lag_events', 'Events that a follower has not seen yet', 'follower'));
  async function measureDatabase(): Promise<void> {
    const { rows } = await database.pool.query<{ follower: string; behind: number }>(
      'SELECT follower, head.position - checkpoint.position AS behind FROM log_checkpoint checkpoint, log_head head',
    );
    for (const { follower, behind } of rows) lag.set({ follower }, behind);
    for (const { count, ...labels } of await jobs.counts()) queued.set(labels, count);
  }

  const up = new Gauge(metric('database_up', 'Whether the database answered this scrape'));
  server.get('/metrics', { onRequest: requirePermission(authenticator, 'READ') }, async (_request, reply) => {
    waiting.set(store.waitingCount);
    up.set(
      await measureDatabase().then(
        () => 1,
        () => 0,
      ),
    );
    return reply.type(registry.contentType).send(await registry.metrics());
  });
}
