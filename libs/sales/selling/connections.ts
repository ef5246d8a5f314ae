import { sumBy } from '#libs/common/arrays';
import type { Part } from './part.js';
import type { Want } from './want.js';

const MOST_COMBINATIONS = 64;

/** Splits a request into sales. Journeys that follow on from each other within one network are one sale. */
export function connections(wants: readonly Want[]): Want[][] {
  const sales: Want[][] = [];
  for (const want of wants) {
    const last = sales.at(-1);
    if (last && continues(last, want)) last.push(want);
    else sales.push([want]);
  }
  return sales;
}

function continues(connection: readonly Want[], next: Want): boolean {
  const last = connection[connection.length - 1];
  const label = (want: Want, end: 'from' | 'to') => want.state.offering.labelOf(want[end]);
  return (
    next.state.definition.kind === 'departure' &&
    next.state.terms.networkId === last.state.terms.networkId &&
    next.size === last.size &&
    label(next, 'from') === label(last, 'to') &&
    connection.every((earlier) => earlier.state !== next.state && label(earlier, 'from') !== label(next, 'to'))
  );
}

/** The ways to pay for a sale, cheapest first. `sale` is the position of its first item in the booking. */
export function fareCombinations(connection: readonly Want[], sale: number): Part[][] {
  let combinations: Part[][] = [[]];
  for (const [step, { state, fares, ...wanted }] of connection.entries()) {
    const { from, to, size } = wanted;
    const parts = fares.map((fare): Part => {
      const { pool, family, price, nightly } = fare;
      const trip = {
        position: sale + step,
        sale,
        from,
        to,
        size,
        pool,
        family: family.code,
        price: price * size,
        nightly,
      };
      return { state, fare, trip, need: { pool: state.layout.pools.indexOf(pool), ...wanted } };
    });
    combinations = combinations.flatMap((earlier) => parts.map((part) => [...earlier, part]));
    combinations.sort((a, b) => priceOf(a) - priceOf(b));
    // The dearest is kept, as it is the last to close.
    combinations.splice(MOST_COMBINATIONS - 1, Math.max(0, combinations.length - MOST_COMBINATIONS));
  }
  return combinations;
}

export function priceOf(parts: readonly Part[]): number {
  return sumBy(parts, ({ trip }) => trip.price);
}
