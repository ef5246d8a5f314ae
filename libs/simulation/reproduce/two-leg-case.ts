import type { Problem } from '#libs/policies/problem';

const FARES = [41, 33, 52, 127, 190];
const UNITS = [
  [1, 0],
  [0, 1],
  [1, 1],
  [1, 1],
  [2, 2],
];

/** Berth's own case, small enough to solve exactly: two legs, eight periods and a party of two. */
export const twoLegCase: Problem = {
  resources: [
    { name: 'first', capacity: 3 },
    { name: 'second', capacity: 2 },
  ],
  products: FARES.map((fare, at) => ({
    name: `${fare}`,
    fare,
    uses: UNITS[at].flatMap((units, resource) => (units > 0 ? [{ resource, units }] : [])),
  })),
  demand: {
    arrivals: 'periods',
    phases: [
      { end: 4, rates: [0.25, 0.2, 0.3, 0.05, 0.05] },
      { end: 8, rates: [0.15, 0.1, 0.1, 0.3, 0.15] },
    ],
  },
};
