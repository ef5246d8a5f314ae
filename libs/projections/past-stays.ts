import type { Sql } from '#libs/event-store/database';
import type { Stay } from '#libs/forecasting/stays';

export interface PastStay extends Omit<Stay, 'pool' | 'outcome'> {
  readonly row: number;
  readonly roomType: string;
  readonly ratePlan?: string;
}

const COVERED = 'inventory_id = $1 AND source <> $2 AND arrival BETWEEN $3 AND $4 AND room_type = ANY ($5)';

/**
 * Saves an import's history, in one statement, in the place of what earlier imports had for the same arrival dates and
 * room types. So exports may overlap. `source` names the import, and a repeat of it adds nothing. Returns how many went.
 */
export async function replacePastStays(
  sql: Sql,
  propertyId: string,
  source: string,
  stays: readonly PastStay[],
  dryRun = false,
): Promise<number> {
  if (stays.length === 0) return 0;
  const first = stays.reduce((earliest, { arrival }) => Math.min(earliest, arrival), Infinity);
  const last = stays.reduce((latest, { arrival }) => Math.max(latest, arrival), -Infinity);
  const scope = [propertyId, source, first, last, [...new Set(stays.map(({ roomType }) => roomType))]];
  const columns = [
    'row',
    'arrival',
    'nights',
    'rooms',
    'roomType',
    'ratePlan',
    'segment',
    'total',
    'bookedAt',
    'cancelledAt',
  ] as const;
  const { rows } = await (dryRun
    ? sql.query<{ count: number }>(`SELECT count(*) FROM past_stay WHERE ${COVERED}`, scope)
    : sql.query<{ count: number }>(
        `WITH gone AS (DELETE FROM past_stay WHERE ${COVERED} RETURNING 1),
         added AS (
           INSERT INTO past_stay
           SELECT $1, $2, line, arrival, arrival + nights, rooms, room_type, rate_plan, segment, total, booked_at, cancelled_at
           FROM unnest($6::int[], $7::int[], $8::int[], $9::int[], $10::text[], $11::text[], $12::text[], $13::bigint[], $14::float8[], $15::float8[])
             AS stay (line, arrival, nights, rooms, room_type, rate_plan, segment, total, booked_at, cancelled_at)
           ON CONFLICT DO NOTHING)
         SELECT count(*) FROM gone`,
        [...scope, ...columns.map((column) => stays.map((stay) => stay[column]))],
      ));
  return rows[0].count;
}
