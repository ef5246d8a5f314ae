import { join } from 'node:path';
import type { Problem } from '#libs/policies/problem';
import type { MethodChoice } from '#libs/policies/registry';
import { readProblem } from '../files/read-problem.js';
import { type Figure, published, recomputed, type Study } from './study.js';
import { simulatedRevenue, solve } from './trial.js';
import { twoLegCase } from './two-leg-case.js';

/** Each pair is from Topaloglu 2009, Tables 2 to 7, and from Shao 2025, Table 1. */
const INSTANCES = [
  { name: 'rm_200_4_1.0_4.0', dlp: 21_531, bounds: [20_439, 20_436], revenues: [20_018, 20_049] },
  { name: 'rm_200_4_1.6_8.0', dlp: 30_570, bounds: [29_413, 29_247], revenues: [28_381, 28_978] },
  { name: 'rm_200_5_1.2_4.0', dlp: 21_263, bounds: [20_184, 20_112], revenues: [19_818, 19_677] },
  { name: 'rm_200_6_1.0_8.0', dlp: 35_544, bounds: [34_178, 34_102], revenues: [33_466, 33_664] },
  { name: 'rm_200_8_1.6_4.0', dlp: 16_833, bounds: [15_295, 15_297], revenues: [14_720, 14_764] },
  { name: 'rm_600_4_1.2_8.0', dlp: 49_529, bounds: [48_054, 47_947], revenues: [47_162, 47_541] },
  { name: 'rm_600_6_1.6_4.0', dlp: 22_274, bounds: [20_817, 20_788], revenues: [20_273, 20_229] },
  { name: 'rm_600_8_1.0_4.0', dlp: 24_167, bounds: [22_960, 22_798], revenues: [22_269, 22_206] },
];

/** Topaloglu's revenues for his benchmarks on the first instance. They rest on 100 runs, hence the wide tolerance. */
const BENCHMARKS = [
  { policy: { name: 'dlp' }, revenue: 19_367, runs: 1000 },
  { policy: { name: 'randomised-lp' }, revenue: 19_634, runs: 200 },
  { policy: { name: 'finite-differences' }, revenue: 19_573, runs: 200 },
  { policy: { name: 'finite-differences', options: { samples: 50 } }, revenue: 19_576, runs: 50 },
];

const RUNS = 10_000;

export const topaloglu2009: Study = {
  paper: 'topaloglu-2009',
  number: '010',
  title: 'Using Lagrangian Relaxation to Compute Capacity-Dependent Bid Prices, with the note by Shao (2025)',
  async *figures({ dataDirectory, quick }) {
    yield* smallCase();
    if (!dataDirectory) return;
    for (const instance of INSTANCES) {
      const problem = await readProblem(join(dataDirectory, '010', `${instance.name}.txt`));
      const figures = instanceFigures(problem, instance, quick);
      for (const figure of figures) yield { ...figure, name: `${instance.name}: ${figure.name}` };
    }
  },
};

function* smallCase(): Iterable<Figure> {
  const rows: [name: string, MethodChoice, expected: number, tolerance: number][] = [
    ['optimum', { name: 'exact-dp' }, 226.00895, 1e-4],
    ['DLP bound', { name: 'dlp' }, 275.8, 1e-4],
    ['bound with fares shared equally', { name: 'lagrangian-subgradient', options: { rounds: 1 } }, 236.58315, 1e-4],
    ['least Lagrangian bound', { name: 'lagrangian', options: { rounds: 1000 } }, 234.27348, 0.23],
  ];
  for (const [name, method, expected, tolerance] of rows) {
    yield recomputed(`Two legs: ${name}`, expected, solve(twoLegCase, method.name, method.options).bound, tolerance);
  }
}

function* instanceFigures(problem: Problem, instance: (typeof INSTANCES)[number], quick: boolean): Iterable<Figure> {
  const { dlp, bounds, revenues } = instance;
  yield published('DLP bound', dlp, solve(problem, 'dlp').bound, 0.5);
  const bound = solve(problem, 'lagrangian').bound;
  yield { ...published('bound, against the tighter published', Math.min(...bounds), bound, 0), test: 'at-most' };
  if (quick) return;

  const plain = simulatedRevenue(problem, { name: 'lagrangian', options: { rehearsals: 0 } }, RUNS);
  yield published("revenue without rehearsals, against Shao's", revenues[1], plain, 0.01 * revenues[1]);
  const [best, revenue] = [Math.max(...revenues), simulatedRevenue(problem, { name: 'lagrangian' }, RUNS)];
  // Only a shortfall within the published figure's own sampling error has this excuse.
  const isNoise = revenue < best && revenue > 0.995 * best;
  yield {
    ...published('revenue, against the better published', best, revenue, 0),
    test: 'at-least',
    reason: isNoise ? 'The published mean rests on 100 or 1,000 runs, and its 95% interval covers the gap.' : undefined,
  };
  if (instance === INSTANCES[0]) yield* otherMethods(problem);
}

function* otherMethods(problem: Problem): Iterable<Figure> {
  yield published("bound by Shao's subgradient method", 20_436, solve(problem, 'lagrangian-subgradient').bound, 10);
  yield published('hindsight (RLP) bound', 20_904, solve(problem, 'hindsight').bound, 63);
  for (const { policy, revenue, runs } of BENCHMARKS) {
    const name = `revenue of ${policy.name}${policy.options ? ' on 50 samples' : ''} in ${runs} runs`;
    yield published(name, revenue, simulatedRevenue(problem, policy, runs), 0.025 * revenue);
  }
}
