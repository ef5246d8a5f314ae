import type { Sql } from '#libs/event-store/database';
import { readStayDemand } from '#libs/projections/stay-demand';
import type { PropertyDefinition } from '#libs/sales/properties/definition';
import { LocalDays } from '#libs/sales/properties/local-days';

/** A year to test on, and the year before it to forecast from. */
export const MEMORY_DAYS = 770;

/** The requests for the arrival days that have ended by `now`. */
export async function propertyHistory(sql: Sql, id: string, definition: PropertyDefinition, now: number) {
  const today = LocalDays.in(definition.timeZone).dayAt(now);
  return { today, stays: await readStayDemand(sql, id, definition, { from: today - MEMORY_DAYS, to: today }) };
}

export type PropertyHistory = Awaited<ReturnType<typeof propertyHistory>>;
