import type { Logger } from 'pino';
import { DAY, isoTime } from '#libs/common/clock';
import type { Sql } from '#libs/event-store/database';
import { insertInto, runAll } from '#libs/event-store/rows';
import type { OfferShownRow } from './offer-log.js';
import type { Part, Refused } from './part.js';
import type { Shopper } from './shopper.js';

export interface UnmetDemandRow {
  readonly inventory_id: string;
  readonly at: string;
  readonly shopper: string;
  readonly channel: string;
  readonly from_segment: number;
  readonly to_segment: number;
  readonly size: number;
  readonly pool: string;
  readonly family: string;
  readonly price: number;
  readonly code: Refused['code'];
}

const insertRows = insertInto<UnmetDemandRow>('unmet_demand', {
  inventory_id: 'uuid',
  at: 'timestamptz',
  shopper: 'text',
  channel: 'text',
  from_segment: 'int',
  to_segment: 'int',
  size: 'int',
  pool: 'text',
  family: 'text',
  price: 'bigint',
  code: 'text',
});
const insertOffers = insertInto<OfferShownRow>('offer_shown', {
  inventory_ids: 'uuid[]',
  at: 'timestamptz',
  shopper: 'text',
  size: 'int',
  trip: 'text',
  scope: 'text',
  itineraries: 'jsonb',
});
const FLUSH_INTERVAL = 1000;
const MOST_BUFFERED = 20_000;
/** Long enough to see the same season twice. */
const RETENTION = 800 * DAY;
/** There are far more of these. They last as long as one sales period can. */
const OFFER_RETENTION = 400 * DAY;

/**
 * What sales records hide: searches that found nothing open, and what shoppers had to choose from. It informs forecasts
 * and nothing else, so it is written in batches, and a crash or a flood may lose a second of it.
 */
export class DemandLog {
  private rows: UnmetDemandRow[] = [];
  private offers: OfferShownRow[] = [];
  private written: Promise<void> = Promise.resolve();
  private readonly timer = setInterval(() => void this.flush(), FLUSH_INTERVAL).unref();

  constructor(
    private readonly sql: Sql,
    private readonly logger: Logger,
  ) {}

  static row({ state, trip }: Part, code: Refused['code'], { hash, channel }: Shopper, now: number): UnmetDemandRow {
    const { from, to, size, pool, family, price } = trip;
    const asked = { from_segment: from, to_segment: to, size, pool, family, price };
    return { inventory_id: state.id, at: isoTime(now), shopper: hash, channel, code, ...asked };
  }

  record(rows: readonly UnmetDemandRow[]): void {
    if (this.rows.length < MOST_BUFFERED) this.rows.push(...rows);
  }

  recordOffer(row: OfferShownRow): void {
    if (this.offers.length < MOST_BUFFERED) this.offers.push(row);
  }

  /** Also waits for what an earlier call is still writing. */
  flush(): Promise<void> {
    return (this.written = this.written.then(() => this.write()));
  }

  private async write(): Promise<void> {
    const { rows, offers } = this;
    [this.rows, this.offers] = [[], []];
    await runAll(this.sql, [...insertRows(rows), ...insertOffers(offers)]).catch((err: unknown) =>
      this.logger.warn({ err }, 'Demand was not recorded'),
    );
  }

  async forgetOld(now: number): Promise<void> {
    await this.sql.query('DELETE FROM unmet_demand WHERE at < $1', [isoTime(now - RETENTION)]);
    await this.sql.query('DELETE FROM offer_shown WHERE at < $1', [isoTime(now - OFFER_RETENTION)]);
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    await this.flush();
  }
}
