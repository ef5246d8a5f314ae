import { groupBy, range, sumBy } from '#libs/common/arrays';
import type { BidPriceTable } from '../controls/bid-price-tables.js';
import { LegDp } from '../leg/leg-dp.js';
import type { Problem } from '../problem.js';
import { unitsOn } from '../sale.js';
import { legOfRungs, type Line, type RungDemand, rungsOf } from './envelope.js';
import { groupsOf, productsIn } from './groups.js';
import { yieldOf } from './margins.js';
import { resourcesOf } from './markets.js';
import { Mixture } from './mixture.js';
import type { Stage } from './stages.js';

/** Who must see the same offer. The larger the groups, the tighter the bound; `network` is the paper's LRo. */
export type Grouping = 'segment' | 'market' | 'network';

/** One offer to one group, for one shopper. */
export interface ListedOffer {
  readonly revenue: number;
  readonly sales: Float64Array;
  /** One for each resource that the offer has a product on. `slot` numbers them through the group. */
  readonly parts: readonly Part[];
}

export interface Part {
  readonly slot: number;
  readonly resource: number;
  readonly sold: number;
}

/** A group in one stage. Its multipliers are those from `first`, one for each slot. */
export interface Audience extends Listing {
  readonly stage: number;
  readonly shoppers: number;
  readonly first: number;
}

interface Listing {
  readonly products: readonly number[];
  readonly share: number;
  readonly offers: readonly ListedOffer[];
  readonly slots: number;
  readonly byResource: ReadonlyMap<number, { readonly units: number; readonly parts: readonly Part[] }>;
}

/** Each leg is solved hundreds of times in a search, so it takes coarser steps there than for its table. */
const SEARCH_WORK = 1e5;

/**
 * The Lagrangian relaxation with a multiplier for each offer (Kunnumkal and Talluri 2019, sections 4 and 6.2): what a
 * resource is paid for letting that offer be shown. Any multipliers give a bound.
 */
export class OfferRelaxation {
  readonly audiences: Audience[] = [];
  readonly size: number = 0;
  /** By resource, then by stage. */
  private readonly callers: Audience[][][];

  constructor(
    private readonly problem: Problem,
    readonly stages: readonly Stage[],
    grouping: Grouping,
  ) {
    const listings = new Map<Mixture, Listing[]>();
    for (const [stage, { crowds }] of stages.entries()) {
      const mixtures = crowds.map(({ cohort, shoppers }) => ({ mixture: cohort.mixture, shoppers }));
      for (const { mixture, shoppers } of grouping === 'network' && crowds.length > 1 ? [pool(mixtures)] : mixtures) {
        if (!listings.has(mixture)) {
          const groups = grouping === 'segment' ? groupsOf(mixture, false) : [mixture];
          listings.set(
            mixture,
            groups.map((group) => list(problem, group)),
          );
        }
        for (const listing of listings.get(mixture) ?? []) {
          this.audiences.push({ ...listing, stage, shoppers: shoppers * listing.share, first: this.size });
          this.size += listing.slots;
        }
      }
    }
    this.callers = problem.resources.map(() => stages.map(() => []));
    for (const audience of this.audiences) {
      for (const resource of audience.byResource.keys()) this.callers[resource][audience.stage].push(audience);
    }
  }

  multipliers(valueOf: (audience: Audience, offer: ListedOffer, part: Part) => number): Float64Array {
    const multipliers = new Float64Array(this.size);
    for (const audience of this.audiences) {
      for (const offer of audience.offers) {
        for (const part of offer.parts) multipliers[audience.first + part.slot] = valueOf(audience, offer, part);
      }
    }
    return multipliers;
  }

  /**
   * The bound at these multipliers. `slopes` gets a subgradient for each shopper (Proposition 1): the chance that the
   * resource shows the offer, less 1 if the auxiliary term does.
   */
  evaluate(multipliers: Float64Array, capacity: ArrayLike<number>, slopes: Float64Array): number {
    slopes.fill(0);
    let bound = 0;
    for (const { offers, first, shoppers } of this.audiences) {
      let best: ListedOffer | undefined;
      let most = 0;
      for (const offer of offers) {
        let kept = offer.revenue;
        for (const { slot } of offer.parts) kept -= multipliers[first + slot];
        if (kept > most) [best, most] = [offer, kept];
      }
      bound += shoppers * most;
      for (const { slot } of best?.parts ?? []) slopes[first + slot] = -1;
    }
    for (let resource = 0; resource < capacity.length; resource++) {
      const { leg, rewards, rungDemands } = this.legAt(resource, multipliers);
      const accepted = new Float64Array(rewards.length);
      bound += new LegDp(leg, Math.floor(capacity[resource]), leg.times[0], SEARCH_WORK).evaluate(rewards, accepted);
      let entry = 0;
      for (const { rungs } of rungDemands) {
        // An offer is shown when its rung is taken and the next is not.
        rungs.forEach(({ line }, at) => {
          slopes[line.multiplier] += accepted[entry++] - (at + 1 < rungs.length ? accepted[entry] : 0);
        });
      }
    }
    return bound;
  }

  tables(multipliers: Float64Array): BidPriceTable[] {
    return this.problem.resources.map(({ capacity }, resource) => {
      const { leg, rewards } = this.legAt(resource, multipliers);
      return new LegDp(leg, capacity, leg.times[0]).tabulate(rewards).table;
    });
  }

  private legAt(resource: number, multipliers: Float64Array) {
    const phases = this.stages.map(({ from, until }, stage) =>
      this.callers[resource][stage]
        .map(({ byResource, first, shoppers }): RungDemand<Line & { multiplier: number }> => {
          const { units, parts } = byResource.get(resource) as { units: number; parts: readonly Part[] };
          const lines = parts.map(({ slot, sold }) => ({
            multiplier: first + slot,
            earned: multipliers[first + slot],
            sold,
          }));
          return { rungs: rungsOf(lines, 0), rate: shoppers / (until - from), units };
        })
        .sort((a, b) => a.units - b.units),
    );
    const times = [this.stages[0].from, ...this.stages.map(({ until }) => until)];
    return { ...legOfRungs(this.problem.demand.arrivals, times, phases), rungDemands: phases.flat() };
  }
}

function list(problem: Problem, group: Mixture): Listing {
  const { products } = group;
  const share = sumBy(group.members, (member) => member.share);
  const unitsOf = (resource: number) => Math.max(...products.map((at) => unitsOn(problem.products[at], resource)));
  let slots = 0;
  const offers = range(1, 1 << products.length).map((mask) => {
    const sales = group.salesAt(mask).map((sale) => sale / share);
    const { revenue, use } = yieldOf(problem, products, sales);
    const used = new Map(use);
    const parts = resourcesOf(problem, productsIn(group, mask)).map((resource) => ({
      slot: slots++,
      resource,
      sold: (used.get(resource) ?? 0) / unitsOf(resource),
    }));
    return { revenue, sales, parts };
  });
  const grouped = groupBy(
    offers.flatMap(({ parts }) => parts),
    ({ resource }) => resource,
  );
  const byResource = new Map([...grouped].map(([resource, parts]) => [resource, { units: unitsOf(resource), parts }]));
  return { products, share, offers, slots, byResource };
}

function pool(crowds: readonly { mixture: Mixture; shoppers: number }[]) {
  const total = sumBy(crowds, ({ shoppers }) => shoppers);
  const members = crowds.flatMap(({ mixture, shoppers }) =>
    mixture.members.map(({ segment, share }) => ({ segment, share: (share * shoppers) / total })),
  );
  const products = crowds.flatMap(({ mixture }) => mixture.products);
  return { mixture: new Mixture(products, members), shoppers: total };
}
