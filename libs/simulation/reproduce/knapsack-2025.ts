import { range } from '#libs/common/arrays';
import { findGapPoint, mostPeople } from '#libs/policies/rows/spacing-cost';
import { hallProblem, knapsackProblem } from './inventory-problems.js';
import { type Figure, published, recomputed, type Study } from './study.js';
import { solve, Trial } from './trial.js';

const EXAMPLE_1 = {
  weights: [3, 4, 5],
  profits: [4, 6, 8],
  capacities: [7, 8, 8, 4],
  probabilities: [0.25, 0.5, 0.25],
};

const ROWS = range(0, 10).fill(20);
const SHARES = [0.12, 0.5, 0.13, 0.25];

/** Periods, and per cent of hindsight for bid-price control and the dynamic primal; then, recomputed, for patterns. */
const TABLE_1 = [
  [60, 98.04, 98.96, 98.95],
  [70, 97.15, 98.82, 98.72],
  [80, 96.91, 98.54, 98.04],
  [90, 96.93, 98.41, 97.73],
  [100, 97.43, 99.01, 97.84],
];

/** The largest party, the gap, and the occupancy ceiling in per cent. */
const TABLE_3 = [
  [2, 1, 70],
  [2, 2, 50],
  [3, 1, 75],
  [3, 2, 60],
  [4, 1, 80],
  [4, 2, 70],
];

export const knapsack2025: Study = {
  paper: 'knapsack-2025',
  number: '005',
  title: 'Online multi-type multiple knapsack problem',
  *figures({ quick }) {
    const example = knapsackProblem(EXAMPLE_1, 8);
    yield published('Example 1: fluid LP', 124 / 3, solve(example, 'row-bid-prices').bound, 1e-6);
    yield published('Example 1: pattern LP', 40, solve(example, 'pattern-bid-prices').bound, 1e-6);
    yield recomputed('Example 1: exact programme', 37.403442, solve(example, 'packing-dp').bound, 1e-5);
    for (const [largest, gap, ceiling] of TABLE_3) {
      yield published(
        `Table 3: ceiling for parties to ${largest}, gap ${gap}, %`,
        ceiling,
        mostPeople(ROWS, gap, largest) / 2,
        0,
      );
    }
    if (quick) return;
    yield* table1();
    const parties = SHARES.map((share, at) => ({ size: at + 1, share }));
    const point = findGapPoint({ rowSeats: ROWS, spacing: 1, parties }, 200, { seed: 1 });
    yield published('Table 3: request threshold for parties to 4, gap 1', 57, point?.requests ?? NaN, 1);
    yield published('Table 3: occupancy there, %', 71.8, 100 * (point?.occupancy ?? NaN), 1);
  },
};

function* table1(): Iterable<Figure> {
  for (const [periods, bidPrices, primal, patterns] of TABLE_1) {
    const trial = new Trial(hallProblem(ROWS, 1, SHARES, periods));
    const percent = (name: string, runs = 400) => trial.percent({ name }, runs);
    yield published(`Table 1, T = ${periods}: BPC with exact fits, %`, bidPrices, percent('row-bid-prices'), 0.4);
    // At 100 periods an independent recomputation also falls 0.67 short of the paper, which used only 100 paths.
    yield published(
      `Table 1, T = ${periods}: dynamic primal, %`,
      primal,
      percent('dynamic-primal'),
      periods < 100 ? 0.4 : 1,
    );
    yield recomputed(`T = ${periods}: pattern bid prices, %`, patterns, percent('pattern-bid-prices', 100), 0.4);
  }
}
