import { z } from 'zod';
import { minBy, range, sum } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { Random } from '#libs/common/random';
import { choiceOf } from '../choice/model.js';
import { drawPreferences } from '../choice/preferences.js';
import type { Nest } from '../controls/nested-limits.js';
import { shoppersToCome } from '../demand.js';
import { FluidLp } from '../fluid/fluid-lp.js';
import { defineMethod, EVERY_KIND } from '../method.js';
import type { Problem } from '../problem.js';
import { requestSampler } from '../request-sampler.js';
import { solvesOption } from '../schedule.js';
import { ChoiceRehearsal, type Shopper } from './choice-rehearsal.js';
import { type DavnOptions, davnOptions, virtualNests } from './davn.js';
import { isClearGain, stepSizeFor } from './improve-limits.js';
import { limitPolicy } from './limit-policy.js';
import { nonIncreasing } from './non-increasing.js';
import type { Outlook } from './outlook.js';

const MOST_SHOPPERS = 100_000;
/** Shoppers played in one search. */
const BUDGET = 2e6;
/** The paper's, for fares of about 150 (section 3.1). */
const STEP = 0.9;
/** The most that one step moves a limit, as a share of the room. Early gradients would otherwise close classes. */
const MOST_MOVE = 0.05;
/** A class that is shut has no gradient and could never reopen, so the search leaves it ajar. */
const AJAR = 0.01;

const schema = z.strictObject({
  ...davnOptions,
  solves: solvesOption(5),
  rounds: z.int().min(1).max(20_000).default(1000).describe('The most steps, each on one simulated sales period'),
  samples: z
    .int()
    .min(2)
    .max(20_000)
    .default(200)
    .describe('The most fresh sales periods on which the result is tried'),
});

export const choiceNesting = defineMethod({
  name: 'choice-nesting',
  title: 'Virtual nesting under customer choice',
  summary:
    'Tunes the booking limits of virtual nesting for customers who buy up, or move to another departure, when their ' +
    'first choice is closed. It keeps its start unless the result earns more on fresh simulations.',
  source: 'van Ryzin and Vulcano 2008',
  purpose: 'limits',
  appliesTo: EVERY_KIND,
  check(problem) {
    if (problem.choice?.segments.some(({ model }) => model === 'table')) {
      throw new InputError('method', 'a choice table gives no order of preference; "cdlp" fits the problem');
    }
    if (shoppersToCome(problem) > MOST_SHOPPERS) {
      throw new InputError(
        'method',
        `over ${MOST_SHOPPERS} shoppers are too many to simulate; "davn" fits the problem`,
      );
    }
  },
  ...limitPolicy(schema, (options, problem, { seed }) => (outlook, fluid, { time }) => {
    const draw = shopperSampler(problem, time, new Random(seed));
    const affordable = Math.floor(BUDGET / (1 + shoppersToCome(problem, time)));
    const samples = Math.min(options.samples, affordable);
    const start = virtualNests(outlook, fluid, options);
    const starts = problem.choice ? [start, boldNests(outlook, draw, samples, options)] : [start];
    const tuned = starts.map((nests) =>
      climb(
        new ChoiceRehearsal(problem, nests, options.nesting),
        outlook,
        nests,
        draw,
        Math.min(options.rounds, affordable),
      ),
    );
    const gains = (nests: readonly Nest[], over: readonly Nest[]) => {
      const [after, before] = [nests, over].map((own) => {
        const rehearsal = new ChoiceRehearsal(problem, own, options.nesting);
        const opening = rehearsal.opening(outlook.room, own);
        return (shoppers: Shopper[]) => rehearsal.wholeRevenue(shoppers, opening);
      });
      return range(0, samples).map(() => {
        const shoppers = draw();
        return after(shoppers) - before(shoppers);
      });
    };
    const best = tuned.reduce((leader, nests) => (sum(gains(nests, leader)) > 0 ? nests : leader));
    return isClearGain(gains(best, start)) ? best : start;
  }),
});

/**
 * A second start, after the mean-demand rule of Examples 3 and 4: each shopper counts towards the dearest product that
 * they would buy. First choices alone protect nothing for a fare that is only bought up to, and from there the gradient
 * may never find it.
 */
function boldNests(outlook: Outlook, draw: () => Shopper[], samples: number, options: DavnOptions): Nest[] {
  const { problem, room } = outlook;
  const means = new Float64Array(problem.products.length);
  for (let sample = 0; sample < samples; sample++) {
    for (const { wanted } of draw()) {
      const dearest = minBy(wanted, (product) => -problem.products[product].fare);
      if (dearest !== undefined) means[dearest] += 1 / samples;
    }
  }
  using lp = new FluidLp(problem);
  return virtualNests({ problem, room, means, variances: means }, lp.solve(room, means), options);
}

/** Projected stochastic gradient (section 3.1), with the limits rounded at the end. */
function climb(
  rehearsal: ChoiceRehearsal,
  { problem, room, means }: Outlook,
  start: readonly Nest[],
  draw: () => Shopper[],
  rounds: number,
): Nest[] {
  const fares = problem.products.map(({ fare }) => fare);
  const step = STEP * stepSizeFor(fares, means, Infinity);
  let nests = start.map((nest) => withLimits(nest, nest.limits.slice(1)));
  for (let round = 1; round <= rounds; round++) {
    const { gradient } = rehearsal.fluidRevenue(draw(), rehearsal.opening(room, nests));
    nests = nests.map((nest, index) => {
      const most = Math.max(1, MOST_MOVE * nest.limits[0]);
      const moved = nest.limits.map((limit, rank) => {
        const move = (step / round) * gradient[rehearsal.counters[index][rank]];
        return limit + Math.max(-most, Math.min(most, move));
      });
      return withLimits(nest, moved.slice(1));
    });
  }
  return nests.map((nest) => ({ ...nest, limits: nest.limits.map(Math.round) }));
}

/** Projects the limits below the first, which is the room, onto those that are feasible. */
function withLimits(nest: Nest, lower: readonly number[]): Nest {
  const clipped = nonIncreasing(lower).map((limit) => Math.min(nest.limits[0], Math.max(AJAR, limit)));
  return { ...nest, limits: [...nest.limits.slice(0, 1), ...clipped] };
}

function shopperSampler(problem: Problem, from: number, random: Random): () => Shopper[] {
  const { segments, demand } = choiceOf(problem);
  const sample = requestSampler(demand);
  return () => {
    const shoppers: Shopper[] = [];
    sample(random, from, (_, kind) => {
      const segment = segments[kind];
      const chooses = problem.choice && segment.model !== 'table';
      shoppers.push({ wanted: chooses ? drawPreferences(segment, random) : segment.products, quantity: 1 });
    });
    return shoppers;
  };
}
