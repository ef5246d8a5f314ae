import { DAY } from '#libs/common/clock';
import type { Sql } from '#libs/event-store/database';
import type { Span } from '#libs/inventory/layout';
import type { LocalDays } from '#libs/sales/properties/local-days';
import type { Item } from '#libs/sales/state/item';

/** A stay that was confirmed, here or in the system whose history was imported. Times are day numbers, in local time. */
export interface StayRecord extends Span {
  readonly rooms: number;
  readonly roomType: string;
  readonly ratePlan?: string;
  /** A kind of guest with its own habits of cancelling. */
  readonly segment?: string;
  /** For all its rooms and nights. */
  readonly total: number;
  /** For one room. Without it, the nights cost the same. */
  readonly nightly?: readonly number[];
  readonly bookedAt: number;
  /** A no-show is cancelled as its first night ends. */
  readonly cancelledAt?: number;
  /** It was cancelled for another stay, which is the same demand. */
  readonly exchanged?: boolean;
}

const OVERLAPPING = `FROM booking_item WHERE inventory_id = $1 AND item->>'kind' = 'property'
  AND (item->>'to')::int > $2 AND (item->>'from')::int < $3`;

/** Reads the stays of a property, whether or not they have ended. */
export class StayRecords {
  constructor(private readonly sql: Sql) {}

  /** Those that arrive, stay or leave on a day, in the order of booking. */
  async onDay(propertyId: string, day: number): Promise<Item[]> {
    const { rows } = await this.sql.query<{ item: Item }>(
      `SELECT item ${OVERLAPPING} AND status IN ('HELD', 'CONFIRMED') ORDER BY booking_id, position`,
      [propertyId, day - 1, day + 1],
    );
    return rows.map(({ item }) => item);
  }

  /** Those with a night in the span, cancelled ones included. */
  async during(propertyId: string, days: LocalDays, { from, to }: Span): Promise<StayRecord[]> {
    const own = await this.sql.query<{ item: Item }>(`SELECT item ${OVERLAPPING} AND NOT item ? 'heldUntil'`, [
      propertyId,
      from,
      to,
    ]);
    const past = await this.sql.query<{ stay: StayRecord }>(
      `SELECT json_strip_nulls(json_build_object('from', arrival, 'to', departure, 'rooms', rooms, 'roomType', room_type,
         'ratePlan', rate_plan, 'segment', segment, 'total', total, 'bookedAt', booked_at, 'cancelledAt', cancelled_at)) AS stay
       FROM past_stay WHERE inventory_id = $1 AND departure > $2 AND arrival < $3`,
      [propertyId, from, to],
    );
    return [...past.rows.map(({ stay }) => stay), ...own.rows.map(({ item }) => recordOf(item, days))];
  }
}

function recordOf(item: Item, days: LocalDays): StayRecord {
  const { from, to, size: rooms, pool: roomType, family: ratePlan, price: total, nightly, exchanged, endedAt } = item;
  const taken = item.status === 'CONFIRMED' && item.progress !== 'NO_SHOW' && item.progress !== 'TURNED_AWAY';
  const cancelledAt = taken ? undefined : item.progress ? from + 1 : days.timeAt(endedAt ?? from * DAY);
  const bookedAt = days.timeAt(item.bookedAt);
  return { from, to, rooms, roomType, ratePlan, segment: ratePlan, total, nightly, bookedAt, cancelledAt, exchanged };
}
