import type { Nest } from '#libs/policies/controls/nested-limits';
import type { Problem } from '#libs/policies/problem';

const PRODUCTS = { aH: 200, aL: 80, bH: 150, bL: 60, abH: 300, abL: 120 };
const numbered = (names: string) => names.split(' ').map((name) => Object.keys(PRODUCTS).indexOf(name));

/** Twelve requests on two legs, made up so that standard and theft nesting part ways. */
export const TRACE: { problem: Problem; nests: Nest[]; requests: Int32Array } = {
  problem: {
    resources: [
      { name: 'a', capacity: 5 },
      { name: 'b', capacity: 4 },
    ],
    products: Object.entries(PRODUCTS).map(([name, fare]) => {
      return {
        name,
        fare,
        uses: ['a', 'b'].flatMap((leg, resource) => (name.includes(leg) ? { resource, units: 1 } : [])),
      };
    }),
    demand: { arrivals: 'poisson', phases: [] },
  },
  nests: [
    { resource: 0, classes: ['aH abH', 'aL', 'abL'].map(numbered), limits: [5, 3, 1] },
    { resource: 1, classes: ['bH abH', 'bL abL'].map(numbered), limits: [4, 2] },
  ],
  requests: Int32Array.from(numbered('aH abL abL bH bL aL aL bL aL abH aH bH')),
};
