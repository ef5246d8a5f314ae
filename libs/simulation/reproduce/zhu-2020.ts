import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { range, sumBy } from '#libs/common/arrays';
import type { Problem } from '#libs/policies/problem';
import { choosePolicy } from '#libs/policies/registry';
import { hindsightBound } from '../hindsight.js';
import type { Path } from '../path.js';
import { pathSampler } from '../sample-paths.js';
import { Seller } from '../seller.js';
import { type Figure, published, recomputed, type Study } from './study.js';
import { solve } from './trial.js';
import { g315, type G315Data, oneCoach, partlySold, syntheticTrain, type Trip } from './zhu-problems.js';

/**
 * Mean loss to hindsight in cases 1 and 2, as [seats, paths, policy, case 1, case 2]. The paper shows losses only as
 * a plot (Figure 3), so these come from a separate implementation, on 100 paths.
 */
const LOSSES = [
  [100, 40, 'first-come', 426, 594],
  [100, 100, 'sblc', 378, 172],
  [100, 40, 'bpc-s', 76, 168],
  [100, 40, 'bpc-m', 67, 72],
  [100, 40, 'rdp', 74, 78],
  [100, 40, 'bpc-a', 62, 55],
  [100, 40, 'rdp-a', 49, 52],
  [2000, 10, 'first-come', 8606, 11942],
  [2000, 40, 'sblc', 1773, 856],
  [2000, 4, 'bpc-s', 387, 1989],
  [2000, 5, 'bpc-m', 283, 355],
  [2000, 12, 'rdp', 131, 128],
] as const;

/** Shares of the loss. BPC-S depends most on which of many optimal duals a solver returns. */
const TOLERANCES: Record<string, number | undefined> = { 'first-come': 0.08, 'bpc-s': 0.4 };

export const zhu2020: Study = {
  paper: 'zhu-2020',
  number: '002',
  title: 'Assign-to-Seat: Dynamic Capacity Control for Selling Train Tickets',
  *figures({ quick, dataDirectory }) {
    yield* firstExample();
    if (quick) return;
    for (const [seats, runs, name, ...losses] of LOSSES) {
      for (const study of [1, 2] as const) {
        const problem = syntheticTrain(study, seats, name.endsWith('-a') ? 'DEFERRED' : 'SEAT_AT_BOOKING');
        const paths = range(0, runs).map(pathSampler(problem, 1));
        const actual = (sumBy(paths, (path) => hindsightBound(problem, path)) - revenueOf(name, problem, paths)) / runs;
        const expected = losses[study - 1];
        const tolerance = expected * (TOLERANCES[name] ?? 0.25);
        const test = name === 'first-come' || name === 'sblc' ? undefined : 'at-most';
        yield { ...recomputed(`Case ${study}, ${seats} seats: loss of ${name}`, expected, actual, tolerance), test };
      }
    }
    if (dataDirectory) yield* standIn(readG315(dataDirectory));
  },
};

/** The paper prints the requests and the two values; this is the only map of three runs that gives both. */
function* firstExample(): Iterable<Figure> {
  const trips: Trip[] = [
    [0, 2, 2],
    [0, 5, 6],
    [1, 4, 4],
    [2, 6, 6],
    [4, 6, 3],
  ];
  const problem = oneCoach(3, trips, { arrivals: 'poisson', phases: [{ end: 1, rates: trips.map(() => 1) }] });
  const situation = partlySold(problem, ['011111', '111100', '111111']).situation(0);
  for (const [name, figure, expected] of [
    ['seat-optimum', 'optimum', 16],
    ['bpc-m', 'LP bound', 16.5],
  ] as const) {
    yield published(`Example 1: ${figure}`, expected, solve(problem, name, {}, situation).bound, 1e-6);
  }
}

/** The bookings behind Table 3 are private. On the stand-in, the two policies must reach what they reach there. */
function* standIn(data: G315Data): Iterable<Figure> {
  for (const seats of [800, 600, 400]) {
    const { problem, path } = g315(data, seats);
    for (const name of ['bpc-m', 'rdp']) {
      const actual = (100 * revenueOf(name, problem, [path])) / hindsightBound(problem, path);
      const figure = `G315 stand-in, ${seats} seats: ${name}, % of hindsight`;
      yield { ...recomputed(figure, 98, actual), test: 'at-least' };
    }
  }
}

export function readG315(dataDirectory: string): G315Data {
  const read = (file: string): unknown => JSON.parse(readFileSync(join(dataDirectory, '002', file), 'utf8'));
  return Object.assign({}, read('g315-fares.json'), read('g315-standin.json')) as G315Data;
}

function revenueOf(name: string, problem: Problem, paths: readonly Path[]): number {
  using seller = new Seller(problem, choosePolicy({ name }, problem), { seed: 1 });
  return sumBy(paths, (path) => seller.sell(path).revenue);
}
