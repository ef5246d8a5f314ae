import { v7 as uuid } from 'uuid';
import { z } from 'zod';
import { type Clock, DAY, HOUR, isoTime } from '#libs/common/clock';
import { isId, optional, orDefault, text } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import { type Page, type PageRequest, paginate } from '#libs/common/page';
import type { Sql } from '#libs/event-store/database';
import { defineJob } from '#libs/optimisation/queue/job-kind';
import { changeTypes } from '../change-feed.js';
import type { Change, ChangeType } from '../changes.js';
import { newSecret } from './signature.js';
import type { TargetPolicy } from './target-policy.js';

export interface Webhook {
  readonly id: string;
  readonly url: string;
  readonly channel: string | null;
  readonly types: readonly ChangeType[] | null;
  readonly pausedBecause: string | null;
}

export interface Attempt {
  readonly at: number;
  readonly status?: number;
  readonly error?: string;
}

export type DeliveryStatus = 'PENDING' | 'DELIVERED' | 'FAILED';

export interface Delivery {
  readonly id: number;
  readonly change: Change;
  readonly status: DeliveryStatus;
  readonly attempts: readonly Attempt[];
  readonly nextAttemptAt: Date | null;
}

const LOG_KEPT = 30 * DAY;

const webhookInput = z.object({
  url: text(2000).pipe(z.url({ protocol: /^https?$/, error: 'must be an http or https URL' })),
  channel: optional(text()),
  allChannels: orDefault(z.boolean(), false),
  types: changeTypes,
});

const WEBHOOK = 'id, url, channel, types, paused_because AS "pausedBecause"';
const DELIVERY = `id, change, status, attempts, CASE WHEN status = 'PENDING' THEN due_at END AS "nextAttemptAt"`;

/** The endpoints that are sent changes, and the log of what was sent. */
export class Webhooks {
  constructor(
    private readonly sql: Sql,
    readonly targets: TargetPolicy,
    private readonly clock: Clock,
  ) {}

  /** It is sent what happens from now on. The secret is told this once. */
  async create(raw: unknown): Promise<{ webhook: Webhook; secret: string }> {
    const { channel, types, ...input } = parseInput(webhookInput, raw);
    if (input.allChannels === (channel !== undefined))
      throw new InputError('channel', 'give either this or allChannels');
    const url = new URL(input.url);
    if (url.username || url.password)
      throw new InputError('url', 'must not hold a password; check the signature instead');
    const objection = this.targets.objectionToUrl(url);
    if (objection) throw new InputError('url', `${url.hostname} ${objection}`);
    if (
      channel !== undefined &&
      !(await this.sql.query('SELECT FROM api_key WHERE channel = $1', [channel])).rowCount
    ) {
      throw new InputError('channel', 'no key has been made for this channel');
    }
    const secret = newSecret();
    const { rows } = await this.sql.query<Webhook>(
      `INSERT INTO webhook SELECT $1, $2, $3, $4, $5, position FROM log_head ON CONFLICT DO NOTHING RETURNING ${WEBHOOK}`,
      [uuid(), url.href, channel, types, secret],
    );
    if (!rows.length) throw new InputError('url', 'has a webhook for this channel already');
    return { webhook: rows[0], secret };
  }

  async list(): Promise<Webhook[]> {
    return (await this.sql.query<Webhook>(`SELECT ${WEBHOOK} FROM webhook ORDER BY id`)).rows;
  }

  /** Its log goes with it. True if there was one. */
  async remove(id: string): Promise<boolean> {
    return isId(id) && (await this.sql.query('DELETE FROM webhook WHERE id = $1', [id])).rowCount === 1;
  }

  /** A webhook that is resumed goes on from where it stopped, and tries again what had failed. */
  async setPaused(id: string, paused: boolean): Promise<Webhook> {
    const { rows } = await this.sql.query<Webhook>(
      `WITH revived AS (UPDATE webhook_delivery SET status = 'PENDING', failures = 0, due_at = $3
                        WHERE webhook_id = $1 AND $2::text IS NULL AND status <> 'DELIVERED'
                          AND (SELECT paused_because FROM webhook WHERE id = $1) IS NOT NULL)
       UPDATE webhook SET paused_because = $2 WHERE id = $1 RETURNING ${WEBHOOK}`,
      [isId(id) ? id : null, paused ? 'Staff paused it.' : null, isoTime(this.clock())],
    );
    if (!rows.length) throw new InputError('webhookId', 'there is no webhook with this id');
    return rows[0];
  }

  /** Newest first. */
  deliveries(id: string, status: DeliveryStatus | null | undefined, page: PageRequest): Promise<Page<Delivery>> {
    return paginate(page, { schema: z.int(), of: (delivery: Delivery) => delivery.id }, async (limit, before) => {
      const { rows } = await this.sql.query<Delivery>(
        `SELECT ${DELIVERY} FROM webhook_delivery
         WHERE webhook_id = $1 AND ($2::text IS NULL OR status = $2) AND ($3::bigint IS NULL OR id < $3)
         ORDER BY id DESC LIMIT $4`,
        [id, status, before, limit],
      );
      return rows;
    });
  }

  /** Sends it again now, under the same message id. */
  async redeliver(id: string): Promise<Delivery> {
    const { rows } = await this.sql.query<Delivery>(
      `UPDATE webhook_delivery SET status = 'PENDING', failures = 0, due_at = $2 WHERE id = $1 RETURNING ${DELIVERY}`,
      [/^\d{1,15}$/.test(id) ? id : null, isoTime(this.clock())],
    );
    if (!rows.length) throw new InputError('deliveryId', 'there is no delivery with this id');
    return rows[0];
  }
}

export const forgetDeliveriesJob = defineJob({
  name: 'forget-deliveries',
  lane: 'housekeeping',
  every: HOUR,
  async run(_: undefined, { database, store }) {
    await database.pool.query(`DELETE FROM webhook_delivery WHERE status = 'DELIVERED' AND due_at < $1`, [
      isoTime(store.clock() - LOG_KEPT),
    ]);
  },
});
