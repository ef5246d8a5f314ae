import { range, sum, sumBy } from '#libs/common/arrays';
import { withChoice } from '#libs/policies/choice/model';
import type { UpsellClass } from '#libs/policies/limits/upsell';
import type { Problem } from '#libs/policies/problem';

export interface UpsellNetwork {
  readonly capacities: readonly number[];
  readonly trips: readonly { readonly legs: readonly number[]; readonly classes: readonly UpsellClass[] }[];
}

type Offer = readonly [fare: number, schedule: number];

/** Logit demand (Pun et al., sections 3 and 6.1). The printed sum for upsell includes the closed class, wrongly. */
function logitClasses(shoppers: number, offers: readonly Offer[], outside: Offer, byFare = -0.0035): UpsellClass[] {
  const weightOf = ([fare, schedule]: Offer) => Math.exp(byFare * fare + 0.005 * schedule);
  const shares = (open: readonly Offer[]) =>
    open.map((offer) => weightOf(offer) / (weightOf(outside) + sumBy(open, weightOf)));
  return shares(offers).map((share, rank) => {
    return { fare: offers[rank][0], mean: shoppers * share, upsell: shares(offers.slice(0, rank)) };
  });
}

/** Section 6.1. */
export function generatedClasses(count: number, shoppers: number, scale: number, growth: number): UpsellClass[] {
  const exponents = range(0, count).map((rank) => (growth * (count - rank)) / count);
  const fares = exponents.map((exponent) => scale * Math.exp(exponent));
  const schedules = exponents.map((exponent) => scale * Math.exp(exponent / 2));
  const offers = fares.map((fare, rank): Offer => [fare, schedules[rank]]);
  return logitClasses(shoppers, offers, [sum(fares) / count, sum(schedules) / count]);
}

const leg = (seats: number, classes: UpsellClass[]): UpsellNetwork => ({
  capacities: [seats],
  trips: [{ legs: [0], classes }],
});
// prettier-ignore
const THREE_CLASSES = logitClasses(25, [[1000, 200], [800, 200], [500, 200]], [1100, 500]);
const trip = (legs: number[], ...rows: number[][]) => ({
  legs,
  classes: rows.map(([fare, mean, ...upsell]) => ({ fare, mean, upsell })),
});

/** The legs of Table 1 and a small network. Their optimal limits and revenues come from enumeration, not the paper. */
// prettier-ignore
export const UPSELL_CASES = [
  {
    name: 'Table 1, 2 classes, 10 seats', limits: [[10, 0]], optimum: 9690.7,
    network: leg(10, logitClasses(26.67, [[1000, 1200], [800, 1000]], [900, 1100], -0.005)),
  },
  { name: 'Table 1, 3 classes, 15 seats', limits: [[15, 12, 0]], optimum: 10_141.36, network: leg(15, THREE_CLASSES) },
  { name: 'Table 1, 3 classes, 20 seats', limits: [[20, 18, 9]], optimum: 10_959.25, network: leg(20, THREE_CLASSES) },
  {
    name: 'Table 1, 4 classes, 14 seats', limits: [[14, 7, 0, 0]], optimum: 12_923.72,
    network: leg(14, logitClasses(50, [[1000, 400], [900, 300], [600, 300], [500, 300]], [1000, 600])),
  },
  {
    name: 'Table 1, 5 classes, 6 seats', limits: [[6, 6, 2, 0, 0]], optimum: 4771.25,
    network: leg(6, logitClasses(
      20, [[2008.55, 448.17], [1102.32, 332.01], [604.96, 245.96], [332.01, 182.21], [182.21, 134.99]], [846.01, 268.67],
    )),
  },
  {
    name: 'Two legs', limits: [[5, 3, 0], [3, 2, 0], [7, 4, 0]], optimum: 4216.92,
    network: {
      capacities: [12, 10],
      trips: [
        trip([0], [300, 1.5], [200, 3, 0.3], [120, 5, 0.1, 0.3]),
        trip([1], [260, 1], [170, 2.5, 0.2], [100, 5, 0.05, 0.25]),
        trip([0, 1], [520, 1], [340, 2, 0.5], [190, 8, 0.25, 0.45]),
      ],
    },
  },
];

/** Each first and second choice becomes a segment, and the cheapest class books first. */
export function upsellProblem({ capacities, trips }: UpsellNetwork): Problem {
  const rows = trips.flatMap(({ legs, classes }) => classes.map((one, rank) => ({ ...one, legs, rank })));
  const products = rows.map(({ fare, legs }) => {
    return { name: `${legs.join('+')} at ${fare}`, fare, uses: legs.map((resource) => ({ resource, units: 1 })) };
  });
  const types = rows.flatMap(({ mean, upsell, rank }, product) => [
    { rank, wanted: [product], mean: mean * (1 - sum(upsell)) },
    ...upsell.map((share, dearer) => ({ rank, wanted: [product, product - rank + dearer], mean: mean * share })),
  ]);
  const segments = types.map(({ wanted }) => {
    return { name: wanted.join(' then '), model: 'ranking' as const, products: wanted, reach: wanted.map(() => 1) };
  });
  const count = Math.max(...trips.map(({ classes }) => classes.length));
  const phases = range(1, count + 1).map((end) => {
    return { end, rates: types.map(({ rank, mean }) => (rank === count - end ? mean : 0)) };
  });
  const resources = capacities.map((capacity, at) => ({ name: `leg ${at + 1}`, capacity }));
  return withChoice({ resources, products }, { segments, demand: { arrivals: 'poisson', phases } });
}
