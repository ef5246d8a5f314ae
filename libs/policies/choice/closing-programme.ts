import { range, sumBy } from '#libs/common/arrays';
import { type Entry, Programme, type SearchLimits, shadowPrices } from '#libs/solver/programme';
import type { Problem } from '../problem.js';
import { refuse } from './family.js';
import { marketsOf } from './markets.js';
import type { LogitSegment, Segment } from './model.js';

export interface ClosingPlan {
  readonly revenue: number;
  /** For each product, the share of its market's remaining shoppers who find it open. They are the first to come. */
  readonly shares: Float64Array;
  readonly sales: Float64Array;
  readonly prices: Float64Array;
}

/** A rule, or a rank for each product. Of two products on one list, the higher never closes first. */
export type Hierarchy = 'fare' | 'fare-per-resource' | ArrayLike<number>;

/** Shoppers who buy `product` while it is open and all of `passed` are closed. */
interface Step {
  readonly passed: readonly number[];
  readonly product: number;
  readonly shoppers: number;
}

/** A logit segment stands for a list in every order, so its sets of products passed over double with each product. */
const MOST_LOGIT_PRODUCTS = 6;
const MOST_STEPS = 50_000;

export function checkClosing({ choice }: Problem): void {
  let steps = 0;
  for (const { name, model, products } of choice?.segments ?? []) {
    if (model !== 'ranking' && (model !== 'logit' || products.length > MOST_LOGIT_PRODUCTS)) {
      const needs = `ranked lists, or logit segments of at most ${MOST_LOGIT_PRODUCTS} products`;
      refuse('product-closing', `needs ${needs}, and segment "${name}" is neither`);
    }
    steps += products.length * (model === 'logit' ? 2 ** (products.length - 1) : 1);
  }
  if (steps > MOST_STEPS)
    refuse('product-closing', `handles ${MOST_STEPS} places on lists, and this problem has ${steps}`);
}

/**
 * The product-closing programme (Barbier et al., sections 4 and 5). A list buys its k-th product from when the last of
 * those before it closes, so each set of products passed over has a variable for the latest of their closing times.
 * The printed programme does not force that maximum; here one binary for each set does.
 */
export class ClosingProgramme {
  private readonly steps: Step[];
  /** Product j has variable j, and the sets follow. Each is a smaller set with one more product. */
  private readonly sets: { members: readonly number[]; rest: number; last: number }[] = [];
  private readonly variables = new Map<string, number>();

  constructor(
    private readonly problem: Problem,
    time: number,
    private readonly capacity: ArrayLike<number>,
    /** Products that must stay closed. */
    private readonly closed: readonly boolean[] = [],
  ) {
    this.steps = marketsOf(problem).cohorts.flatMap((cohort) =>
      cohort.mixture.members.flatMap(({ segment, share }) => stepsOf(segment, share * cohort.shoppers(time))),
    );
    for (const { passed, product } of this.steps) this.variableOf([...passed, product]);
  }

  /** The linear programme that is left once it is known which products close last (section 5.3). */
  underHierarchy(hierarchy: Hierarchy): ClosingPlan {
    using programme = this.build(this.choicesUnder(hierarchy));
    const { values, duals } = programme.solve();
    const shares = values.slice(0, this.problem.products.length).map((share) => Math.min(1, Math.max(0, share)));
    const sales = new Float64Array(shares.length);
    for (const { passed, product, shoppers } of this.steps) {
      sales[product] += shoppers * Math.max(0, shares[product] - Math.max(0, ...passed.map((other) => shares[other])));
    }
    const revenue = sumBy(sales.keys(), (product) => sales[product] * this.problem.products[product].fare);
    return { revenue, shares, sales, prices: shadowPrices(duals, this.capacity.length) };
  }

  /** Searches the hierarchies, starting from a plan (section 5.2). No closing times earn more than `bound`. */
  search(start: ClosingPlan, limits: SearchLimits): { plan: ClosingPlan; bound: number } {
    if (this.sets.length === 0) return { plan: start, bound: start.revenue };
    using programme = this.build();
    const latest = this.sets.map(({ members }) => Math.max(...members.map((product) => start.shares[product])));
    const result = programme.search({
      ...limits,
      start: [...start.shares, ...latest, ...this.choicesUnder(start.shares)],
    });
    if (!result.best) return { plan: start, bound: Infinity };
    const plan = this.underHierarchy(result.best.values);
    return { plan, bound: Math.max(plan.revenue, result.bound) };
  }

  private variableOf(members: readonly number[]): number {
    if (members.length === 1) return members[0];
    const key = members.toSorted((a, b) => a - b).join();
    if (!this.variables.has(key)) {
      const set = { members, rest: this.variableOf(members.slice(0, -1)), last: members[members.length - 1] };
      this.variables.set(key, this.problem.products.length + this.sets.push(set) - 1);
    }
    return this.variables.get(key) as number;
  }

  /** For each set, 1 if its last product is the one that closes last. Ties go by fare, then by demand. */
  private choicesUnder(hierarchy: Hierarchy): number[] {
    const { products } = this.problem;
    const potential = new Float64Array(products.length);
    for (const { product, shoppers } of this.steps) potential[product] += shoppers;
    const rank = products.map(({ fare, uses }, product) => {
      if (hierarchy === 'fare') return fare;
      return hierarchy === 'fare-per-resource' ? fare / Math.max(1, uses.length) : Math.round(hierarchy[product] * 1e9);
    });
    const outlasts = (a: number, b: number) =>
      (rank[a] - rank[b] || products[a].fare - products[b].fare || potential[a] - potential[b] || b - a) > 0;
    return this.sets.map(({ members, last }) =>
      Number(members.every((other) => other === last || outlasts(last, other))),
    );
  }

  private build(choices?: readonly number[]): Programme {
    const { products } = this.problem;
    const columns = range(0, products.length + this.sets.length).map(() => ({
      cost: 0,
      use: new Map<number, number>(),
    }));
    const sell = (variable: number, product: number, sales: number) => {
      const column = columns[variable];
      column.cost += sales * products[product].fare;
      for (const { resource, units } of products[product].uses) {
        column.use.set(resource, (column.use.get(resource) ?? 0) + sales * units);
      }
    };
    for (const { passed, product, shoppers } of this.steps) {
      sell(this.variableOf([...passed, product]), product, shoppers);
      if (passed.length > 0) sell(this.variableOf(passed), product, -shoppers);
    }

    const programme = new Programme('maximise');
    programme.addLimits(this.capacity);
    // A product hidden behind a better one should be there when that sells out, so ties go to closing late.
    const lateness = choices ? 1e-5 : 0;
    columns.forEach(({ cost, use }, variable) => {
      const bonus = variable < products.length ? lateness : 0;
      programme.addColumn({ cost: cost + bonus, upper: this.closed[variable] ? 0 : 1, entries: [...use] });
    });
    this.sets.forEach(({ rest, last }, at) => {
      const beyond = (other: number): Entry[] => [
        [products.length + at, 1],
        [other, -1],
      ];
      programme.addRow({ lower: 0, upper: choices?.[at] === 0 ? 0 : Infinity, entries: beyond(rest) });
      programme.addRow({ lower: 0, upper: choices?.[at] === 1 ? 0 : Infinity, entries: beyond(last) });
      if (choices) return;
      const lastClosesLast = programme.addColumn({ integer: true, upper: 1 });
      programme.addRow({ upper: 0, entries: [...beyond(rest), [lastClosesLast, -1]] });
      programme.addRow({ upper: 1, entries: [...beyond(last), [lastClosesLast, 1]] });
    });
    return programme;
  }
}

function stepsOf(segment: Segment, shoppers: number): Step[] {
  if (shoppers === 0) return [];
  if (segment.model === 'logit') return logitSteps(segment, shoppers);
  if (segment.model !== 'ranking') throw new Error(`A ${segment.model} segment has no lists`);
  const { products, reach } = segment;
  return products.map((product, at) => ({ passed: products.slice(0, at), product, shoppers: shoppers * reach[at] }));
}

/** A logit shopper's list is drawn without replacement, by weight, until buying nothing comes up (section 4.2). */
function logitSteps({ products, weights, noPurchase }: LogitSegment, shoppers: number): Step[] {
  const reaching = new Float64Array(1 << products.length);
  reaching[0] = shoppers;
  return range(0, reaching.length).flatMap((mask) => {
    const left = range(0, products.length).filter((at) => !((mask >> at) & 1));
    const passed = products.filter((_, at) => (mask >> at) & 1);
    const total = noPurchase + sumBy(left, (at) => weights[at]);
    return left.map((at) => {
      const next = (reaching[mask] * weights[at]) / total;
      reaching[mask | (1 << at)] += next;
      return { passed, product: products[at], shoppers: next };
    });
  });
}
