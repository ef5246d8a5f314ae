import { z } from 'zod';
import { isId, optional, orDefault } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import type { Sql } from '#libs/event-store/database';
import { logHead } from '#libs/event-store/log';
import { itemId } from '#libs/sales/state/item';
import {
  CHANGE_TYPES,
  type Change,
  changesOf,
  type ChangeType,
  type EventDigest,
  type ItemDigest,
  withoutEchoes,
} from './changes.js';

const EVENTS_PER_PAGE = 500;

export const changeTypes = optional(z.array(z.enum(CHANGE_TYPES)).min(1).max(CHANGE_TYPES.length));

const requestInput = z.object({
  after: orDefault(z.string().regex(/^\d{1,15}$/, 'is not a cursor from this feed'), '0'),
  types: changeTypes,
});

export interface ChangeFilter {
  /** Whose bookings. Without it, everyone's. */
  readonly channel?: string;
  readonly types?: readonly ChangeType[];
}

export interface ChangePage {
  readonly changes: readonly Change[];
  /** The position in the log up to which all has been told. */
  readonly cursor: number;
  readonly hasMore: boolean;
}

// Definitions and tariffs are large and name no item, so they are never unpacked.
const DIGESTS = `
  SELECT position, stream, type, at, data->>'cause' AS cause,
         array_remove(ARRAY[coalesce(data->>'item', (data->>'bookingId') || '/' || (data->>'position'),
                                     (data#>>'{ended,bookingId}') || '/' || (data#>>'{ended,position}'))], NULL)
           || ARRAY(SELECT jsonb_path_query(data, '$.moves[*][0]') #>> '{}')
           || ARRAY(SELECT jsonb_array_elements_text(data->'unseated')) AS items,
         ARRAY(SELECT inventory_id::text FROM inventory WHERE inventory_id = network AND network_id = network
               UNION SELECT inventory_id::text FROM inventory WHERE network_id = network AND network_id <> inventory_id
               ORDER BY 1) AS members
  FROM (SELECT position, stream, type, at,
               CASE WHEN type NOT IN ('InventoryCreated', 'FaresSet') THEN data::jsonb END AS data,
               substring(stream FROM '^network/(.*)')::uuid AS network
        FROM log_event WHERE position > $1 AND position <= $2
          AND (stream LIKE 'inventory/%' OR type IN ('PolicyChosen', 'ControlsPublished'))) event
  ORDER BY position`;

/** The log as channels may see it. It is worked out when it is asked for, so selling pays nothing for it. */
export class ChangeFeed {
  constructor(private readonly sql: Sql) {}

  now(): Promise<number> {
    return logHead(this.sql);
  }

  page(channel: string | undefined, raw: unknown): Promise<ChangePage> {
    const { after, types } = parseInput(requestInput, raw);
    return this.read(Number(after), { channel, types });
  }

  /** Positions have no gaps and follow the order of commit, so resuming from a cursor misses nothing. */
  async read(after: number, { channel, types }: ChangeFilter): Promise<ChangePage> {
    const head = await this.now();
    if (after > head) throw new InputError('after', 'is not a cursor from this feed');
    const cursor = Math.min(head, after + EVENTS_PER_PAGE);
    const { rows: events } = await this.sql.query<EventDigest>(DIGESTS, [after, cursor]);
    const items = await this.itemsOf(events);
    const changes = events.flatMap((event) => changesOf(event, items, channel));
    const wanted = changes.filter(({ type }) => types?.includes(type) ?? true);
    return { changes: withoutEchoes(wanted), cursor, hasMore: cursor < head };
  }

  private async itemsOf(events: readonly EventDigest[]): Promise<Map<string, ItemDigest>> {
    const bookingIds = events.flatMap(({ items }) => items.map((id) => id.split('/')[0])).filter(isId);
    const { rows } = await this.sql.query<ItemDigest>(
      `SELECT booking_id AS "bookingId", position, reference, channel, item->>'origin' AS origin,
              item->>'destination' AS destination
       FROM booking_item WHERE booking_id = ANY ($1)`,
      [bookingIds],
    );
    return new Map(rows.map((item) => [itemId(item), item]));
  }
}
