import { optional, text } from '#libs/common/fields';
import { parseInput } from '#libs/common/input-error';
import { type Page, type PageRequest, paginate } from '#libs/common/page';
import type { Sql } from '#libs/event-store/database';

/** Part of an itinerary, by the stops' positions on the departure. */
export interface Ride {
  readonly inventoryId: string;
  readonly from: number;
  readonly to: number;
}

export interface RouteQuery {
  readonly from: string;
  readonly to: string;
  /** At the first stop, in the departure's zone. */
  readonly date: string;
  readonly maxChanges: number;
  readonly minConnectionMinutes: number;
}

interface Station {
  readonly code: string;
  readonly name: string;
}

const MOST_DIRECT = 100;
const MOST_CONNECTIONS = 20;
const LONGEST_WAIT = '4 hours';

const BOARDINGS = `
  SELECT * FROM departure_call WHERE stop = $1 AND local_date = $3 AND boarding
    AND departs_at BETWEEN $3::date - interval '2 days' AND $3::date + interval '3 days'`;

const DIRECT = `
  SELECT json_build_array(json_build_object('inventoryId', a.inventory_id, 'from', a.position, 'to', b.position)) AS rides,
         a.departs_at, b.arrives_at
  FROM (${BOARDINGS}) a JOIN departure_call b ON b.inventory_id = a.inventory_id AND b.position > a.position
  WHERE b.stop = $2 AND b.alighting ORDER BY a.departs_at, a.inventory_id LIMIT ${MOST_DIRECT}`;

// For each first train that does not go there itself, the change that arrives soonest.
const ONE_CHANGE = `
  SELECT * FROM (
    SELECT DISTINCT ON (a.inventory_id)
           json_build_array(json_build_object('inventoryId', a.inventory_id, 'from', a.position, 'to', b.position),
                            json_build_object('inventoryId', c.inventory_id, 'from', c.position, 'to', d.position)) AS rides,
           a.departs_at, d.arrives_at
    FROM (${BOARDINGS}) a
    JOIN departure_call b ON b.inventory_id = a.inventory_id AND b.position > a.position AND b.alighting
    JOIN departure_call c ON c.stop = b.stop AND c.inventory_id <> a.inventory_id AND c.boarding
     AND c.departs_at BETWEEN b.arrives_at + make_interval(mins => $4) AND b.arrives_at + interval '${LONGEST_WAIT}'
    JOIN departure_call d ON d.inventory_id = c.inventory_id AND d.position > c.position AND d.stop = $2 AND d.alighting
    WHERE NOT EXISTS (SELECT FROM departure_call e
                      WHERE e.inventory_id = a.inventory_id AND e.position > a.position AND e.stop = $2 AND e.alighting)
    ORDER BY a.inventory_id, d.arrives_at, c.departs_at DESC
  ) best ORDER BY arrives_at - departs_at LIMIT ${MOST_CONNECTIONS}`;

/** Finds stations, and the departures that run between them. */
export class Timetable {
  constructor(private readonly sql: Sql) {}

  /** In order of leaving. */
  async itineraries({ from, to, date, maxChanges, minConnectionMinutes }: RouteQuery): Promise<Ride[][]> {
    type Row = { rides: Ride[]; departs_at: Date };
    const { rows } = await this.sql.query<Row>({ name: 'direct trains', text: DIRECT, values: [from, to, date] });
    if (maxChanges > 0) {
      const values = [from, to, date, minConnectionMinutes];
      rows.push(...(await this.sql.query<Row>({ name: 'connections', text: ONE_CHANGE, values })).rows);
    }
    return rows.sort((a, b) => a.departs_at.getTime() - b.departs_at.getTime()).map(({ rides }) => rides);
  }

  stations(search: unknown, page: PageRequest): Promise<Page<Station>> {
    const wanted = parseInput(optional(text()), search, 'search');
    return paginate(page, { schema: text(), of: ({ code }: Station) => code }, async (limit, after) => {
      const { rows } = await this.sql.query<Station>(
        `SELECT DISTINCT ON (stop) stop AS code, name FROM departure_call
         WHERE ($1::text IS NULL OR strpos(lower(stop || ' ' || name), lower($1)) > 0) AND ($2::text IS NULL OR stop > $2)
         ORDER BY stop LIMIT $3`,
        [wanted, after, limit],
      );
      return rows;
    });
  }
}
