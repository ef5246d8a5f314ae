import { range, sum, sumBy } from '#libs/common/arrays';
import { Random } from '#libs/common/random';
import type { Problem } from '#libs/policies/problem';
import { ASSUMED_PARTY_SHARES } from '#libs/simulation/reproduce/shinkansen';

/** Each fare, for one leg, with its demand in eight phases of ten days. */
const FARES = [
  { price: 600, curve: [5, 4, 3, 2, 1, 0, 0, 0] },
  { price: 1000, curve: [1, 1, 2, 2, 3, 3, 2, 1] },
  { price: 1800, curve: [0, 0, 0.2, 0.3, 0.5, 1, 2, 3] },
];
const DEMAND_OVER_CAPACITY = 1.3;

/** An invented train that sells every trip at three fares to parties of one to six. */
export function longTrain(seats: number, legs: number): Problem {
  const random = new Random(1);
  const towns = range(0, legs + 1).map((stop) => (stop % legs === 0 ? 4 : 0.5) + 2 * random.uniform());
  const trips = range(0, legs).flatMap((from) => range(from + 1, legs + 1).map((to) => ({ from, to })));
  const offers = trips.flatMap(({ from, to }) =>
    FARES.flatMap(({ price, curve }) =>
      ASSUMED_PARTY_SHARES.map((share, index) => {
        const units = index + 1;
        const uses = range(from, to).map((resource) => ({ resource, units }));
        const fare = Math.round(units * price * (to - from) ** 0.8);
        const weights = curve.map((weight) => (weight * share * towns[from] * towns[to]) / (to - from) ** 0.7);
        return {
          product: { name: `${from}-${to} at ${price} for ${units}`, fare, uses },
          weights,
          load: units * uses.length,
        };
      }),
    ),
  );
  const scale = (DEMAND_OVER_CAPACITY * seats * legs) / sumBy(offers, ({ weights, load }) => load * sum(weights));
  const phases = range(0, 8).map((phase) => ({
    end: 10 * (phase + 1),
    rates: offers.map(({ weights }) => (weights[phase] * scale) / 10),
  }));
  return {
    resources: range(0, legs).map((leg) => ({ name: `leg ${leg}`, capacity: seats })),
    products: offers.map(({ product }) => product),
    demand: { arrivals: 'poisson', phases },
  };
}
