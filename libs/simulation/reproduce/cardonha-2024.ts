import { range, sum, sumBy } from '#libs/common/arrays';
import { capacitiesOf } from '#libs/policies/capacity';
import { aPriori } from '#libs/policies/coaches/fixed-slots';
import { competitiveRatio, watchedShare } from '#libs/policies/coaches/random-order';
import { thetaGuarantee } from '#libs/policies/coaches/step-fluid';
import { choosePolicy } from '#libs/policies/registry';
import { hindsightBound } from '../hindsight.js';
import { pathSampler } from '../sample-paths.js';
import { Seller } from '../seller.js';
import { SimulatedStock } from '../simulated-stock.js';
import { shinkansenProblem } from './shinkansen.js';
import { type Figure, published, recomputed, type Study } from './study.js';
import { solve, Trial } from './trial.js';

const RUNS = 50;

export const cardonha2024: Study = {
  paper: 'cardonha-2024',
  number: '004',
  title: 'Coach reservation for groups requests',
  *figures({ quick }) {
    yield* formulas();
    yield* programmes();
    if (quick) return;
    yield* withForecast();
    yield* firstComeFirstServed();
    yield* withoutForecast();
  },
};

function* formulas(): Iterable<Figure> {
  yield published('Theorem 1: share watched at delta = 0.06', 0.515, watchedShare(0.06), 0.001);
  yield recomputed('Theorem 1: ratio claimed at delta = 0.06', 0.295, competitiveRatio(0.06), 0.001);
  const train = { coaches: 20, seats: 100, legs: 4, largestParty: 1 };
  const guarantees = range(0, 10_000).map((step) => thetaGuarantee(step / 10_000, train));
  const peak = Math.max(...guarantees);
  yield published('Corollary 1: best guarantee', 0.916, peak, 0.001);
  yield published('Corollary 1: best theta', 0.9218, guarantees.indexOf(peak) / 10_000, 0.001);
}

function* programmes(): Iterable<Figure> {
  const problem = shinkansenProblem();
  const fluid = solve(problem, 'step-fluid').bound;
  yield recomputed('Shinkansen stand-in: fluid LP, yen', 22_180_681, fluid, 2218);
  const { worth } = aPriori(problem, new SimulatedStock(problem).situation(0)).packing;
  yield recomputed('Shinkansen stand-in: A-Priori, yen', 21_791_929, worth, 2179);
}

function* withForecast(): Iterable<Figure> {
  const trial = new Trial(shinkansenProblem(), hindsightBound);
  yield published('Fixed, % of hindsight', 98.15, trial.percent({ name: 'fixed-slots' }, RUNS), 0.5);
  yield published('Fluid, % of hindsight', 97.67, trial.percent({ name: 'step-fluid' }, RUNS), 2);
  const rolling = trial.percent({ name: 'rolling-slots' }, RUNS);
  yield { ...recomputed('Rolling plan (not in the paper), % of hindsight', 99, rolling, 0), test: 'at-least' };

  const lighter = new Trial(shinkansenProblem('COACH_AT_BOOKING', 'passengers'), hindsightBound);
  yield recomputed('Fixed, demand as passengers, %', 97.93, lighter.percent({ name: 'fixed-slots' }, RUNS), 0.5);
  yield recomputed('Fluid, demand as passengers, %', 97.59, lighter.percent({ name: 'step-fluid' }, RUNS), 2);
}

function* firstComeFirstServed(): Iterable<Figure> {
  const problem = shinkansenProblem();
  const trial = new Trial(problem, hindsightBound);
  const random = trial.percent({ name: 'random-fit' }, RUNS);
  yield published('RandomFit, % of hindsight', 97.13, random, 0.7);
  yield recomputed('FirstFit, % of hindsight', 96.69, trial.percent({ name: 'first-fit' }, RUNS), 0.7);
  const strict = new Trial(shinkansenProblem('DEFERRED'), hindsightBound).percent({ name: 'first-come' }, RUNS);
  yield published('SFCFS less RandomFit, points', 0, strict - random, 0.1);
  const preAssigned = trial.percent({ name: 'pre-assign' }, 3) - trial.percent({ name: 'random-fit' }, 3);
  yield published('PreAssign less RandomFit, points, 3 paths', 0, preAssigned, 1);

  const sample = pathSampler(problem, 1);
  using seller = new Seller(problem, choosePolicy({ name: 'random-fit' }), { seed: 1 });
  const unsold = sumBy(range(0, RUNS), (run) => sum(Array.from(seller.sell(sample(run)).stock.situation(0).remaining)));
  const used = 100 * (1 - unsold / RUNS / sum(capacitiesOf(problem)));
  yield published('Seat-legs used under FCFS, % (party sizes were chosen to match)', 93.56, used, 1);
}

/** The paper's figures hang on party sizes and on a rule for ties, and it gives neither. */
function* withoutForecast(): Iterable<Figure> {
  const trial = new Trial(shinkansenProblem(), hindsightBound);
  const rom = (ties: string) => trial.percent({ name: 'random-order', options: { ties } }, 15);
  yield recomputed('ROM, ties shared, % (published: 18.29)', 62.97, rom('shared'), 4);
  yield recomputed('ROM, ties to the earliest, % (published: 18.29)', 12.9, rom('earliest'), 3);
  yield recomputed('AdaptiveROM, % (published: 83.32)', 89.73, trial.percent({ name: 'adaptive-random-order' }, 15), 3);
}
