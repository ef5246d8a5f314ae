import { range, sum } from '#libs/common/arrays';
import { estimate } from '#libs/common/statistics';
import { serveOrders } from '#libs/policies/futures/multi-period';
import type { MethodChoice } from '#libs/policies/registry';
import { knapsackProblem } from './inventory-problems.js';
import { type Figure, published, recomputed, type Study } from './study.js';
import { solve, Trial } from './trial.js';

/** The orders of Figures 5 and 6, as bin, first interval, end and count. */
const ORDERS = [
  [0, 0, 1, 2],
  [0, 1, 3, 1],
  [0, 3, 5, 1],
  [1, 0, 2, 0],
  [1, 2, 4, 2],
  [1, 4, 5, 0],
].map(([bin, first, end, count]) => ({ bin, first, end, count }));

/** The paper prints none of its instances, so its rules are compared on a synthetic one that can be solved exactly. */
const SYNTHETIC = { weights: [3, 4, 6], profits: [3, 7, 13], capacities: [10, 9, 6], probabilities: [0.4, 0.35, 0.25] };

const rule = (name: string, optimisations: number) => ({ name, options: { optimisations } });

/** With one sample, or with votes, the result hangs on ties between optima, so the tolerance is wider. */
const RULES: readonly [title: string, policy: MethodChoice, mean: number, tolerance: number][] = [
  ['Best fit', { name: 'best-fit' }, 36.82, 0.6],
  ['Expectation, O = 4', rule('expectation', 4), 39.79, 1.2],
  ['Expectation, O = 40', rule('expectation', 40), 42.57, 0.6],
  ['Consensus, O = 10', rule('consensus', 10), 40.88, 1.2],
  ['Regret, O = 1', rule('regret', 1), 39.79, 1.2],
  ['Regret, O = 10', rule('regret', 10), 42.23, 0.6],
  ['Regret, O = 40', rule('regret', 40), 42.45, 0.6],
  ['Best-fit expectation, 40 samples', { name: 'best-fit-expectation' }, 42.09, 0.6],
];

export const vanHentenryck2009: Study = {
  paper: 'van-hentenryck-2009',
  number: '008',
  title: 'Online stochastic reservation systems',
  *figures({ quick }) {
    const served = serveOrders(ORDERS, [3, 0, 2, 1, 2], 2)?.flat() ?? [];
    const matching = [2, 0, 1, 0, 1, 0, 0, 1, 1, 0].map((count, at) => Number(served[at] === count));
    yield published('Figure 5: entries of x that FromYToX matches', 10, sum(matching), 0);
    yield published('Figure 6: FromYToX fails', 1, Number(!serveOrders(ORDERS, [3, 0, 1, 1, 2], 2)), 0);
    yield recomputed(
      'Synthetic instance: exact programme',
      43.039174,
      solve(knapsackProblem(SYNTHETIC, 9), 'packing-dp').bound,
      1e-5,
    );
    if (!quick) yield* rules();
  },
};

function* rules(): Iterable<Figure> {
  const trial = new Trial(knapsackProblem(SYNTHETIC, 9));
  for (const [title, policy, mean, tolerance] of RULES) {
    // One seed meets the same samples whenever it is in the same state, so the paths are shared among many seeds.
    const revenues = range(0, 30).flatMap((batch) => trial.revenues(policy, 50, batch));
    yield recomputed(`Synthetic instance: ${title}`, mean, estimate(revenues).mean, tolerance);
  }
}
