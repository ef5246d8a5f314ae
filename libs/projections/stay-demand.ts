import type { Sql } from '#libs/event-store/database';
import type { Stay } from '#libs/forecasting/stays';
import type { Span } from '#libs/inventory/layout';
import type { PropertyDefinition } from '#libs/sales/properties/definition';
import { LocalDays } from '#libs/sales/properties/local-days';
import { StayRecords } from './stay-records.js';

export interface StayRequest extends Stay {
  readonly ratePlan?: string;
  /** It was only searched for, and never asked to be booked. */
  readonly searched?: boolean;
}

interface UnmetRow extends Span {
  readonly at: Date;
  readonly shopper: string;
  readonly size: number;
  readonly pool: string;
  readonly family: string;
  readonly price: number;
  readonly searched: boolean;
}

const UNMET = `
  SELECT * FROM (
    SELECT at, shopper, from_segment AS "from", to_segment AS "to", size, pool, family, price, true AS searched
    FROM unmet_demand WHERE inventory_id = $1
    UNION ALL
    SELECT at, data->>'shopper', trip.*, false FROM log_event,
      json_to_recordset(data->'trips') trip ("from" int, "to" int, size int, pool text, family text, price bigint)
    WHERE stream = 'inventory/' || $1 AND type = 'BookingRefused' AND data->>'code' <> 'SALES_CLOSED'
  ) unmet WHERE "from" >= $2 AND "from" < $3`;

/** Every request for the arrival days in `span`: sold here, imported, refused, or searched for in vain. */
export async function readStayDemand(
  sql: Sql,
  propertyId: string,
  { timeZone, roomTypes }: Pick<PropertyDefinition, 'timeZone' | 'roomTypes'>,
  span: Span,
): Promise<StayRequest[]> {
  const days = LocalDays.in(timeZone);
  const pools = new Map(roomTypes.map(({ code }, pool) => [code, pool]));
  const records = await new StayRecords(sql).during(propertyId, days, span);
  const sold = records
    .filter(({ from, exchanged }) => from >= span.from && !exchanged)
    .map(({ from, to, roomType, rooms, total, bookedAt, cancelledAt, segment, ratePlan }): StayRequest => {
      const stay = { arrival: from, nights: to - from, pool: pools.get(roomType) ?? -1, rooms, total };
      return { ...stay, bookedAt, outcome: 'sold', cancelledAt, segment, ratePlan };
    });
  const { rows } = await sql.query<UnmetRow>(UNMET, [propertyId, span.from, span.to]);
  const unmet = rows.map(({ at, shopper, from, to, size, pool, family, price, searched }): StayRequest => {
    const stay = { arrival: from, nights: to - from, pool: pools.get(pool) ?? -1, rooms: size, total: price };
    return {
      ...stay,
      bookedAt: days.timeAt(at.getTime()),
      outcome: 'unmet',
      segment: family,
      ratePlan: family,
      shopper,
      searched,
    };
  });
  return [...sold, ...unmet].filter(({ pool }) => pool >= 0);
}
