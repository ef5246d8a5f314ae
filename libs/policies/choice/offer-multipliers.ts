import { range, sumBy } from '#libs/common/arrays';
import { type Entry, Programme } from '#libs/solver/programme';
import type { Context } from '../method.js';
import type { Problem } from '../problem.js';
import { costAt, unitsOn } from '../sale.js';
import type { Audience, ListedOffer, OfferRelaxation, Part } from './offer-relaxation.js';

export interface Multipliers {
  readonly bound: number;
  readonly multipliers: Float64Array;
}

/** Each product pays a resource its price, and an equal part of what is left of the fare. With no prices, an equal split. */
function splitFares(problem: Problem, relaxation: OfferRelaxation, prices: ArrayLike<number>): Float64Array {
  return relaxation.multipliers(({ products }, { sales }, { resource }) =>
    sumBy(products.keys(), (at) => {
      const sale = problem.products[products[at]];
      const units = unitsOn(sale, resource);
      return units && sales[at] * (units * prices[resource] + (sale.fare - costAt(sale, prices)) / sale.uses.length);
    }),
  );
}

/**
 * Subgradient search (Kunnumkal and Talluri 2019, section 7.3). The paper's step of 250 / sqrt(k) suits only its own
 * fares; here it is a share of what each group's best offer earns. One start, at the prices of a fluid programme, is
 * never worse than that programme's bound.
 */
export function searchMultipliers(
  problem: Problem,
  relaxation: OfferRelaxation,
  capacity: ArrayLike<number>,
  { prices, rounds, step }: { prices: ArrayLike<number>; rounds: number; step: number },
  { stopped, progress }: Partial<Context> = {},
): Multipliers {
  const slopes = new Float64Array(relaxation.size);
  const atPrices = relaxation.multipliers(
    ({ byResource }, _, { resource, sold }) => prices[resource] * sold * (byResource.get(resource)?.units ?? 1),
  );
  const free = new Float64Array(capacity.length);
  let [best] = [atPrices, splitFares(problem, relaxation, prices), splitFares(problem, relaxation, free)]
    .map((multipliers) => ({ multipliers, bound: relaxation.evaluate(multipliers, capacity, slopes) }))
    .sort((a, b) => a.bound - b.bound);

  const scales = new Float64Array(relaxation.size);
  for (const { offers, first, slots } of relaxation.audiences) {
    scales.fill(step * Math.max(...offers.map(({ revenue }) => revenue)), first, first + slots);
  }
  const multipliers = best.multipliers.slice();
  for (let round = 1; round <= rounds && !stopped?.(); round++) {
    const bound = relaxation.evaluate(multipliers, capacity, slopes);
    if (bound < best.bound) best = { bound, multipliers: multipliers.slice() };
    const length = 1 / Math.sqrt(round);
    for (let at = 0; at < multipliers.length; at++) multipliers[at] -= length * scales[at] * slopes[at];
    progress?.(round / rounds);
  }
  return best;
}

/** The least bound, as a linear programme (section 5.1). Every stage must be one period. */
export function exactMultipliers(relaxation: OfferRelaxation, capacity: ArrayLike<number>): Multipliers {
  using programme = new Programme('minimise');
  for (let column = 0; column < relaxation.size; column++) programme.addColumn({ lower: -Infinity });
  for (const { offers, first, shoppers } of relaxation.audiences) {
    const auxiliary = programme.addColumn({ cost: shoppers });
    for (const { revenue, parts } of offers) {
      programme.addRow({
        lower: revenue,
        entries: [[auxiliary, 1], ...parts.map(({ slot }): Entry => [first + slot, 1])],
      });
    }
  }
  addLegs(programme, relaxation, capacity, ({ first }, _, { slot }) => [[first + slot, 1]]);
  const { objective, values } = programme.solve();
  return { bound: objective, multipliers: values.slice(0, relaxation.size) };
}

/** The least bound when each fare is split among its resources, whatever else is offered (Appendix, eq. 27). */
export function productMultiplierBound(
  problem: Problem,
  relaxation: OfferRelaxation,
  capacity: ArrayLike<number>,
): number {
  using programme = new Programme('minimise');
  const splitOf = ({ products }: Audience) =>
    products.map((product) => {
      const { fare, uses } = problem.products[product];
      const whole = programme.addRow({ lower: fare, upper: fare });
      return new Map(
        uses.map(({ resource }) => [resource, programme.addColumn({ lower: -Infinity, entries: [[whole, 1]] })]),
      );
    });
  const splits = new Map(relaxation.audiences.map((audience) => [audience, splitOf(audience)]));
  addLegs(programme, relaxation, capacity, (audience, { sales }, { resource }) =>
    (splits.get(audience) ?? []).flatMap((split, at): Entry[] => {
      const column = split.get(resource);
      return column === undefined || sales[at] === 0 ? [] : [[column, sales[at]]];
    }),
  );
  return programme.solve().objective;
}

/** Adds each resource's dynamic programme, in which showing an offer earns `payment`, and its value to the objective. */
function addLegs(
  programme: Programme,
  { audiences, stages }: OfferRelaxation,
  capacity: ArrayLike<number>,
  payment: (audience: Audience, offer: ListedOffer, part: Part) => Entry[],
): void {
  const legs = Array.from(capacity, (units) => {
    const full = Math.floor(units);
    const values = range(0, stages.length + 1).map((stage) =>
      range(0, full + 1).map((left) =>
        programme.addColumn({
          cost: Number(stage === 0 && left === full),
          upper: left === 0 || stage === stages.length ? 0 : Infinity,
        }),
      ),
    );
    const recursions = stages.map((_, stage) =>
      values[stage].map((now, left) => {
        const entries: Entry[] = [
          [now, 1],
          [values[stage + 1][left], -1],
        ];
        return programme.addRow({ lower: 0, entries });
      }),
    );
    return { full, values, recursions };
  });

  for (const audience of audiences) {
    const { stage, shoppers, offers } = audience;
    for (const [resource, { units }] of audience.byResource) {
      const { full, values, recursions } = legs[resource];
      for (let left = units; left <= full; left++) {
        const gain = programme.addColumn({ entries: [[recursions[stage][left], -shoppers]] });
        for (const offer of offers) {
          const part = offer.parts.find((candidate) => candidate.resource === resource);
          if (!part) continue;
          const cost: Entry[] = [
            [values[stage + 1][left], part.sold],
            [values[stage + 1][left - units], -part.sold],
          ];
          const paid = payment(audience, offer, part).map(([column, share]): Entry => [column, -share]);
          programme.addRow({ lower: 0, entries: [[gain, 1], ...cost, ...paid] });
        }
      }
    }
  }
}
