import { DateTime } from 'luxon';
import { v7 as uuid } from 'uuid';
import { z } from 'zod';
import { type Clock, isoTime } from '#libs/common/clock';
import { optional, orDefault, text, timeZone } from '#libs/common/fields';
import { parseInput } from '#libs/common/input-error';
import { mapPage, type Page, type PageRequest, paginate } from '#libs/common/page';
import type { Sql } from '#libs/event-store/database';

const salesInput = z.object({ days: orDefault(z.int().min(1).max(92), 28), timeZone: orDefault(timeZone, 'UTC') });

interface Listed {
  readonly id: string;
  readonly startsAt: Date;
}

/** Reads across all inventories, whatever their kind. */
export class Overview {
  constructor(
    private readonly sql: Sql,
    private readonly clock: Clock,
  ) {}

  /** A property is always on sale, so it counts as having started before anything else. */
  async onSale(rawSearch: unknown, page: PageRequest): Promise<Page<string>> {
    const search = parseInput(optional(text()), rawSearch, 'search');
    const key = {
      schema: z.tuple([z.iso.datetime(), z.uuid()]),
      of: ({ startsAt, id }: Listed): [string, string] => [startsAt.toISOString(), id],
    };
    const listed = await paginate<Listed, [string, string]>(page, key, async (limit, after) => {
      const { rows } = await this.sql.query<Listed>(
        `SELECT inventory_id AS id, start AS "startsAt"
         FROM inventory, LATERAL (SELECT CASE kind WHEN 'property' THEN 'epoch' ELSE starts_at END AS start) listed
         WHERE NOT cancelled AND (kind = 'property' OR starts_at >= $1)
           AND ($2::text IS NULL OR strpos(lower(concat_ws(' ', code, definition->>'name', definition->>'line')), lower($2)) > 0)
           AND ($3::timestamptz IS NULL OR (start, inventory_id) > ($3, $4::uuid))
         ORDER BY start, inventory_id LIMIT $5`,
        [isoTime(this.clock()), search, after?.[0], after?.[1], limit],
      );
      return rows;
    });
    return mapPage(listed, ({ id }) => id);
  }

  async dailySales(raw: unknown) {
    const input = parseInput(salesInput, raw);
    const today = DateTime.fromMillis(this.clock(), { zone: input.timeZone }).startOf('day');
    const starts = Array.from({ length: input.days }, (_, day) => today.minus({ days: input.days - 1 - day }));
    const since = starts[0].toMillis();
    // Booking ids grow with time, so the primary key finds the recent ones.
    const firstId = uuid({ msecs: since, random: new Uint8Array(16) });
    const { rows } = await this.sql.query<{ day: number; currency: string; places: number; minor: number }>(
      `SELECT width_bucket((item->>'bookedAt')::float8, $2::float8[]) AS day, item->>'currency' AS currency,
              coalesce(sum((item->>'size')::int) FILTER (WHERE status = 'CONFIRMED'), 0) AS places,
              sum((item->>'paid')::bigint - (item->>'refunded')::bigint)::bigint AS minor
       FROM booking_item WHERE booking_id >= $1 AND (item->>'bookedAt')::float8 >= ($2::float8[])[1]
       GROUP BY 1, 2 ORDER BY 1, 2`,
      [firstId, starts.map((start) => start.toMillis())],
    );
    return rows.map(({ day, currency, places, minor }) => ({
      date: starts[day - 1].toISODate(),
      places,
      revenue: { minor, currency },
    }));
  }
}
