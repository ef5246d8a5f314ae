import { caseOf } from './choice-cases.js';
import { boundFigures } from './choice-figures.js';
import { DISJOINT_HUB, LINE, ONE_SEGMENT, OVERLAPPING_HUB, TWO_TRAINS } from './small-choice-networks.js';
import type { Study } from './study.js';

const METHODS = {
  DP: { name: 'exact-dp' },
  AF: { name: 'choice-affine' },
  'swAR with cuts': { name: 'weak-affine', options: { cuts: 'printed' } },
  swAR: { name: 'weak-affine' },
  CDLP: { name: 'cdlp' },
  'SBLP+': { name: 'sblp', options: { cuts: 'printed' } },
  SBLP: { name: 'sblp' },
};

/** The paper's own instances are unpublished random draws. These values come from an independent implementation. */
const INSTANCES = [
  ['one segment', ONE_SEGMENT, { DP: 425.6978, AF: 444.8398, swAR: 449.9687, CDLP: 471, SBLP: 471 }],
  ['line', LINE, { DP: 249.827, AF: 275.8455, swAR: 284.2726, CDLP: 302, SBLP: 302 }],
  ['disjoint hub', DISJOINT_HUB, { DP: 196.0029, AF: 218.8297, swAR: 226.1288, CDLP: 242.309, SBLP: 242.309 }],
  [
    'two trains',
    TWO_TRAINS,
    {
      DP: 307.5438,
      AF: 326.6514,
      'swAR with cuts': 336.9753,
      swAR: 337.944,
      CDLP: 349.8039,
      'SBLP+': 349.8039,
      SBLP: 352.2222,
    },
  ],
  [
    'overlapping hub',
    OVERLAPPING_HUB,
    {
      DP: 162.7145,
      AF: 177.3178,
      'swAR with cuts': 183.7383,
      swAR: 188.2943,
      CDLP: 194.899,
      'SBLP+': 194.9417,
      SBLP: 198.9148,
    },
  ],
] as const;

export const kunnumkal2019Affine: Study = {
  paper: 'kunnumkal-2019-affine',
  number: '012',
  title: 'Choice network revenue management based on new tractable approximations',
  *figures() {
    for (const [name, file, values] of INSTANCES)
      yield* boundFigures(caseOf(name, file), METHODS, values, 'recomputed');
  },
};
