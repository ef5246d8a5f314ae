import { sum } from '#libs/common/arrays';
import type { AssignmentMode } from '#libs/inventory/layout';
import type { Problem } from '#libs/policies/problem';
import { inventoryProblem, trainOf } from './inventory-problems.js';

/**
 * A Nozomi train on the Tokaido Shinkansen, from Tables 1 and 2 of Cardonha and Raghunathan, "Coach Reservation for
 * Groups Requests", 2024. They credit the coaches to Wikipedia's article on the N700S, the fares to JR Central, and
 * the demand to Manchiraju, Dawande, Janakiraman and Raghunathan, M&SOM 26(1), 2024.
 */
export const SHINKANSEN = {
  stations: ['Tokyo', 'Shin-Yokohama', 'Nagoya', 'Kyoto', 'Shin-Osaka'],
  coaches: [65, 100, 85, 100, 90, 100, 75, 68, 64, 68, 63, 100, 90, 100, 80, 75],
  salesDays: 30,
  /** Stations by their index, the fare in yen for one person, and mean demand over the sales days. */
  trips: [
    { from: 0, to: 1, fare: 3010, demand: 87 },
    { from: 0, to: 2, fare: 11_300, demand: 677 },
    { from: 0, to: 3, fare: 14_170, demand: 390 },
    { from: 0, to: 4, fare: 14_720, demand: 846 },
    { from: 1, to: 2, fare: 10_640, demand: 125 },
    { from: 1, to: 3, fare: 13_500, demand: 110 },
    { from: 1, to: 4, fare: 14_390, demand: 175 },
    { from: 2, to: 3, fare: 5910, demand: 77 },
    { from: 2, to: 4, fare: 6680, demand: 232 },
    { from: 3, to: 4, fare: 3080, demand: 61 },
  ],
} as const;

/** Shares of parties of 1 to 6. The paper gives none: these are assumed, with the mean that gives its seat use. */
export const ASSUMED_PARTY_SHARES = [0.5, 0.25, 0.1, 0.08, 0.04, 0.03] as const;

/** A stand-in for the paper's instance, which does not say whether its demand counts requests or passengers. */
export function shinkansenProblem(
  assignment: AssignmentMode = 'COACH_AT_BOOKING',
  demandCounts: 'requests' | 'passengers' = 'requests',
): Problem {
  const { stations, coaches, salesDays, trips } = SHINKANSEN;
  const train = { ...trainOf(coaches, stations.length - 1), name: 'Nozomi', assignment };
  const perRequest = demandCounts === 'requests' ? 1 : sum(ASSUMED_PARTY_SHARES.map((share, at) => share * (at + 1)));
  const types = trips.flatMap(({ from, to, fare }) =>
    ASSUMED_PARTY_SHARES.map((_, at) => {
      const size = at + 1;
      return { name: `${stations[from]} to ${stations[to]} for ${size}`, from, to, size, fare: size * fare };
    }),
  );
  const rates = trips.flatMap(({ demand }) =>
    ASSUMED_PARTY_SHARES.map((share) => (demand * share) / perRequest / salesDays),
  );
  return inventoryProblem(train, types, { arrivals: 'poisson', phases: [{ end: salesDays, rates }] });
}
