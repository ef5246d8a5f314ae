import { airlineCases } from './airline-networks.js';
import { boundFigure, revenueFigure } from './choice-figures.js';
import type { Study } from './study.js';

const SCALES = [0.6, 0.8, 1, 1.2, 1.4];

/** Tables 2, 5 and 9. Bounds are given for every row, and revenues for the first set of weights at each scale. */
const TABLES = [
  {
    network: 'parallel flights',
    runs: 2000,
    bounds: [56884, 56848, 53819, 71936, 71794, 61868, 79155, 76866, 63255, 80371, 78045, 63296, 81066, 78816, 63337],
    revenues: {
      DCOMP: [55948, 69533, 76954, 79817, 80408],
      'DCOMP-0.5': [55872, 69163, 77096, 79818, 80376],
      'CDLP policy': [54177, 68105, 75726, 79666, 80362],
    },
  },
  {
    network: 'small network',
    runs: 300,
    bounds: [
      215793, 200515, 170137, 266934, 223173, 188574, 281967, 235284, 192038, 284772, 238562, 192373, 287076, 238562,
      192373,
    ],
    revenues: {
      DCOMP: [197038, 262823, 279506, 284736, 286743],
      'DCOMP-0.5': [196920, 263023, 279536, 284747, 286629],
      'CDLP policy': [207890, 261264, 277738, 282842, 285417],
    },
  },
  {
    network: 'hub and spoke',
    runs: 150,
    bounds: [
      163897, 132674, 111897, 177384, 146338, 122464, 187270, 156243, 128386, 195269, 160206, 128448, 197113, 160453,
      128448,
    ],
    revenues: {
      DCOMP: [160624, 175598, 185384, 193511, 196886],
      'DCOMP-0.5': [160206, 173520, 184785, 192953, 196860],
      'CDLP policy': [156557, 170301, 181673, 190000, 196639],
    },
  },
] as const;

/** The paper does not shade its values. That costs it 8% on the small network at scale 0.6, where they tie with fares. */
const AS_PUBLISHED = { printedBoundary: true, shaded: false };

const POLICIES = [
  ['DCOMP', 0.015, { name: 'choice-decomposition', options: AS_PUBLISHED }],
  ['DCOMP-0.5', 0.025, { name: 'choice-decomposition', options: { ...AS_PUBLISHED, weight: 0.5 } }],
  ['CDLP policy', 0.025, { name: 'cdlp', options: { solves: 1 } }],
] as const;

export const mirandaBront2009: Study = {
  paper: 'miranda-bront-2009',
  number: '014',
  title: 'A column generation algorithm for choice-based network revenue management',
  *figures({ quick }) {
    for (const { network, bounds, revenues, runs } of TABLES) {
      for (const [row, tested] of airlineCases(network, SCALES).entries()) {
        yield boundFigure(tested, 'CDLP', { name: 'cdlp' }, bounds[row], 'published', 1);
        if (quick || row % 3 > 0) continue;
        for (const [label, share, policy] of POLICIES) {
          yield revenueFigure(tested, label, policy, runs, revenues[label][row / 3], share);
        }
      }
    }
  },
};
