import { range, sumBy } from '#libs/common/arrays';
import type { Nest } from '#libs/policies/controls/nested-limits';
import { ChoiceRehearsal, type Shopper } from '#libs/policies/limits/choice-rehearsal';
import type { Problem } from '#libs/policies/problem';
import { pathSampler } from '../sample-paths.js';
import { flightExamples, flights, fourFlights } from './flight-examples.js';
import { openingLimits } from './opening-limits.js';
import { type Figure, published, type Study } from './study.js';
import { meanRevenue } from './trial.js';

/** Theft nesting with each flight's protection levels. */
function protecting(problem: Problem, levels: readonly number[][]) {
  const room = problem.resources.map(({ capacity }) => capacity);
  const nests = levels.map((own, resource): Nest => ({
    resource,
    classes: range(0, own.length + 1).map((rank) => [resource * (own.length + 1) + rank]),
    limits: [0, ...own].map((level) => room[resource] - level),
  }));
  const rehearsal = new ChoiceRehearsal(problem, nests, 'theft');
  return { rehearsal, opening: rehearsal.opening(room, nests) };
}

const ONE_FLIGHT = { problem: flights(8, [[25, 19, 10]]), levels: [[2, 4]] };
/** A path lists each shopper's quantity and then choices. A gradient is by capacity and then by each level. */
// prettier-ignore
const APPENDIX_D = [
  { ...ONE_FLIGHT, path: [[3, 2, 1], [2, 2, 1], [2, 1, 0], [2, 1, 0]], gradients: [[10, 6, 9]] },
  { ...ONE_FLIGHT, path: [[3, 2], [3, 2, 1, 0], [2, 1]], gradients: [[-15, 6, 9]] },
  {
    problem: flights(5, [[150, 100], [170, 100]]), levels: [[2], [3]],
    path: [[2, 1, 3], [3, 3, 1], [3, 0, 2], [3, 2, 0]], gradients: [[100, 50], [100, 70]],
  },
];

function* gradientFigures(): Generator<Figure> {
  for (const [example, { problem, levels, path, gradients }] of APPENDIX_D.entries()) {
    const { rehearsal, opening } = protecting(problem, levels);
    const shoppers = path.map(([quantity, ...wanted]) => ({ quantity, wanted }));
    const { gradient } = rehearsal.fluidRevenue(shoppers, opening);
    for (const [flight, expected] of gradients.entries()) {
      const counters = rehearsal.counters[flight];
      for (const [level, slope] of expected.entries()) {
        // A seat more raises every limit of its flight, and a seat more protected lowers one.
        const actual = level === 0 ? sumBy(counters, (counter) => gradient[counter]) : -gradient[counters[level]];
        const by = level === 0 ? 'capacity' : `level ${level}`;
        yield published(
          `Appendix D, example ${example + 1}, gradient by ${by} of flight ${flight + 1}`,
          slope,
          actual,
          1e-6,
        );
      }
    }
  }
}

const RUNS = 2000;

export const vanRyzin2008: Study = {
  paper: 'van-ryzin-2008',
  number: '017',
  title: 'Computing virtual nesting controls for network revenue management under customer choice behavior',
  *figures({ quick }) {
    yield* gradientFigures();
    if (quick) return;
    const problem = fourFlights();
    const nests = openingLimits(problem, 'choice-nesting', { nesting: 'theft' });
    const found = nests.map(({ limits }) => limits[0] - limits[1]);
    const optimised = [60, 47, 39, 65];
    for (const [flight, level] of optimised.entries())
      yield published(`Example 4, protection level of flight ${flight + 1}`, level, found[flight], 2);

    const sample = pathSampler(problem, 2);
    const paths = range(0, RUNS).map((run) =>
      sample(run).arrivals.map((first): Shopper => ({
        wanted: [first, ...(first.fallbacks ?? [])].flatMap(({ product }) => product ?? []),
        quantity: 1,
      })),
    );
    for (const [name, levels, expected] of [
      ['the initial levels', [20, 17, 15, 25], 47_270],
      ["the paper's optimised levels", optimised, 58_923],
      ['the levels found', found, 58_923],
    ] as const) {
      const { rehearsal, opening } = protecting(
        problem,
        levels.map((level) => [level]),
      );
      const revenue = sumBy(paths, (shoppers) => rehearsal.wholeRevenue(shoppers, opening)) / RUNS;
      yield published(`Example 4, revenue at ${name}`, expected, revenue, 0.005 * expected);
    }
    for (const { name, problem: example, revenue } of flightExamples()) {
      const { mean } = meanRevenue(example, { name: 'choice-nesting', options: { nesting: 'theft', solves: 1 } }, RUNS);
      yield { ...published(`${name}, revenue at the levels found`, revenue, mean, 0.01 * revenue), test: 'at-least' };
    }
  },
};
