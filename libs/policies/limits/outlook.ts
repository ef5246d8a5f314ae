import { groupBy, sumBy } from '#libs/common/arrays';
import { roomIn } from '../capacity.js';
import { expectedDemand } from '../demand.js';
import type { Situation } from '../method.js';
import type { Problem } from '../problem.js';

/** What limits are set from: the room that is left, and the requests still to come for each product. */
export interface Outlook {
  readonly problem: Problem;
  readonly room: ArrayLike<number>;
  readonly means: Float64Array;
  readonly variances: Float64Array;
}

/**
 * Where a product's level of demand is itself uncertain, and its requests so far are known, they revise it: the
 * gamma-Poisson update of Bertsimas and de Boer 2005, section 4.1.
 */
export function outlookOf(
  problem: Problem,
  situation: Pick<Situation, 'time' | 'remaining' | 'releases' | 'asked'>,
): Outlook {
  const { demand } = problem;
  const { time, asked } = situation;
  const means = expectedDemand(demand, time);
  const past = asked && expectedDemand(demand, 0, time);
  const variances = means.map((_, product) => {
    const spread = demand.spreads?.[product] ?? demand.uncertainty?.spread ?? 0;
    let shape = 1 / spread ** 2;
    if (past && spread > 0) {
      means[product] *= (shape + asked[product]) / (shape + past[product]);
      shape += asked[product];
    }
    return (demand.uncertainty?.dispersion ?? 1) * means[product] + means[product] ** 2 / shape;
  });
  return { problem, room: roomIn(situation), means, variances };
}

/** A product as one resource sees it. */
export interface Claim {
  readonly product: number;
  readonly units: number;
  /** For each unit. */
  readonly value: number;
}

/** The claims on each resource, dearest first. `valueOf` gives the part of a product's fare that is the resource's. */
function claimsOn(
  { resources, products }: Problem,
  valueOf: (product: number, resource: number, units: number) => number,
): Claim[][] {
  const claims = resources.map((): Claim[] => []);
  products.forEach(({ uses }, product) => {
    for (const { resource, units } of uses)
      claims[resource].push({ product, units, value: valueOf(product, resource, units) / units });
  });
  return claims.map((onOne) => onOne.sort((a, b) => b.value - a.value));
}

/** Each unit of a trip is credited with an equal share of its fare. */
export function prorated(
  problem: Problem,
  fares: ArrayLike<number> = problem.products.map(({ fare }) => fare),
): Claim[][] {
  return claimsOn(
    problem,
    (product, _, units) => (fares[product] * units) / sumBy(problem.products[product].uses, (use) => use.units),
  );
}

/** Each resource is credited with the fare less what the trip displaces elsewhere (Bertsimas and de Boer 2005, 2.1). */
export function displacementAdjusted(problem: Problem, prices: ArrayLike<number>): Claim[][] {
  return claimsOn(problem, (product, resource) => {
    const { fare, uses } = problem.products[product];
    return fare - sumBy(uses, (use) => (use.resource === resource ? 0 : use.units * prices[use.resource]));
  });
}

/** The products of each itinerary, as classes of equal fare a head, dearest first. */
export function itinerariesOf({ products }: Problem): number[][][] {
  const perHead = (product: number) => products[product].fare / products[product].uses[0].units;
  const sold = [...products.keys()].filter((product) => products[product].uses.length > 0);
  const itineraries = groupBy(sold, (product) => products[product].uses.map(({ resource }) => resource).join());
  return Array.from(itineraries.values(), (alike) => [
    ...groupBy(
      alike.sort((a, b) => perHead(b) - perHead(a)),
      perHead,
    ).values(),
  ]);
}
