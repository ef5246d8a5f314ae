import { groupBy } from '#libs/common/arrays';
import { capacitiesOf } from '#libs/policies/capacity';
import type { Problem, Sale } from '#libs/policies/problem';
import { loadEntries } from '#libs/policies/sale';
import { type Entry, Programme } from '#libs/solver/programme';
import { alternativesOf, type Arrival, type Path } from './path.js';

/**
 * The most that any policy could earn on a path: the LP on the requests that came (Bumpensanti and Wang 2020, eq. 3).
 * A request that is later cancelled is taken to need no room and to earn what is not refunded. A choosing shopper may
 * be sold any one thing that they would accept, which no seller could arrange, so with choice the bound is loose.
 */
export function hindsightBound(
  { resources }: Pick<Problem, 'resources'>,
  { arrivals }: Pick<Path, 'arrivals'>,
): number {
  const numbers = new Map<Sale, number>();
  const keyOf = ({ sale, cancellation }: Arrival) => {
    if (!numbers.has(sale)) numbers.set(sale, numbers.size);
    return `${numbers.get(sale)}/${cancellation?.refund}`;
  };
  const kinds = groupBy(arrivals, (arrival) => alternativesOf(arrival).map(keyOf).sort().join());

  using programme = new Programme('maximise');
  programme.addLimits(capacitiesOf({ resources }));
  for (const alike of kinds.values()) {
    const alternatives = alternativesOf(alike[0]);
    const oneEach: Entry[] = alternatives.length > 1 ? [[programme.addRow({ upper: alike.length }), 1]] : [];
    for (const { sale, cancellation } of alternatives) {
      const room = cancellation ? [] : loadEntries(sale);
      const cost = sale.fare - (cancellation?.refund ?? 0);
      programme.addColumn({ cost, upper: alike.length, entries: [...room, ...oneEach] });
    }
  }
  return programme.solve().objective;
}
