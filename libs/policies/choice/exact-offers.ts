import { sumBy } from '#libs/common/arrays';
import type { OfferSets } from '../controls/offer-sets.js';
import type { Problem } from '../problem.js';
import { bestOffer } from './assortment.js';
import { cohortAt, marketsOf } from './markets.js';

/** What one step of the exact programme adds under choice (Miranda Bront et al. 2009, eq. 2). */
export function choiceGain(problem: Problem): (margins: Float64Array, phase: number) => number {
  const phases = problem.demand.phases.map((_, phase) =>
    marketsOf(problem).cohorts.flatMap(({ mixture, stretches }) =>
      stretches
        .filter((stretch) => stretch.phase === phase)
        .map(({ rate }) => ({ mixture, rate, own: new Float64Array(mixture.products.length) })),
    ),
  );
  return (margins, phase) => {
    let gain = 0;
    for (const { mixture, rate, own } of phases[phase]) {
      for (let at = 0; at < own.length; at++) own[at] = margins[mixture.products[at]];
      gain += rate * bestOffer(mixture, own, Infinity).value;
    }
    return gain;
  };
}

/** What choice adds to one step in one state, in units of the work that one product takes. */
export function offerWork(problem: Problem): number {
  return problem.choice ? sumBy(marketsOf(problem).all, ({ products }) => 2 ** products.length) : 0;
}

/** The offers that one step's margins call for. */
export function bestOffers(
  problem: Problem,
  time: number,
  margins: readonly number[],
  prices: Float64Array,
): OfferSets {
  const openings: OfferSets['openings'][number][] = problem.products.map(() => null);
  for (const market of marketsOf(problem).all) {
    const own = market.products.map((product) => margins[product]);
    const { offered } = bestOffer(cohortAt(market, time).mixture, own, Infinity);
    market.products.forEach((product, at) => (openings[product] = offered[at] ? [{ from: 0, until: Infinity }] : []));
  }
  return { kind: 'offer-sets', openings, prices };
}
