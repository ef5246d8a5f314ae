import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sumBy } from '#libs/common/arrays';
import { Random } from '#libs/common/random';
import { EVERY_MODEL, smallChoiceProblems } from '../../../test/support/small-choice-problems.js';
import { capacitiesOf } from '../capacity.js';
import { chooseMethod } from '../registry.js';
import { glueTimetables } from './glue-timetables.js';
import { marketsOf } from './markets.js';
import { OfferRelaxation } from './offer-relaxation.js';
import { SegmentLp } from './segment-lp.js';
import { stagesOf } from './stages.js';
import { salesOf } from './timetable.js';

function solve(problem, name, chosen) {
  const { method, options } = chooseMethod({ name, options: chosen }, problem);
  return method.solve(problem, options, { seed: 1 });
}

/** The methods that ever fall below the one before them in a chain. A method is a name, or a name and options. */
function outOfOrder(problems, numRuns, ...chains) {
  return fc.sample(problems, { seed: 1, numRuns }).flatMap((problem) =>
    chains.flatMap((chain) => {
      const bounds = chain.map((method) => solve(problem, ...[method].flat()).bound);
      return chain.flatMap((method, at) =>
        bounds[at] >= (bounds[at - 1] ?? 0) - 1e-4 ? [] : [{ method, bounds, problem }],
      );
    }),
  );
}

const anyChoice = smallChoiceProblems(EVERY_MODEL, { least: 2 });
const logitChoice = smallChoiceProblems(['logit'], { least: 2 });
const LRO = ['strong-lagrangian', { grouping: 'network', solver: 'exact' }];
const SLRO = ['strong-lagrangian', { solver: 'exact' }];

describe('bounds under choice', () => {
  it('rise from the exact programme through the decomposition to ever fewer cuts', () => {
    const cuts = (options) => ['sdcp-plus', options];
    const faults = outOfOrder(
      anyChoice,
      40,
      [
        'exact-dp',
        'choice-decomposition',
        'cdlp',
        cuts({ cycleCuts: 'both' }),
        cuts({ cycleCuts: 'flow' }),
        'sdcp-plus',
        cuts({ cutSize: 1 }),
        'sdcp',
      ],
      [cuts({ cycleCuts: 'both' }), cuts({ cycleCuts: 'synchronisation' }), 'sdcp-plus'],
    );
    expect(faults).toEqual([]);
  });

  it('rise through the Lagrangian and affine relaxations', () => {
    const faults = outOfOrder(
      anyChoice,
      15,
      ['exact-dp', LRO, 'choice-affine', ['choice-affine', { stages: 2 }], 'cdlp'],
      [LRO, 'product-lagrangian'],
      [LRO, SLRO, ['strong-lagrangian', { solver: 'subgradient', rounds: 10, stages: 3 }], 'sdcp'],
    );
    expect(faults).toEqual([]);
  });

  it('rise through the compact logit programmes, the plainest of which is the segment-based one', () => {
    const weak = (options) => ['weak-affine', options];
    const faults = outOfOrder(
      logitChoice,
      20,
      [
        'exact-dp',
        'choice-affine',
        weak({ cuts: 'linked' }),
        weak({ cuts: 'printed' }),
        'weak-affine',
        weak({ stages: 2 }),
        'sblp',
        'sdcp',
        'sblp',
      ],
      [weak({ cuts: 'printed' }), ['sblp', { cuts: 'printed' }]],
      ['sdcp-plus', ['sblp', { cuts: 'linked' }], ['sblp', { cuts: 'printed' }], 'sblp'],
    );
    expect(faults).toEqual([]);
  });

  it('agree with the choice-based programme for one segment', () => {
    const faults = outOfOrder(smallChoiceProblems(['logit'], { most: 1 }), 20, [
      'weak-affine',
      'cdlp',
      'sblp',
      'sdcp',
      'cdlp',
    ]);
    expect(faults).toEqual([]);
  });

  it('limit closing times by hierarchy, then by the choice-based programme, from whichever start', () => {
    const lists = smallChoiceProblems(['ranking', 'logit'], { least: 2 });
    const steady = lists.filter(({ demand }) => demand.phases.length === 1);
    const closing = (hierarchy) => ['product-closing', { hierarchy }];
    const faults = outOfOrder(
      steady,
      20,
      [closing('fare'), 'product-closing', 'cdlp', ['cdlp', { startFromClosing: true }], 'cdlp'],
      [closing('fare-per-resource'), 'product-closing'],
    );
    expect(faults).toEqual([]);
  });

  it('are the linear programme of independent demand when nobody chooses', () => {
    const independent = anyChoice.map((problem) => ({ ...problem, choice: undefined }));
    const faults = outOfOrder(independent, 15, ['dlp', 'cdlp', 'sdcp-plus', 'sblp', 'product-closing', 'dlp']);
    expect(faults).toEqual([]);
  });
});

it('glues the timetables of a forest into one that fits and earns the bound', () => {
  const forests = anyChoice.filter((problem) => solve(problem, 'sdcp-plus').details.knownToEqualCdlp);
  const property = fc.property(forests, (problem) => {
    using lp = new SegmentLp(problem, { largest: 5 });
    const { revenue, shoppers } = lp.solve(0, capacitiesOf(problem));
    const { cohorts } = marketsOf(problem);
    const showings = cohorts.map(({ mixture }, at) => glueTimetables(mixture.products, lp.blocks[at], shoppers));
    const sales = salesOf(problem, { showings });
    const total = (valueOf) => sumBy(problem.products.entries(), ([at, product]) => sales[at] * valueOf(product));
    expect([total(({ fare }) => fare), solve(problem, 'cdlp').bound]).toEqual(
      [0, 0].map(() => expect.closeTo(revenue, 4)),
    );
    problem.resources.forEach(({ capacity }, at) => {
      expect(total(({ uses }) => uses.some(({ resource }) => resource === at))).toBeLessThanOrEqual(capacity + 1e-6);
    });
    cohorts.forEach((cohort, at) =>
      expect(sumBy(showings[at], (one) => one.shoppers)).toBeCloseTo(cohort.shoppers(0), 6),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

it('gives a bound and a subgradient at any multipliers', () => {
  const property = fc.property(anyChoice, fc.nat(), (problem, seed) => {
    const random = new Random(seed);
    const relaxation = new OfferRelaxation(problem, stagesOf(problem, 0, 8), 'segment');
    const [here, there] = [0, 1].map(() => relaxation.multipliers(() => 50 * random.uniform() - 10));
    const slopes = new Float64Array(relaxation.size);
    const [boundThere, boundHere] = [there, here].map((at) => relaxation.evaluate(at, capacitiesOf(problem), slopes));
    const shoppers = relaxation.multipliers((audience) => audience.shoppers);
    const rise = sumBy(slopes.keys(), (at) => shoppers[at] * slopes[at] * (there[at] - here[at]));
    expect(boundThere).toBeGreaterThanOrEqual(boundHere + rise - 1e-5);
    expect(boundHere).toBeGreaterThanOrEqual(solve(problem, 'exact-dp').bound - 1e-5);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
