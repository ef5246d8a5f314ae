import { caseOf, instance, logit, table } from './choice-cases.js';
import { boundFigure, boundFigures } from './choice-figures.js';
import { EXPONOMIAL_LINE, LINE, ONE_SEGMENT, TWO_TRAINS } from './small-choice-networks.js';
import type { Study } from './study.js';

const METHODS = {
  DP: { name: 'exact-dp' },
  LRo: { name: 'strong-lagrangian', options: { grouping: 'network', solver: 'exact' } },
  sLRo: { name: 'strong-lagrangian', options: { solver: 'exact' } },
  LRp: { name: 'product-lagrangian' },
  AF: { name: 'choice-affine' },
  CDLP: { name: 'cdlp' },
};
const SEARCH = { name: 'strong-lagrangian', options: { solver: 'subgradient' } };

const EXAMPLE_1 = instance(1, { 1: 1, 2: 1 }, { 1: { 1: 10 }, 2: { 2: 1 } }, [logit(1, 1, { 1: 1, 2: 10 })]);

const EXAMPLE_2 = instance(1, { 1: 1, 2: 1 }, { 1: { 1: 99 }, 2: { 2: 101 } }, [
  table(1, [{ 1: 50 / 99 }, { 2: 51 / 101 }, { 1: 0.5, 2: 0.5 }]),
]);

/** The paper's own networks are unpublished random draws. These values come from an independent implementation. */
const INSTANCES = [
  ['line', LINE, { DP: 249.827, LRo: 259.7386, sLRo: 259.7386, LRp: 259.7386, AF: 275.8455, CDLP: 302 }],
  [
    'exponomial line',
    EXPONOMIAL_LINE,
    { DP: 258.7988, LRo: 267.2552, sLRo: 267.2552, LRp: 267.2552, AF: 278.8896, CDLP: 297.1057 },
  ],
  [
    'two trains',
    TWO_TRAINS,
    { DP: 307.5438, LRo: 315.7786, sLRo: 319.0031, LRp: 348.5027, AF: 326.6514, CDLP: 349.8039 },
  ],
  ['one segment', ONE_SEGMENT, { DP: 425.6978, LRo: 434.8729, sLRo: 434.8729, LRp: 460.1772, AF: 444.8398, CDLP: 471 }],
] as const;

export const kunnumkal2019Lagrangian: Study = {
  paper: 'kunnumkal-2019-lagrangian',
  number: '011',
  title: 'A strong Lagrangian relaxation for general discrete-choice network revenue management',
  *figures() {
    yield* boundFigures(caseOf('Example 1', EXAMPLE_1), METHODS, { LRo: 5, LRp: 65 / 11 }, 'published');
    yield* boundFigures(caseOf('Example 2', EXAMPLE_2), METHODS, { LRo: 100 }, 'published');
    yield* boundFigures(caseOf('Example 2', EXAMPLE_2), METHODS, { LRp: 101 }, 'recomputed');
    for (const [name, file, values] of INSTANCES) {
      const tested = caseOf(name, file);
      yield* boundFigures(tested, METHODS, values, 'recomputed');
      yield boundFigure(tested, 'sLRo by subgradient search', SEARCH, values.sLRo, 'recomputed', 0.03 * values.sLRo);
    }
  },
};
