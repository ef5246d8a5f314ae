import { sumBy } from '#libs/common/arrays';
import { horizonOf } from '../demand.js';
import { type Claim, type Leg, legOf } from '../leg/leg.js';
import { cutIntoPhases } from '../periods.js';
import type { Demand, Problem } from '../problem.js';
import { costAt } from '../sale.js';

/** The multipliers of one product in one phase: a share of its fare for each resource that it uses. */
export interface Splits {
  readonly count: number;
  readonly products: Int32Array;
  readonly phases: Int32Array;
  /** Split s is `members[firsts[s]]` up to `members[firsts[s + 1]]`, in the order of the product's uses. */
  readonly firsts: Int32Array;
  /** Indexes into the shares, which hold the entries of every leg end to end. */
  readonly members: Int32Array;
}

/** Phases are cut no finer than gives this many multipliers. */
const USUAL_SHARES = 250_000;
const CALENDAR_PHASES = 24;

/** A network taken apart into legs, which are tied only by how fares are shared (Topaloglu 2009, section 3). */
export class Relaxation {
  readonly demand: Demand;
  readonly legs: readonly Leg[];
  readonly splits: Splits;
  readonly shareCount: number;
  /** Whether any product uses several resources. If none does, each leg's own programme is exact. */
  readonly isCoupled: boolean;
  readonly claims: readonly (readonly Claim[])[];
  private readonly offsets = [0];

  constructor(readonly problem: Problem) {
    const { resources, products, demand } = problem;
    const finest = demand.arrivals === 'periods' ? 2 * horizonOf(demand) : CALENDAR_PHASES;
    const affordable =
      USUAL_SHARES /
      Math.max(
        resources.length,
        sumBy(products, ({ uses }) => uses.length),
      );
    this.demand = cutIntoPhases(demand, Math.min(finest, affordable));

    const claims = resources.map((): (Claim & { use: number })[] => []);
    products.forEach(({ uses }, product) => {
      uses.forEach(({ resource, units }, use) => claims[resource].push({ product, units, use }));
    });
    this.claims = claims;
    this.legs = claims.map((ofLeg) => legOf(this.demand, ofLeg));
    for (const [resource, leg] of this.legs.entries()) this.offsets.push(this.offsets[resource] + leg.rates.length);
    this.shareCount = this.offsets[resources.length];
    this.splits = this.link(claims);
    this.isCoupled = products.some(({ uses }) => uses.length > 1);
  }

  /** The part of an array over all shares that belongs to one leg. */
  ofLeg(values: Float64Array, resource: number): Float64Array {
    return values.subarray(this.offsets[resource], this.offsets[resource + 1]);
  }

  /** The requests that each split is still expected to see. */
  requestsFrom(from: number): Float64Array {
    const { phases } = this.demand;
    const { count, products, phases: phaseOf } = this.splits;
    const lengths = phases.map(({ end }, phase) => Math.max(0, end - Math.max(from, phases[phase - 1]?.end ?? 0)));
    const requests = new Float64Array(count);
    for (let split = 0; split < count; split++) {
      requests[split] = lengths[phaseOf[split]] * phases[phaseOf[split]].rates[products[split]];
    }
    return requests;
  }

  /** Each fare in equal parts among its legs, which is where a search starts. */
  equalShares(): Float64Array {
    const { count, products, firsts, members } = this.splits;
    const shares = new Float64Array(this.shareCount);
    for (let split = 0; split < count; split++) {
      const { fare, uses } = this.problem.products[products[split]];
      for (let member = firsts[split]; member < firsts[split + 1]; member++)
        shares[members[member]] = fare / uses.length;
    }
    return shares;
  }

  /**
   * Each leg gets its bid price, and an equal part of what is left; a fare that is too low is shared in proportion.
   * With the duals of the fluid LP, the bound is then no looser than that LP's.
   */
  sharesAt(prices: ArrayLike<number>): Float64Array {
    const { count, products, firsts, members } = this.splits;
    const shares = new Float64Array(this.shareCount);
    for (let split = 0; split < count; split++) {
      const { fare, uses } = this.problem.products[products[split]];
      const asked = costAt({ uses }, prices);
      uses.forEach(({ resource, units }, use) => {
        const own = units * prices[resource];
        shares[members[firsts[split] + use]] = asked > fare ? (own * fare) / asked : own + (fare - asked) / uses.length;
      });
    }
    return shares;
  }

  /** The first term of the bound: what the fares earn beyond the legs' shares. */
  unshared(shares: Float64Array, requests: Float64Array): number {
    let total = 0;
    for (let split = 0; split < requests.length; split++) {
      if (requests[split] > 0) total += requests[split] * Math.max(0, this.surplus(shares, split));
    }
    return total;
  }

  /** What is left of a split's fare once its legs have had their shares. */
  surplus(shares: Float64Array, split: number): number {
    const { products, firsts, members } = this.splits;
    let surplus = this.problem.products[products[split]].fare;
    for (let member = firsts[split]; member < firsts[split + 1]; member++) surplus -= shares[members[member]];
    return surplus;
  }

  private link(claims: readonly (readonly (Claim & { use: number })[])[]): Splits {
    const [products, phases, firsts] = [[] as number[], [] as number[], [0]];
    const members = new Int32Array(this.shareCount);
    const firstMember = new Int32Array(this.problem.products.length);
    this.demand.phases.forEach(({ rates }, phase) => {
      rates.forEach((rate, product) => {
        if (rate <= 0) return;
        firstMember[product] = firsts[products.length];
        firsts.push(firstMember[product] + this.problem.products[product].uses.length);
        products.push(product);
        phases.push(phase);
      });
      this.legs.forEach((leg, resource) => {
        for (let entry = leg.firsts[phase]; entry < leg.firsts[phase + 1]; entry++) {
          const { product, use } = claims[resource][leg.claims[entry]];
          members[firstMember[product] + use] = this.offsets[resource] + entry;
        }
      });
    });
    const lists = { products: new Int32Array(products), phases: new Int32Array(phases) };
    return { count: products.length, ...lists, firsts: new Int32Array(firsts), members };
  }
}
