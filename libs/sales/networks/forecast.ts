import type { Span } from '#libs/inventory/layout';
import type { Uncertainty } from '#libs/policies/problem';

/** A trip at one fare, on a named inventory. */
export interface FaredTrip extends Span {
  readonly inventoryId: string;
  readonly pool: string;
  readonly family: string;
}

/** The demand for one trip, or one connection, at one fare. */
export interface ForecastEntry {
  readonly trips: readonly FaredTrip[];
  /** Parties that are expected to ask, between the forecast's date and the close of sales. */
  readonly requests: number;
  /** The shares of parties of one, two and so on. They add up to 1. */
  readonly partySizes: readonly number[];
  /** The shares of the requests that come in equal parts of the time left. They add up to 1. */
  readonly curve: readonly number[];
  readonly cancellationRate: number;
}

export interface Forecast {
  /** When it was made. It says nothing of earlier demand. */
  readonly from: number;
  readonly entries: readonly ForecastEntry[];
  readonly uncertainty?: Uncertainty;
}

/** The name by which controls, and counts of sales, know a product. */
export function productName(trips: readonly FaredTrip[], size: number): string {
  const parts = trips.map(
    ({ inventoryId, from, to, pool, family }) => `${inventoryId} ${from}-${to} ${pool} ${family}`,
  );
  return `${parts.join(' + ')} x${size}`;
}
