import { maxBy, sumBy } from '#libs/common/arrays';
import { estimate } from '#libs/common/statistics';
import { capacitiesOf } from '#libs/policies/capacity';
import { ChoiceLp } from '#libs/policies/choice/choice-lp';
import { marketsOf } from '#libs/policies/choice/markets';
import { pickFromTable } from '#libs/policies/choice/model';
import type { Problem } from '#libs/policies/problem';
import { choosePolicy } from '#libs/policies/registry';
import { costAt } from '#libs/policies/sale';
import type { ChoiceFile } from '../files/choice-file.js';
import { alternativesOf, type Arrival, type Path } from '../path.js';
import { pathSampler } from '../sample-paths.js';
import { Seller } from '../seller.js';
import { type Case, caseOf, instance, ranking, table } from './choice-cases.js';
import { boundFigure } from './choice-figures.js';
import type { Figure, Study } from './study.js';

const example1 = (k: number) =>
  instance(
    k,
    { PQ: k, QR: k, PR: k, RS: k },
    { 'PQ+QR': { 1: 200 }, PQ: { 2: 150 }, QR: { 3: 100 }, PR: { 4: 250 }, 'PR+RS': { 5: 400 }, RS: { 6: 250 } },
    [1, 0.5, 1, 0.5, 1, 1].map((rate, product) => ranking(rate, [`${product + 1}`], [])),
  );

/** Ticket 2 sells better beside ticket 1 than alone, which only a table can say. */
const TABLE_4: Record<string, number>[] = [
  { 1: 0.5 },
  { 2: 0.3 },
  { 3: 0.6 },
  { 1: 0.3, 2: 0.4 },
  { 1: 0.3, 3: 0.6 },
  { 2: 0.2, 3: 0.6 },
  { 1: 0.3, 2: 0.2, 3: 0.5 },
];

const example2 = (k: number): ChoiceFile =>
  instance(k, { first: k / 2, second: k }, { first: { 1: 100 }, second: { 2: 200, 3: 100 } }, [
    { ...table(0, TABLE_4), arrivalProbability: undefined, arrivalRate: 2 },
  ]);

/** From Tables 2, 3, 5 and 6: the scale k, the schedule, the number of solves and the expected loss. */
const EXAMPLES = [
  {
    name: 'Example 1',
    file: example1,
    value: 675,
    losses: [
      [200, 'periodic', 1, 4346],
      [200, 'periodic', 10, 1397],
      [200, 'periodic', 200, 558],
      [200, 'mid-point', 0, 802],
      [500, 'periodic', 1, 6931],
    ],
  },
  {
    name: 'Example 2',
    file: example2,
    value: 1970 / 9,
    losses: [
      [100, 'periodic', 1, 907],
      [100, 'periodic', 10, 617],
      [100, 'periodic', 100, 580],
      [100, 'mid-point', 0, 634],
      [500, 'periodic', 1, 2097],
      [500, 'mid-point', 0, 1005],
    ],
  },
] as const;

/** The paper simulates no endogenous schedule. These losses, by solves, come from an independent implementation. */
const ENDOGENOUS = [
  [2, 2528],
  [4, 1655],
] as const;

export const jasin2012: Study = {
  paper: 'jasin-2012',
  number: '001',
  title: 'A re-solving heuristic with bounded revenue loss for network revenue management with customer choice',
  *figures({ quick }) {
    for (const { name, file, value, losses } of EXAMPLES) {
      yield boundFigure(caseOf(`${name}, k = 100`, file(100)), 'DLP', { name: 'cdlp' }, 100 * value, 'published', 0.01);
      for (const [k, schedule, solves, loss] of quick ? [] : losses) {
        const options = solves ? { schedule, solves } : { schedule };
        yield lossFigure(caseOf(`${name}, k = ${k}`, file(k)), options, loss, 'published');
      }
    }
    for (const [solves, loss] of quick ? [] : ENDOGENOUS) {
      const tested = caseOf('Example 1, k = 200', example1(200));
      yield lossFigure(tested, { schedule: 'endogenous', solves }, loss, 'recomputed');
    }
  },
};

function lossFigure(
  { name, problem }: Case,
  options: { schedule: string; solves?: number },
  expected: number,
  origin: Figure['origin'],
): Figure {
  const { schedule, solves } = options;
  using seller = new Seller(problem, choosePolicy({ name: 'pac', options }, problem), { seed: 1 });
  const pathOf = pathSampler(problem, 1);
  const ceilingOf = pathCeiling(problem);
  const losses = Array.from({ length: (solves ?? 0) >= 100 ? 600 : 2000 }, (_, run) => {
    const path = pathOf(run);
    return ceilingOf(path) - seller.sell(path).revenue;
  });
  const label = `${name}: loss, ${schedule}${solves ? `, ${solves} solves` : ''}`;
  return { name: label, expected, origin, actual: estimate(losses).mean, tolerance: 0.12 * expected };
}

/**
 * The worth of the capacity at dual prices, plus the margins that a path's shoppers would bring under each market's
 * main offer. Its mean is the programme's value, and it moves with a path's luck, which takes most noise out of a loss.
 */
function pathCeiling(problem: Problem): (path: Path) => number {
  using lp = new ChoiceLp(problem);
  const capacities = capacitiesOf(problem);
  const { prices, showings } = lp.solve(0, capacities);
  const open = new Set(
    marketsOf(problem).cohorts.flatMap(({ mixture }, at) => {
      const main = maxBy(showings[at], ({ shoppers }) => shoppers);
      return mixture.products.filter((_, position) => main?.offered[position]);
    }),
  );
  const marginOf = (arrival: Arrival) => {
    const alternatives = alternativesOf(arrival);
    const offered = alternatives.map(({ product }) => open.has(product as number));
    const { lottery } = arrival;
    const sale =
      alternatives[lottery ? (pickFromTable(lottery.segment, offered, lottery.draw) ?? -1) : offered.indexOf(true)]
        ?.sale;
    return sale ? sale.fare - costAt(sale, prices) : 0;
  };
  const worth = sumBy(prices.keys(), (resource) => prices[resource] * capacities[resource]);
  return ({ arrivals }) => worth + sumBy(arrivals, marginOf);
}
