import { range, sumBy } from '#libs/common/arrays';
import type { InventoryState } from '../state/inventory-state.js';
import { type Counted, Tally, type Uncommitted } from '../state/tally.js';
import { inScope, type Override } from './override.js';

/** The override that settles a sale, if any does. One that closes wins over one that opens. */
export function rulingOverride(
  state: InventoryState,
  sale: Counted & { readonly price: number },
  now: number,
  uncommitted: Uncommitted,
): Override | undefined {
  const closes = (override: Override) => {
    switch (override.kind) {
      case 'BID_PRICE_FLOOR': {
        const { from, to } = override.scope.segments ?? sale;
        return sale.price < override.floor * sale.size * (Math.min(to, sale.to) - Math.max(from, sale.from));
      }
      case 'LIMIT': {
        const held = tallies(state, override.id, (other) => inScope(override.scope, other), uncommitted);
        return sumBy(held, ({ total }) => total) + sale.size > override.limit;
      }
      default:
        return override.kind === 'CLOSE';
    }
  };
  const inForce = state.terms.overrides.filter(({ scope, expiresAt }) => now < expiresAt && inScope(scope, sale));
  return inForce.find(closes) ?? inForce.find(({ kind }) => kind === 'OPEN');
}

/** How many places the allotments leave to the sale's channel over its span. */
export function allottedRoom(state: InventoryState, sale: Counted, now: number, uncommitted: Uncommitted): number {
  const allotments = state.terms.allotments.filter(
    ({ pool, releaseAt = Infinity }) => pool === sale.pool && now < releaseAt,
  );
  if (allotments.length === 0) return Infinity;
  const unsold = allotments.map(({ channel, pool, places }) => {
    const matches = (other: Counted) => other.channel === channel && other.pool === pool;
    const held = tallies(state, JSON.stringify([channel, pool]), matches, uncommitted);
    return (segment: number) => Math.max(0, places - sumBy(held, (tally) => tally.on(segment)));
  });
  const own = allotments.findIndex(({ channel }) => channel === sale.channel);
  const pool = state.layout.pools.indexOf(sale.pool);
  const roomOn = (segment: number) =>
    own >= 0
      ? unsold[own](segment)
      : state.matrix.freeInPool(pool, { from: segment, to: segment + 1 }) - sumBy(unsold, (on) => on(segment));
  return Math.max(0, Math.min(...range(sale.from, sale.to).map(roomOn)));
}

function tallies(
  state: InventoryState,
  key: string,
  matches: (sale: Counted) => boolean,
  uncommitted: Uncommitted,
): Tally[] {
  const pending = new Tally(matches);
  for (const [sale, sign] of uncommitted) pending.count(sale, sign);
  return [state.items.tally(key, matches), pending];
}
