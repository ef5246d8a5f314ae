import { range, sum } from '#libs/common/arrays';
import type { Problem } from '#libs/policies/problem';

/** Demand that is gamma-Poisson in all, and beta-distributed over the horizon (Bertsimas and de Boer 2005, 4.1). */
export interface FareClass {
  readonly name: string;
  readonly fare: number;
  readonly legs: readonly number[];
  readonly mean: number;
  readonly variance: number;
  readonly timing: readonly [alpha: number, beta: number];
  readonly range?: { readonly low: number; readonly high: number };
}

const PHASES = 60;

export function fareClassProblem(capacities: readonly number[], classes: readonly FareClass[]): Problem {
  const rates = classes.map(({ mean, timing: [alpha, beta] }) => {
    const weights = range(0, PHASES).map(
      (phase) => (phase + 0.5) ** (alpha - 1) * (PHASES - phase - 0.5) ** (beta - 1),
    );
    return weights.map((weight) => (mean * weight) / sum(weights));
  });
  const spreads = classes.map(({ mean, variance }) => Math.sqrt(variance - mean) / mean);
  return {
    resources: capacities.map((capacity, leg) => ({ name: `leg ${leg + 1}`, capacity })),
    products: classes.map(({ name, fare, legs, range }) => ({
      name,
      fare,
      range,
      uses: legs.map((resource) => ({ resource, units: 1 })),
    })),
    demand: {
      arrivals: 'poisson',
      phases: range(0, PHASES).map((phase) => ({ end: phase + 1, rates: rates.map((ofClass) => ofClass[phase]) })),
      spreads: spreads.some(Boolean) ? spreads : undefined,
    },
  };
}

type ClassRow = readonly [fare: number, mean: number, variance: number, low: number, high: number];

/** Each itinerary's legs, and its three classes. */
const LINE: Record<string, readonly [readonly number[], ClassRow, ClassRow, ClassRow]> = {
  AB: [[0], [250, 30, 330, 16, 40], [125, 40, 60, 34, 45], [75, 50, 81.25, 43, 56]],
  AC: [
    [0, 1],
    [400, 20, 220, 8, 27],
    [170, 25, 37.5, 20, 29],
    [130, 40, 60, 34, 45],
  ],
  AD: [
    [0, 1, 2],
    [460, 20, 220, 8, 27],
    [320, 24, 32, 19, 28],
    [200, 30, 45, 24, 34],
  ],
  BC: [[1], [330, 20, 220, 8, 27], [150, 20, 30, 15, 23], [100, 30, 45, 24, 34]],
  BD: [
    [1, 2],
    [420, 20, 260 / 3, 12, 25],
    [200, 20, 80 / 3, 15, 23],
    [160, 30, 45, 24, 34],
  ],
  CD: [[2], [235, 30, 180, 19, 38], [110, 40, 60, 34, 45], [80, 50, 81.25, 43, 56]],
};
const LINE_TIMING = [
  [13, 2],
  [5, 2],
  [6, 5],
] as const;

/**
 * The line of four cities in Perakis and Roels 2010, section 5.2, who take it from de Boer, Freling and Piersma 2002
 * and do not print it. This is a reconstruction, whose evidence is that it gives the guarantees of their Table 7.
 */
export function lineNetwork(): Problem {
  const classes = Object.entries(LINE).flatMap(([itinerary, [legs, ...rows]]) =>
    rows.map(([fare, mean, variance, low, high], rank) => {
      return {
        name: `${itinerary}${rank + 1}`,
        fare,
        legs,
        mean,
        variance,
        timing: LINE_TIMING[rank],
        range: { low, high },
      };
    }),
  );
  return fareClassProblem([200, 200, 200], classes);
}
