import { z } from 'zod';
import { sumBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { checkSampling } from '../coaches/checks.js';
import { requestsToCome } from '../demand.js';
import { defineMethod, EVERY_KIND, type Policy } from '../method.js';
import { fitInOrder } from './future.js';
import { type Deliberation, type Sampling, samplingPlanner } from './sampling-planner.js';
import { bestAssignment, expectationScores, regretScores } from './scores.js';

const SOURCE = 'Van Hentenryck, Bent, Mercier and Vergados 2009';
/** Bins looked at for one request: about a quarter of a second. */
const MOST_FITS = 3e6;
const FOR_BINS = { purpose: 'seating', appliesTo: EVERY_KIND, check: checkSampling } as const;

const cancellations = z
  .enum(['pessimistic', 'optimistic', 'multi-period'])
  .default('multi-period')
  .describe('Room that cancellations will free is ignored, counted as free now, or counted from when it is freed');

const optionsWith = (usual: number) =>
  z.strictObject({
    optimisations: z
      .int()
      .min(1)
      .max(1000)
      .default(usual)
      .describe('How many sampled futures to solve for each request'),
    cancellations,
    exact: z
      .boolean()
      .default(false)
      .describe('Solve each future with whole parties in their bins. Slow, and for small cases'),
  });

function bySampling<Options extends Omit<Sampling, 'seed'>>(
  schema: z.ZodType<Options>,
  score: (options: Options, deliberation: Deliberation) => number[],
) {
  const policy: Policy<Options> = {
    perRequest: true,
    planner: (problem, options, { seed }) =>
      samplingPlanner(problem, { ...options, seed }, (deliberation) => score(options, deliberation)),
  };
  return { options: schema, policy };
}

function addUp(rounds: number, scoresOf: () => readonly number[]): number[] {
  const totals = [...scoresOf()];
  for (let round = 1; round < rounds; round++) scoresOf().forEach((score, choice) => (totals[choice] += score));
  return totals;
}

export const expectation = defineMethod({
  name: 'expectation',
  title: 'Expectation over sampled futures',
  summary: 'Tries the party in each coach or row, and refusing it, against sampled demand, and does what earns most.',
  source: `${SOURCE}, section 3`,
  ...FOR_BINS,
  ...bySampling(optionsWith(40), ({ optimisations }, { request, choices, optimiser, draw }) => {
    let future = draw();
    // With bins merged every one scores the same, and the tightest stands for all.
    const tried = optimiser.seesBins(future) ? choices : [choices[0], undefined];
    const totals = addUp(Math.floor(optimisations / tried.length), () => {
      const scores = expectationScores(future, { request, choices: tried }, (rest) => optimiser.worthOf(rest));
      future = draw();
      return scores;
    });
    return choices.map((choice) => totals[tried.indexOf(choice)] ?? -Infinity);
  }),
});

export const consensus = defineMethod({
  name: 'consensus',
  title: 'Consensus of sampled futures',
  summary: 'Solves sampled futures, and does with the party what most of them did. Quick, but blind to near misses.',
  source: `${SOURCE}, section 3`,
  ...FOR_BINS,
  ...bySampling(optionsWith(10), ({ optimisations }, { request, choices, optimiser, choiceOf, banked, draw }) =>
    addUp(optimisations, () => {
      const { best, bin } = bestAssignment(draw(), request, optimiser);
      // A future may use a bin that only a cancellation opens. That is a vote to sell, in the tightest bin.
      const vote = Math.max(0, choiceOf(bin));
      return choices.map((_, choice) => (choice === vote ? Math.max(Number.MIN_VALUE, banked + best.worth) : 0));
    }),
  ),
});

export const regret = defineMethod({
  name: 'regret',
  title: 'Least regret over sampled futures',
  summary: 'Solves sampled futures, estimates what every other choice would lose in each, and picks the least loss.',
  source: `${SOURCE}, sections 3 and 5`,
  ...FOR_BINS,
  ...bySampling(optionsWith(10), ({ optimisations }, deliberation) =>
    addUp(optimisations, () => {
      const { best, bin } = bestAssignment(deliberation.draw(), deliberation.request, deliberation.optimiser);
      return regretScores(best, bin, deliberation);
    }),
  ),
});

const bestFitOptions = z.strictObject({
  samples: z.int().min(1).max(10_000).default(40).describe('How many futures to try each choice against'),
  cancellations,
});

export const bestFitExpectation = defineMethod({
  name: 'best-fit-expectation',
  title: 'Expectation with best fit',
  summary: 'Tries each choice against sampled demand that is then sold by best fit. It needs no solver.',
  source: `${SOURCE}, section 6.3`,
  ...FOR_BINS,

  check(problem, { samples }) {
    checkSampling(problem);
    const bins = sumBy(problem.inventories ?? [], ({ sections }) => sections.length);
    if (samples * bins * bins * requestsToCome(problem.demand) <= MOST_FITS) return;
    throw new InputError(
      'method',
      '"best-fit-expectation" would take seconds for each request here; try "expectation"',
    );
  },
  ...bySampling(bestFitOptions, ({ samples }, deliberation) =>
    addUp(samples, () => expectationScores(deliberation.draw(), deliberation, (rest) => fitInOrder(rest).worth)),
  ),
});
