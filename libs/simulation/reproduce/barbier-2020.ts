import { caseOf, instance, ranking } from './choice-cases.js';
import { boundFigures, revenueFigure } from './choice-figures.js';
import type { Study } from './study.js';

const METHODS = {
  'PCLP by fare': { name: 'product-closing', options: { hierarchy: 'fare' } },
  PCMP: { name: 'product-closing', options: { nodes: 100_000 } },
  CDLP: { name: 'cdlp' },
  CDPC: { name: 'cdlp', options: { startFromClosing: true } },
  SDCP: { name: 'sdcp-plus' },
};

const POLICIES = [
  ['PC', { name: 'product-closing', options: { solves: 1 } }],
  ['PB', { name: 'product-closing', options: { solves: 1, control: 'sales-limits' } }],
  ['OD', { name: 'choice-decomposition' }],
] as const;

const RUNNING_EXAMPLE = instance(1, { 1: 1, 2: 1 }, { 1: { u: 15, v: 25 }, 2: { w: 40 } }, [
  ranking(3, ['u', 'v', 'w'], [0.9, 0.8]),
]);

/** Table 1 is rounded. Reading 0.17 as 1/6 and 0.89 as 47/53 gives the printed objectives. */
const PARALLEL_FLIGHTS = instance(
  360,
  { '09:00': 100, '11:00': 100, '20:00': 100 },
  { '09:00': { 1: 100, 2: 150 }, '11:00': { 3: 100, 4: 150 }, '20:00': { 5: 100, 6: 150 } },
  [
    ranking(1 / 6, ['1', '2'], [47 / 53]),
    ranking(0.25, ['1', '3', '5', '2', '4', '6'], [1, 1, 47 / 53, 1, 1]),
    ranking(1 / 6, ['3', '5', '4', '6'], [1, 47 / 53, 1]),
    ranking(0.25, ['5', '6', '3', '4'], [47 / 53, 0.87, 47 / 53]),
  ],
);

/** Not from the paper: the three objectives differ here. */
const REOPENING_PAYS = instance(10, { 1: 4, 2: 5 }, { 1: { a: 110, d: 30 }, 2: { b: 100 }, '1+2': { c: 110 } }, [
  ranking(0.4, ['d', 'b', 'a'], [0.5, 0.5]),
  ranking(0.3, ['b', 'a'], [0.5]),
  ranking(0.6, ['c', 'b'], [0.8]),
]);

const TABLE_2 = [
  { loadFactor: 0.6, objective: 23943.4, PC: 23887, PB: 23003, OD: 23925 },
  { loadFactor: 0.8, objective: 31539.6, PC: 31221, PB: 30737, OD: 31399 },
  { loadFactor: 1, objective: 37924.5, PC: 37780, PB: 37186, OD: 37650 },
  { loadFactor: 1.2, objective: 44309.4, PC: 43336, PB: 43367, OD: 43575 },
  { loadFactor: 1.4, objective: 45000, PC: 43837, PB: 44991, OD: 44930 },
];

const everyMethod = (objective: number) => Object.fromEntries(Object.keys(METHODS).map((label) => [label, objective]));

export const barbier2020: Study = {
  paper: 'barbier-2020',
  number: '015',
  title: 'Product-closing approximation for ranking-based choice network revenue management',
  *figures({ quick }) {
    yield* boundFigures(caseOf('running example', RUNNING_EXAMPLE), METHODS, everyMethod(65), 'published');
    yield* boundFigures(
      caseOf('reopening pays', REOPENING_PAYS),
      METHODS,
      { 'PCLP by fare': 667.2727, PCMP: 683.4667, CDLP: 718.8618 },
      'recomputed',
    );
    for (const { loadFactor, objective, ...revenues } of TABLE_2) {
      const tested = caseOf(`parallel flights, load ${loadFactor}`, PARALLEL_FLIGHTS, { loadFactor });
      yield* boundFigures(tested, METHODS, everyMethod(objective), 'published', 0.1);
      for (const [label, policy] of quick ? [] : POLICIES)
        yield revenueFigure(tested, label, policy, 3000, revenues[label], 0.01);
    }
  },
};
