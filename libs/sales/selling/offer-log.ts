import type { Span } from '#libs/inventory/layout';
import type { Sql } from '#libs/event-store/database';

/** One search in which there was something to choose between, with what it found open, which may be nothing. */
export interface OfferShownRow {
  readonly inventory_ids: readonly string[];
  readonly at: string;
  readonly shopper: string;
  readonly size: number;
  /** The two ends of the search. */
  readonly trip: string;
  /** What else narrowed it: the date or departure, and the class. */
  readonly scope: string;
  readonly itineraries: readonly {
    readonly rides: readonly (Span & { readonly inventoryId: string })[];
    readonly open: readonly (readonly [pool: string, family: string])[];
  }[];
}

export type OfferShown = Omit<OfferShownRow, 'inventory_ids' | 'at'> & { readonly at: number };

const MOST_READ = 200_000;

/** The latest searches that touched any of these inventories, oldest first. */
export async function readOffersShown(sql: Sql, inventoryIds: readonly string[]): Promise<OfferShown[]> {
  const { rows } = await sql.query<Omit<OfferShown, 'at'> & { at: Date }>(
    `SELECT at, shopper, size, trip, scope, itineraries FROM offer_shown
     WHERE inventory_ids && $1::uuid[] ORDER BY at DESC LIMIT ${MOST_READ}`,
    [inventoryIds],
  );
  return rows.reverse().map((row) => ({ ...row, at: row.at.getTime() }));
}
