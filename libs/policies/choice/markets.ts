import { groupBy, range, sum } from '#libs/common/arrays';
import { DisjointSets } from '#libs/common/disjoint-sets';
import type { Problem } from '../problem.js';
import { Mixture } from './mixture.js';
import { choiceOf } from './model.js';

/** A phase of the demand in which a market has shoppers. */
interface Stretch {
  readonly phase: number;
  readonly from: number;
  readonly until: number;
  /** Shoppers in a unit of time. */
  readonly rate: number;
}

/**
 * The shoppers of one market over a time in which its mix of segments is steady. Whatever its booking curve, a cohort
 * is one block of a fluid programme, with time counted in shoppers.
 */
export class Cohort {
  constructor(
    readonly mixture: Mixture,
    /** A market's cohorts cover all time between them. */
    readonly from: number,
    readonly until: number,
    readonly stretches: readonly Stretch[],
  ) {}

  shoppers(from: number, until = Infinity): number {
    let shoppers = 0;
    for (const stretch of this.stretches) {
      shoppers += stretch.rate * Math.max(0, Math.min(until, stretch.until) - Math.max(from, stretch.from));
    }
    return shoppers;
  }

  /** When this many more shoppers will have come, or the cohort's end if that is all of them. */
  timeAfter(start: number, shoppers: number): number {
    if (shoppers >= this.shoppers(start) * (1 - 1e-9)) return this.until;
    let left = shoppers;
    for (const { from, until, rate } of this.stretches) {
      const begins = Math.max(start, from);
      if (begins >= until) continue;
      if (left <= rate * (until - begins)) return begins + left / rate;
      left -= rate * (until - begins);
    }
    return this.until;
  }
}

/** Products that are linked by the segments which consider them. What one market is offered never affects another. */
export interface Market {
  readonly products: readonly number[];
  /** In order of time. */
  readonly cohorts: readonly Cohort[];
}

export interface Markets {
  readonly all: readonly Market[];
  readonly cohorts: readonly Cohort[];
  /** Undefined for a product that no forecast shopper considers. */
  readonly ofProduct: readonly (Market | undefined)[];
}

const known = new WeakMap<Problem, Markets>();

export function marketsOf(problem: Problem): Markets {
  let markets = known.get(problem);
  if (!markets) known.set(problem, (markets = findMarkets(problem)));
  return markets;
}

/** The resources that any of these products use, in order. */
export function resourcesOf(problem: Problem, products: readonly number[]): number[] {
  const resources = products.flatMap((product) => problem.products[product].uses.map(({ resource }) => resource));
  return [...new Set(resources)].sort((a, b) => a - b);
}

export function cohortAt({ cohorts }: Market, time: number): Cohort {
  return cohorts.find(({ until }) => time < until) ?? cohorts[cohorts.length - 1];
}

function findMarkets(problem: Problem): Markets {
  const { segments, demand } = choiceOf(problem);
  const shopping = range(0, segments.length).filter(
    (segment) => segments[segment].products.length > 0 && demand.phases.some(({ rates }) => rates[segment] > 0),
  );
  const linked = new DisjointSets(problem.products.length);
  for (const { products } of shopping.map((segment) => segments[segment])) {
    for (const product of products) linked.join(product, products[0]);
  }

  const ofProduct = problem.products.map((): Market | undefined => undefined);
  const all = [...groupBy(shopping, (segment) => linked.find(segments[segment].products[0])).values()].map(
    (members) => {
      const products = [...new Set(members.flatMap((segment) => segments[segment].products))].sort((a, b) => a - b);
      const mixes = steadyMixes(
        demand.phases.map(({ end, rates }) => ({ end, rates: members.map((at) => rates[at]) })),
      );
      const cohorts = mixes.map(({ shares, stretches }, at) => {
        const present = members.map((segment, member) => ({ segment: segments[segment], share: shares[member] }));
        const mixture = new Mixture(
          products,
          present.filter(({ share }) => share > 0),
        );
        return new Cohort(mixture, at ? stretches[0].from : 0, mixes[at + 1]?.stretches[0].from ?? Infinity, stretches);
      });
      const market = { products, cohorts };
      for (const product of products) ofProduct[product] = market;
      return market;
    },
  );
  return { all, cohorts: all.flatMap(({ cohorts }) => cohorts), ofProduct };
}

function steadyMixes(phases: Problem['demand']['phases']): { shares: number[]; stretches: Stretch[] }[] {
  const mixes: ReturnType<typeof steadyMixes> = [];
  phases.forEach(({ end, rates }, phase) => {
    const stretch = { phase, from: phases[phase - 1]?.end ?? 0, until: end, rate: sum(rates) };
    if (stretch.rate === 0) return;
    const shares = rates.map((rate) => rate / stretch.rate);
    const last = mixes.at(-1);
    if (last?.shares.every((share, at) => Math.abs(share - shares[at]) < 1e-9)) last.stretches.push(stretch);
    else mixes.push({ shares, stretches: [stretch] });
  });
  return mixes;
}
