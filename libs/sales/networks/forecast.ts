import type { Span } from '#libs/inventory/layout';
import type { Product, Uncertainty } from '#libs/policies/problem';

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
  /** A low and a high guess of them, for robust controls. */
  readonly range?: Product['range'];
  /** The shares of parties of one, two and so on. They add up to 1. */
  readonly partySizes: readonly number[];
  /** The shares of the requests that come in equal parts of the time left. They add up to 1. */
  readonly curve: readonly number[];
  readonly cancellationRate: number;
}

/** Shoppers who pick among the alternatives that are open. */
export interface CustomerSegment extends Omit<ForecastEntry, 'trips' | 'requests'> {
  readonly name: string;
  readonly model: 'LOGIT' | 'RANKING' | 'EXPONOMIAL';
  readonly alternatives: readonly { readonly trips: readonly FaredTrip[]; readonly weight: number }[];
  readonly noPurchaseWeight: number;
  /** Parties that are expected to look, whether or not they buy. */
  readonly shoppers: number;
  /** When they come. By default, from the forecast's date until the last alternative leaves sale. */
  readonly from?: number;
  readonly until?: number;
}

export interface Forecast {
  /** When it was made. It says nothing of earlier demand. */
  readonly from: number;
  readonly entries: readonly ForecastEntry[];
  readonly segments?: readonly CustomerSegment[];
  readonly uncertainty?: Uncertainty;
}

/** The name of a trip or connection at one fare, whatever the size of the party. */
export function fareName(trips: readonly FaredTrip[]): string {
  return trips
    .map(({ inventoryId, from, to, pool, family }) => `${inventoryId} ${from}-${to} ${pool} ${family}`)
    .join(' + ');
}

/** The name by which controls, and counts of sales, know a product. */
export function productName(trips: readonly FaredTrip[], size: number): string {
  return `${fareName(trips)} x${size}`;
}

/** The `fareName` within a `productName`. */
export function fareOf(product: string): string {
  return product.slice(0, product.lastIndexOf(' x'));
}

/** Puts segments in the place of whatever a forecast says of the fares that they consider. */
export function withSegments(forecast: Forecast, segments: readonly CustomerSegment[]): Forecast {
  const covered = new Set(segments.flatMap(({ alternatives }) => alternatives.map(({ trips }) => fareName(trips))));
  const isLeft = ({ trips }: Pick<ForecastEntry, 'trips'>) => !covered.has(fareName(trips));
  const kept = (forecast.segments ?? []).filter(({ alternatives }) => alternatives.every(isLeft));
  return { ...forecast, entries: forecast.entries.filter(isLeft), segments: [...kept, ...segments] };
}
