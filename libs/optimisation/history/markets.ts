import { range } from '#libs/common/arrays';
import type { Span } from '#libs/inventory/layout';
import type { Offering } from '#libs/sales/state/offering';

/** By the stops' codes, which mean the same on every departure of a line. */
type Market = readonly [from: string, to: string, pool: string, family: string];

export const marketName = (market: Market) => JSON.stringify(market);

export const marketNamed = (name: string) => JSON.parse(name) as Market;

export function labelsOf(offering: Offering): string[] {
  return range(offering.extent.from, offering.extent.to + 1).map((boundary) => offering.labelOf(boundary));
}

export function marketOn(offering: Offering, { from, to, pool }: Span & { pool: string }, family: string): string {
  return marketName([offering.labelOf(from), offering.labelOf(to), pool, family]);
}
