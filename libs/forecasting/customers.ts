import { sum } from '#libs/common/arrays';
import type { CancellationModel } from './cancellations.js';
import type { Comparable } from './comparables.js';
import { bandOf } from './leads.js';
import type { PickUp } from './pick-up.js';
import type { PriceGap } from './prices.js';

/** What the customers of a service are read from. */
export interface Precedents extends PickUp {
  /** Each with the shift that brings its log prices to the level of the service. */
  readonly comparables: readonly (Comparable & { readonly shift: number })[];
  readonly cancellations: CancellationModel;
  /** Days until the service's sales close. */
  readonly lead: number;
}

export interface Customers {
  readonly partySizes: number[];
  readonly cancellationRate: number;
  /** Weighted by the chance that the booking is kept. */
  readonly prices: { price: number; weight: number }[];
}

/** What became of a comparable's own bookings carries the season and the price, which the model of cancelling lacks. */
const OWN_FATE = 0.6;

/** Who asks in a market in the time that is left. Those who had asked by now are added to `gap`, in the same pass. */
export function customersOf(market: string, precedents: Precedents, gap: PriceGap): Customers {
  const { comparables, cancellations, markets, worth, lead } = precedents;
  // Closures may have hidden all the late requests, and then the early ones must speak for them.
  const reached = markets.get(market)?.visible ? Infinity : bandOf(lead);
  const sizes: number[] = [];
  const prices: Customers['prices'] = [];
  let keptWeight = 0;
  for (const { digest, weight: likeness, shift } of comparables) {
    const uplift = Math.exp(shift);
    for (const sighting of digest.byMarket.get(market) ?? []) {
      const { segment, band, size, price, outcome, cancelledAt } = sighting;
      const weight = likeness * worth[band];
      const modelled = cancellations.kept(segment, sighting.lead);
      if (sighting.lead > lead) gap.add('then', sighting, weight * modelled, shift);
      if (band > reached) continue;
      const settled = outcome === 'sold' && digest.complete;
      const kept = settled ? modelled + OWN_FATE * (Number(cancelledAt === undefined) - modelled) : modelled;
      while (sizes.length < size) sizes.push(0);
      sizes[size - 1] += weight;
      keptWeight += weight * kept;
      prices.push({ price: price * uplift, weight: weight * kept });
    }
  }
  const total = sum(sizes);
  return {
    partySizes: sizes.map((weight) => weight / total),
    cancellationRate: Math.max(0, 1 - keptWeight / total),
    prices,
  };
}
