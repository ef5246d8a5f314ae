import { airlineCases } from './airline-networks.js';
import { caseOf, casesOf, instance, logit, table } from './choice-cases.js';
import { boundFigure } from './choice-figures.js';
import type { Study } from './study.js';

const METHODS = {
  CDLP: { name: 'cdlp' },
  SDCP: { name: 'sdcp' },
  'SDCP+': { name: 'sdcp-plus', options: { cutSize: 2 } },
  'SDCP+F': { name: 'sdcp-plus', options: { cutSize: 2, cycleCuts: 'flow' } },
  'SDCP+S': { name: 'sdcp-plus', options: { cutSize: 2, cycleCuts: 'synchronisation' } },
  'SBLP+': { name: 'sblp', options: { cuts: 'printed' } },
};

type Table = readonly (readonly [keyof typeof METHODS, readonly number[]])[];

const TABLE_3: Table = [
  ['CDLP', [56884, 56848, 53820, 71936, 71795, 61868, 79156, 76866, 63256, 80371, 78045, 63296]],
  ['SDCP', [58755, 58755, 54684, 73870, 73870, 63439, 85424, 83376, 65847, 88331, 86332, 66647]],
  ['SDCP+', [56884, 56848, 53820, 71936, 71795, 61868, 79156, 76866, 63256, 80371, 78045, 63296]],
  ['SBLP+', [56912, 56884, 53842, 72031, 71936, 61996, 80078, 77605, 63274, 81003, 78385, 63321]],
];

/** By no-purchase weight. Capacity never binds, so every scale has the same figures. */
const TABLE_6: Table = [
  ['CDLP', [5610, 5553, 5492]],
  ['SDCP', [6378, 6272, 6158]],
  ['SDCP+', [5728, 5647, 5562]],
  ['SDCP+F', [5610, 5553, 5492]],
  ['SDCP+S', [5610, 5553, 5492]],
];

const SECTION_3_3: Table = [
  ['CDLP', [2 / 3]],
  ['SDCP+', [1]],
];

const CYCLE = instance(
  100,
  { 1: 100, 2: 100, 3: 100 },
  { 1: { 1: 50, 2: 70 }, 2: { 3: 100, 4: 110 }, 3: { 5: 50, 6: 70 } },
  [
    logit(0.23, 0.01, { 1: 7, 2: 6, 3: 6, 4: 5 }),
    logit(0.26, 0.01, { 3: 8, 4: 5, 5: 8, 6: 6 }),
    logit(0.2, 0.01, { 1: 3, 5: 5 }),
  ],
);

const GAP = instance(1, { 1: 1 }, { 1: { 1: 1, 2: 1, 3: 1, 4: 1, 5: 1 } }, [
  table(1 / 3, [
    { 1: 0.5, 2: 0.5 },
    { 2: 0.5, 5: 0.5 },
  ]),
  table(1 / 3, [{ 2: 1 }, { 1: 1 / 3, 2: 1 / 3, 3: 1 / 3 }]),
  table(1 / 3, [{ 4: 1 }, { 3: 0.5, 5: 0.5 }]),
]);

export const strauss2012: Study = {
  paper: 'strauss-2012',
  number: '013',
  title: 'A tractable consideration set structure for network revenue management',
  *figures() {
    const tables = [
      [TABLE_3, airlineCases('parallel flights', [0.6, 0.8, 1, 1.2]), 1],
      [TABLE_6, casesOf('flights with a cycle', CYCLE, [0.6, 0.8, 1, 1.2, 1.4], [[0.01], [0.1], [0.2]]), 1],
      [SECTION_3_3, [caseOf('three segments with a gap', GAP)], 1e-4],
    ] as const;
    for (const [columns, cases, tolerance] of tables) {
      for (const [row, tested] of cases.entries()) {
        for (const [label, values] of columns) {
          yield boundFigure(tested, label, METHODS[label], values[row % values.length], 'published', tolerance);
        }
      }
    }
  },
};
