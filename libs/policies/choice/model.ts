import { range } from '#libs/common/arrays';
import type { Demand, Problem } from '../problem.js';

/** Shoppers who pick among the products on offer. The seller cannot tell which segment a shopper belongs to. */
export interface Choice {
  readonly segments: readonly Segment[];
  /** Rates are shoppers of each segment, whether or not they buy. The phases are those of the problem's demand. */
  readonly demand: Demand;
}

export type Segment = LogitSegment | RankingSegment | ExponomialSegment | TableSegment;

interface Considering {
  readonly name: string;
  /** The distinct products that it would consider. Segments may overlap. */
  readonly products: readonly number[];
}

/** Buys in proportion to weight, among what is offered and buying nothing (Miranda Bront et al. 2009, section 3). */
export interface LogitSegment extends Considering {
  readonly model: 'logit';
  /** Positive. */
  readonly weights: readonly number[];
  readonly noPurchase: number;
}

/** Buys the first product of its list that is offered (Barbier et al., section 3.1). */
export interface RankingSegment extends Considering {
  readonly model: 'ranking';
  /** The share of shoppers who would go as far down the list as each product. It never rises. */
  readonly reach: readonly number[];
}

/** Each utility is its ideal less an exponential draw of mean 1 (Kunnumkal and Talluri 2019, section 7.2). */
interface ExponomialSegment extends Considering {
  readonly model: 'exponomial';
  readonly utilities: readonly number[];
  readonly noPurchase: number;
}

/** Any behaviour at all: one row for each offer that sells. An offer with no row sells nothing. */
export interface TableSegment extends Considering {
  readonly model: 'table';
  readonly rows: readonly { readonly offered: readonly boolean[]; readonly probabilities: readonly number[] }[];
}

/** Whether each of a segment's products is on offer, in the segment's order. */
export type Offered = readonly boolean[];

/** The chance that one shopper of the segment buys each of its products. */
export function purchaseProbabilities(segment: Segment, offered: Offered): readonly number[] {
  switch (segment.model) {
    case 'logit': {
      const total = segment.weights.reduce((sum, weight, at) => (offered[at] ? sum + weight : sum), segment.noPurchase);
      return segment.weights.map((weight, at) => (offered[at] ? weight / total : 0));
    }
    case 'ranking': {
      const first = offered.indexOf(true);
      return segment.reach.map((reach, at) => (at === first ? reach : 0));
    }
    case 'exponomial':
      return exponomialProbabilities(segment, offered);
    case 'table': {
      const row = segment.rows.find((candidate) => candidate.offered.every((open, at) => open === offered[at]));
      return row?.probabilities ?? offered.map(() => 0);
    }
  }
}

/** Buying nothing is ranked among the products: the printed formula holds only where it comes last. */
function exponomialProbabilities({ utilities, noPurchase }: ExponomialSegment, offered: Offered): number[] {
  const ideal = [...utilities, noPurchase];
  const ascending = range(0, ideal.length)
    .filter((at) => at === utilities.length || offered[at])
    .sort((a, b) => ideal[a] - ideal[b]);
  const probabilities = ideal.map(() => 0);
  let above = ascending.reduce((sum, at) => sum + ideal[at], 0);
  let passed = 0;
  ascending.forEach((at, rank) => {
    const left = ascending.length - rank;
    const share = Math.exp(left * ideal[at] - above) / left;
    probabilities[at] = Math.max(0, share - passed);
    passed += share / (left - 1);
    above -= ideal[at];
  });
  return probabilities.slice(0, -1);
}

/** The position of the product that a uniform draw buys, if any. */
export function pickFromTable(segment: TableSegment, offered: Offered, draw: number): number | undefined {
  let cumulative = 0;
  const picked = purchaseProbabilities(segment, offered).findIndex((probability) => draw < (cumulative += probability));
  return picked < 0 ? undefined : picked;
}

/** Adds a choice model, with the demand that follows from it, so that methods which ignore choice can plan too. */
export function withChoice(problem: Omit<Problem, 'demand' | 'choice'>, choice: Choice): Problem {
  const shares = choice.segments.map((segment) =>
    purchaseProbabilities(
      segment,
      segment.products.map(() => true),
    ),
  );
  const phases = choice.demand.phases.map(({ end, rates: shoppers }) => {
    const rates = problem.products.map(() => 0);
    choice.segments.forEach(({ products }, segment) => {
      products.forEach((product, at) => (rates[product] += shoppers[segment] * shares[segment][at]));
    });
    return { end, rates };
  });
  return { ...problem, choice, demand: { arrivals: choice.demand.arrivals, phases } };
}

/** A segment that wants one product, and always buys it. */
export function loyalSegment(name: string, product: number): LogitSegment {
  return { name, model: 'logit', products: [product], weights: [1], noPurchase: 0 };
}

/** The problem's choice model. Independent demand is the model in which each product has a segment of its own. */
export function choiceOf({ choice, products, demand }: Problem): Choice {
  return choice ?? { segments: products.map(({ name }, product) => loyalSegment(name, product)), demand };
}
