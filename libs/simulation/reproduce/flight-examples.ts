import { range } from '#libs/common/arrays';
import { withChoice } from '#libs/policies/choice/model';
import type { Problem } from '#libs/policies/problem';

type CustomerType = readonly [stage: number, mean: number, ...wanted: number[]];

/**
 * Products are numbered flight by flight, dearest first. `through` is the fare of one more, over all flights but the
 * first. Demand is Poisson.
 */
export function flights(
  capacity: number,
  fares: readonly number[][],
  types: readonly CustomerType[] = [],
  through?: number,
): Problem {
  const resources = fares.map((_, flight) => ({ name: `flight ${flight + 1}`, capacity }));
  const products = fares.flatMap((own, resource) =>
    own.map((fare) => ({ name: `flight ${resource + 1} at ${fare}`, fare, uses: [{ resource, units: 1 }] })),
  );
  if (through) {
    const uses = range(1, fares.length).map((resource) => ({ resource, units: 1 }));
    products.push({ name: 'through', fare: through, uses });
  }
  const segments = types.map(([, , ...wanted], type) => {
    return { name: `type ${type + 1}`, model: 'ranking' as const, products: wanted, reach: wanted.map(() => 1) };
  });
  const phases = range(1, Math.max(1, ...types.map(([stage]) => stage)) + 1).map((end) => ({
    end,
    rates: types.map(([stage, mean]) => (stage === end ? mean : 0)),
  }));
  return withChoice({ resources, products }, { segments, demand: { arrivals: 'poisson', phases } });
}

const alike = (count: number, fares: number[]) => range(0, count).map(() => fares);

/** Example 4. */
export function fourFlights(): Problem {
  // prettier-ignore
  return flights(100, alike(4, [200, 100]), [
    [1, 40, 1, 3, 5, 7], [1, 80, 3, 5, 1, 7], [1, 80, 5, 3, 7, 1], [1, 60, 7, 5, 3, 1],
    [2, 40, 1, 0], [2, 30, 3, 2], [2, 25, 5, 4], [2, 40, 7, 6],
    [3, 20, 0], [3, 17, 2], [3, 15, 4], [3, 25, 6],
  ]);
}

/** Example 5. The fares of the direct flight are inferred from the revenues that the paper reports. */
function triangle(means: readonly number[]): Problem {
  // prettier-ignore
  const types = [[3, 0], [1, 1, 6], [1, 6, 1], [3, 2], [3, 4], [2, 3, 2], [2, 5, 4], [1, 3], [1, 5], [2, 1, 0]];
  const withMeans = types.map(([stage, ...wanted], type): CustomerType => [stage, means[type], ...wanted]);
  return flights(100, [[300, 180], ...alike(2, [200, 100])], withMeans, 130);
}

/**
 * The other examples of van Ryzin and Vulcano 2008, section 4, with the revenue at the paper's optimised levels. In
 * Example 3, a type that is listed in two periods is taken to come half in each.
 */
// prettier-ignore
export const flightExamples = () => [
  { name: 'Example 1', revenue: 12_003, problem: flights(100, [[200, 100]], [[1, 50, 1], [2, 10, 0], [1, 50, 1, 0]]) },
  {
    name: 'Example 2', revenue: 17_970,
    problem: flights(100, alike(2, [200, 100]), [[1, 100, 1, 3], [2, 30, 0], [2, 10, 2]]),
  },
  {
    name: 'Example 3', revenue: 11_982,
    problem: flights(100, alike(2, [100, 70, 50]), [
      [1, 25, 2, 5], [4, 25, 2, 5], [1, 20, 5, 2], [4, 20, 5, 2], [2, 40, 2, 5, 1, 4], [2, 35, 5, 2, 4, 1],
      [2, 12.5, 2, 1, 0], [3, 12.5, 2, 1, 0], [2, 15, 5, 4, 3], [3, 15, 5, 4, 3],
    ]),
  },
  { name: 'Example 5, scenario 1', revenue: 38_381, problem: triangle([30, 60, 20, 10, 10, 10, 10, 10, 10, 30]) },
  { name: 'Example 5, scenario 2', revenue: 31_237, problem: triangle([10, 10, 30, 30, 10, 30, 10, 60, 10, 20]) },
];
