import { range, sum } from '#libs/common/arrays';
import { estimate } from '#libs/common/statistics';
import type { MethodChoice } from '#libs/policies/registry';
import { estimateGapPoint, findGapPoint, mostPeople } from '#libs/policies/rows/spacing-cost';
import { hallProblem, knapsackProblem } from './inventory-problems.js';
import { type Figure, published, recomputed, type Study } from './study.js';
import { Trial } from './trial.js';

const ROWS = range(0, 10).fill(20);

const CEILINGS = [
  { name: '20 rows of 10', rows: range(0, 20).fill(10), largest: 4, percent: 80 },
  { name: '10 rows of 20', rows: ROWS, largest: 4, percent: 80 },
  { name: 'a fan of 16 to 24', rows: [...range(16, 21), ...range(20, 25)], largest: 4, percent: 82 },
  { name: '15 rows of 7', rows: range(0, 15).fill(7), largest: 4, percent: 85.71 },
  { name: '10 rows of 20, parties to 3', rows: ROWS, largest: 3, percent: 75 },
  { name: '10 rows of 20, parties to 5', rows: ROWS, largest: 5, percent: 85 },
];

const SHARES = { D1: [0.18, 0.7, 0.06, 0.06], D2: [0, 0.5, 0, 0.5], D3: [0.2, 0.8, 0, 0], D4: [0.25, 0.3, 0.25, 0.2] };

/** The hall as the paper writes it. Its DP heuristic counts remainders that nobody fits, which a hall's stretches drop. */
const PADDED = { weights: [2, 3, 4, 5], profits: [1, 2, 3, 4], capacities: ROWS.map((seats) => seats + 1) };

const COLUMNS: readonly { title: string; policy: MethodChoice; runs: number; tolerance: number }[] = [
  { title: 'DSA', policy: { name: 'dynamic-seat-assignment' }, runs: 50, tolerance: 0.6 },
  { title: 'DP heuristic', policy: { name: 'relaxed-dp' }, runs: 200, tolerance: 0.4 },
  {
    title: 'bid price',
    policy: { name: 'row-bid-prices', options: { fit: 'roomy', countRequest: false } },
    runs: 200,
    tolerance: 0.8,
  },
  { title: 'booking limit', policy: { name: 'rolling-row-limits' }, runs: 30, tolerance: 1.8 },
  { title: 'FCFS', policy: { name: 'roomy-fit' }, runs: 200, tolerance: 0.4 },
];

/** Table 1, in per cent of hindsight, in the order of `COLUMNS`. */
const TABLE_1: readonly [shares: keyof typeof SHARES, periods: number, ...percent: number[]][] = [
  ['D1', 60, 100, 100, 100, 88.56, 100],
  ['D1', 70, 99.53, 99.01, 98.98, 92.69, 98.82],
  ['D1', 80, 99.38, 98.91, 98.84, 97.06, 96.06],
  ['D1', 90, 99.52, 99.23, 99.1, 98.24, 95.37],
  ['D1', 100, 99.58, 99.27, 98.95, 98.46, 94.98],
  ['D2', 60, 99.45, 97.23, 96.58, 99.09, 96.49],
  ['D2', 70, 99.82, 98.28, 97.46, 99.81, 95.76],
  ['D2', 80, 99.92, 98.6, 98.86, 100, 95.66],
  ['D2', 90, 99.99, 99.1, 99.7, 100, 95.66],
  ['D2', 100, 100, 98.74, 99.99, 100, 95.66],
  ['D3', 60, 100, 100, 100, 93.68, 100],
  ['D3', 70, 100, 100, 100, 92.88, 100],
  ['D3', 80, 99.54, 97.89, 97.21, 98.98, 96.19],
  ['D3', 90, 99.9, 99.73, 99.44, 99.61, 94.53],
  ['D3', 100, 100, 100, 100, 99.89, 94.32],
  ['D4', 60, 99.61, 99.68, 99.63, 94.01, 99.61],
  ['D4', 70, 99.05, 98.95, 98.49, 97.1, 96.03],
  ['D4', 80, 98.96, 98.84, 98.71, 97.99, 93.8],
  ['D4', 90, 99.38, 99.17, 98.7, 98.36, 92.87],
  ['D4', 100, 99.62, 99.45, 99.13, 98.56, 92.35],
];

/** Cells that the paper's own listings do not give, for no known cause, with what an independent recomputation gave. */
const UNMATCHED: Readonly<Record<string, number>> = {
  'D1, T = 60: booking limit': 91.75,
  'D2, T = 80: DP heuristic': 99.17,
  'D2, T = 90: DP heuristic': 99.78,
  'D2, T = 100: DP heuristic': 99.97,
  'D3, T = 60: booking limit': 96.17,
  'D3, T = 70: booking limit': 96.68,
};

export const distancing2025: Study = {
  paper: 'distancing-2025',
  number: '006',
  title: 'Seat planning and seat assignment with social distancing',
  *figures({ quick }) {
    for (const { name, rows, largest, percent } of CEILINGS) {
      yield published(
        `Occupancy ceiling, ${name}, %`,
        percent,
        (100 * mostPeople(rows, 1, largest)) / sum(rows),
        0.005,
      );
    }
    const audience = { rowSeats: ROWS, spacing: 1, parties: SHARES.D4.map((share, at) => ({ size: at + 1, share })) };
    yield recomputed('Gap point, estimated', 59.2, estimateGapPoint(audience).requests, 0.05);
    if (quick) return;
    const point = findGapPoint(audience, 200, { seed: 1 });
    yield published('Gap point', 60, point?.requests ?? NaN, 1);
    const seated = new Trial(hallProblem(ROWS, 1, SHARES.D4, 60)).revenues({ name: 'dynamic-seat-assignment' }, 100);
    yield published('Occupancy at 60 requests, %', 71.79, (100 * estimate(seated).mean) / sum(ROWS), 1);
    yield* table1();
  },
};

function* table1(): Iterable<Figure> {
  for (const [shares, periods, ...cells] of TABLE_1) {
    const trial = new Trial(hallProblem(ROWS, 1, SHARES[shares], periods));
    const padded = new Trial(knapsackProblem({ ...PADDED, probabilities: SHARES[shares] }, periods));
    for (const [column, { title, policy, runs, tolerance }] of COLUMNS.entries()) {
      const cell = `${shares}, T = ${periods}: ${title}`;
      const actual = (policy.name === 'relaxed-dp' ? padded : trial).percent(policy, runs);
      yield cell in UNMATCHED
        ? recomputed(`Table 1, ${cell}, % (published: ${cells[column]})`, UNMATCHED[cell], actual, tolerance)
        : published(`Table 1, ${cell}, %`, cells[column], actual, tolerance);
    }
  }
}
