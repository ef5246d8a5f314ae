import { setMaxListeners } from 'node:events';
import type { Logger } from 'pino';
import { type Clock, HOUR, isoTime, MINUTE } from '#libs/common/clock';
import type { Database } from '#libs/event-store/database';
import { ChangeFeed } from '../change-feed.js';
import type { Change } from '../changes.js';
import { post, type Reply } from './post.js';
import { signedHeaders } from './signature.js';
import type { TargetPolicy } from './target-policy.js';
import type { Webhook } from './webhooks.js';

/** The schedule that Standard Webhooks suggests: ten attempts in a little over three days. */
const RETRY_DELAYS = [5000, 5 * MINUTE, 30 * MINUTE, ...[2, 5, 10, 14, 20, 24].map((hours) => hours * HOUR)];
/** An attempt whose worker died is made again after this. */
const LEASE = MINUTE;
const AT_ONCE = 8;
/** Beyond this, changes wait in the log rather than as deliveries. */
const MOST_PENDING = 10_000;
const GONE = 410;

interface Endpoint extends Webhook {
  readonly secret: string;
  readonly position: number;
}

interface Claimed {
  readonly id: number;
  readonly change: Change;
  readonly failures: number;
}

/** Each webhook follows the log at its own pace, so a slow receiver holds up no other. Any number of these may run. */
export class Dispatcher {
  private readonly sending = new Map<string, Promise<void>>();
  private readonly stopping = new AbortController();

  constructor(
    private readonly database: Database,
    private readonly targets: TargetPolicy,
    private readonly clock: Clock,
    private readonly logger: Logger,
  ) {
    setMaxListeners(0, this.stopping.signal);
  }

  /** Queues new changes and starts sending what is due. True if more is waiting in the log. */
  async look(): Promise<boolean> {
    const { rows } = await this.database.pool.query<Endpoint & { behind: boolean }>(
      `SELECT webhook.*, webhook.position < log_head.position AS behind FROM webhook, log_head WHERE paused_because IS NULL`,
    );
    let more = false;
    for (const endpoint of rows) {
      if (endpoint.behind && (await this.enqueue(endpoint))) more = true;
      if (this.sending.has(endpoint.id)) continue;
      const sending = this.drain(endpoint)
        .catch((err: unknown) => this.logger.warn({ err }, 'Sending webhooks failed, and will be tried again'))
        .finally(() => this.sending.delete(endpoint.id));
      this.sending.set(endpoint.id, sending);
    }
    return more;
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.all(this.sending.values());
  }

  /** The deliveries and the new position are one statement, and only one worker can make it from this position. */
  private async enqueue({ id, channel, types, position }: Endpoint): Promise<boolean> {
    const { pool } = this.database;
    const backlog = `SELECT FROM webhook_delivery WHERE webhook_id = $1 AND status = 'PENDING' OFFSET ${MOST_PENDING} LIMIT 1`;
    if ((await pool.query(backlog, [id])).rowCount) return false;
    const filter = { channel: channel ?? undefined, types: types ?? undefined };
    const { changes, cursor, hasMore } = await new ChangeFeed(pool).read(position, filter);
    await pool.query(
      `WITH moved AS (UPDATE webhook SET position = $3 WHERE id = $1 AND position = $2 RETURNING id)
       INSERT INTO webhook_delivery (webhook_id, change, due_at)
       SELECT id, change, $5 FROM moved, jsonb_array_elements($4) WITH ORDINALITY list (change, rank) ORDER BY rank`,
      [id, position, cursor, JSON.stringify(changes), isoTime(this.clock())],
    );
    return hasMore;
  }

  private async drain(endpoint: Endpoint): Promise<void> {
    while (!this.stopping.signal.aborted) {
      const { rows } = await this.database.pool.query<Claimed>(
        `WITH due AS MATERIALIZED (
           SELECT id FROM webhook_delivery
           WHERE webhook_id = $1 AND status = 'PENDING' AND due_at <= $2
             AND (SELECT paused_because FROM webhook WHERE id = $1) IS NULL
           ORDER BY due_at, id LIMIT ${AT_ONCE} FOR UPDATE SKIP LOCKED)
         UPDATE webhook_delivery SET due_at = $3 WHERE id IN (SELECT id FROM due) RETURNING id, change, failures`,
        [endpoint.id, isoTime(this.clock()), isoTime(this.clock() + LEASE)],
      );
      if (!rows.length) return;
      await Promise.all(rows.map((delivery) => this.attempt(endpoint, delivery)));
    }
  }

  private async attempt(endpoint: Endpoint, delivery: Claimed): Promise<void> {
    const { id, type, at, ...data } = delivery.change;
    const body = JSON.stringify({ type, timestamp: isoTime(at), data });
    const headers = signedHeaders(endpoint.secret, id, body, this.clock());
    const reply = await post(new URL(endpoint.url), headers, body, this.targets, this.stopping.signal);
    // An attempt that our own stopping cut short is not the receiver's failure.
    if ('status' in reply || !this.stopping.signal.aborted) await this.record(endpoint, delivery, reply);
  }

  private async record(endpoint: Endpoint, { id, failures }: Claimed, reply: Reply): Promise<void> {
    const at = this.clock();
    const code = 'status' in reply ? reply.status : 0;
    const delivered = code >= 200 && code < 300;
    const delay = delivered || code === GONE ? undefined : RETRY_DELAYS.at(failures);
    const status = delivered ? 'DELIVERED' : delay === undefined ? 'FAILED' : 'PENDING';
    await this.database.pool.query(
      'UPDATE webhook_delivery SET status = $2, failures = $3, due_at = $4, attempts = attempts || $5::jsonb WHERE id = $1',
      [id, status, failures + Number(!delivered), isoTime(at + (delay ?? 0)), JSON.stringify([{ at, ...reply }])],
    );
    if (status !== 'FAILED') return;
    // One message that a working receiver chokes on must not stop all the others.
    await this.database.pool.query(
      `UPDATE webhook SET paused_because = $2 WHERE id = $1 AND ($4 OR NOT EXISTS (
         SELECT FROM webhook_delivery WHERE webhook_id = $1 AND id > $3 AND status = 'DELIVERED'))`,
      [
        endpoint.id,
        code === GONE ? 'The receiver answered 410 Gone.' : 'Every attempt failed for three days.',
        id,
        code === GONE,
      ],
    );
  }
}
