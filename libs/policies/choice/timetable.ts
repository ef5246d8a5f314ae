import type { OfferSets, Opening } from '../controls/offer-sets.js';
import type { Situation } from '../method.js';
import type { Problem } from '../problem.js';
import type { FluidPlan, Showing } from './choice-lp.js';
import { type Cohort, marketsOf } from './markets.js';

/** Shows each cohort its offers one after another, in the order given (Miranda Bront et al. 2009, section 6). */
export function inTurn(problem: Problem, plan: FluidPlan, time: number): OfferSets {
  return offerSets(problem, plan, time, (cohort, before, after) => ({
    from: before > 0 ? cohort.timeAfter(time, before) : cohort.from,
    until: cohort.timeAfter(time, after),
  }));
}

/** Shows each shopper an offer drawn in proportion to its planned showings (Jasin and Kumar 2012, section 2.3). */
export function byLottery(problem: Problem, plan: FluidPlan, time: number): OfferSets {
  return offerSets(problem, plan, time, (cohort, before, after) => {
    const shoppers = cohort.shoppers(time);
    return { from: cohort.from, until: cohort.until, draws: [before / shoppers, after / shoppers] };
  });
}

/** Keeps each product open until it has made its planned sales (Barbier et al., section 3.3). */
export function upToSales(problem: Problem, sales: Float64Array, prices: Float64Array, { sold }: Situation): OfferSets {
  return {
    kind: 'offer-sets',
    openings: marketsOf(problem).ofProduct.map((market) => (market ? [{ from: 0, until: Infinity }] : null)),
    salesLimits: sales.map((planned, product) => sold[product] + Math.round(planned)),
    prices,
  };
}

export function salesOf(problem: Problem, { showings }: FluidPlan): Float64Array {
  const sales = new Float64Array(problem.products.length);
  marketsOf(problem).cohorts.forEach(({ mixture }, cohort) => {
    for (const { offered, shoppers } of showings[cohort]) {
      mixture.sales(offered).forEach((share, at) => (sales[mixture.products[at]] += shoppers * share));
    }
  });
  return sales;
}

/** So that fares close as departure nears, as travellers expect. */
export function widestFirst(showings: readonly Showing[]): Showing[] {
  const width = ({ offered }: Showing) => offered.filter(Boolean).length;
  return showings.toSorted((a, b) => width(b) - width(a));
}

/** `open` places the showing that comes after so many of a cohort's shoppers. */
function offerSets(
  problem: Problem,
  { showings, prices }: FluidPlan,
  time: number,
  open: (cohort: Cohort, before: number, after: number) => Opening,
): OfferSets {
  const { all, cohorts, ofProduct } = marketsOf(problem);
  // A plan has no offer for shoppers that it did not expect, and they should not find everything closed.
  const expected = new Set(all.filter((market) => market.cohorts.some((cohort) => cohort.shoppers(time) > 0)));
  const openings = ofProduct.map((market): Opening[] | null => (market && expected.has(market) ? [] : null));
  cohorts.forEach((cohort, index) => {
    let served = 0;
    for (const { offered, shoppers } of showings[index]) {
      const opening = open(cohort, served, (served += shoppers));
      cohort.mixture.products.forEach((product, at) => offered[at] && openings[product]?.push(opening));
    }
  });
  return { kind: 'offer-sets', openings, prices };
}
