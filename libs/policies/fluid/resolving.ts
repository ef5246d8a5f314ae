import { z } from 'zod';
import { roomIn } from '../capacity.js';
import { decideByBidPrices } from '../controls/bid-prices.js';
import { expectedDemand } from '../demand.js';
import { defineMethod, EVERY_KIND, type Method } from '../method.js';
import { fluidBound, fluidPlanner } from './fluid-lp.js';
import { frequentTimesToGo, infrequentTimesToGo, ResolvingClock } from './resolving-clock.js';

/** What tells the policies of Bumpensanti and Wang 2020 apart. */
export interface Rule {
  /** When to solve, falling from the horizon. */
  readonly timesToGo: readonly number[];
  /** Turns the programme's share of a product's requests into the chance of accepting one. */
  readonly round?: (share: number, timeToGo: number) => number;
}

/** Solvers and clocks land either side of a value that is exact on paper. */
const SLACK = 1e-9;

/**
 * The rounding of their Algorithm 3. Below 16 to go the two thresholds overlap, and closing comes first, as printed.
 */
export function threshold(share: number, timeToGo: number): number {
  const theta = Math.min(1, timeToGo ** -0.25);
  if (share < theta - SLACK) return 0;
  return share > 1 - theta + SLACK ? 1 : share;
}

export const rules = {
  spa: (horizon: number): Rule => ({ timesToGo: [horizon] }),
  fr: (horizon: number): Rule => ({ timesToGo: frequentTimesToGo(horizon) }),
  frt: (horizon: number): Rule => ({ timesToGo: frequentTimesToGo(horizon), round: threshold }),
  'half-rule': (horizon: number): Rule => ({
    timesToGo: frequentTimesToGo(horizon),
    round: (share) => Number(share >= 0.5 - SLACK),
  }),
  ir: (horizon: number, limit?: Limit): Rule => ({ timesToGo: infrequentTimesToGo(horizon, limit?.solves) }),
  irt(this: void, horizon: number, limit?: Limit): Rule {
    const timesToGo = infrequentTimesToGo(horizon, limit?.solves);
    const lastEpoch = timesToGo[timesToGo.length - 1] + SLACK;
    return { timesToGo, round: (share, timeToGo) => (timeToGo > lastEpoch ? threshold(share, timeToGo) : share) };
  },
};

type Limit = z.output<typeof infrequentOptions>;

const noOptions = z.strictObject({});
const infrequentOptions = z.strictObject({
  solves: z.int().min(1).max(30).default(30).describe('The most times to plan, counting the first'),
});

export const irt = defineMethod({
  name: 'irt',
  title: 'Infrequent re-solving with thresholds',
  summary:
    'Accepts a planned share of each fare, rounding small and large shares to none and all. Plans about a dozen ' +
    'times, mostly near the end. Best when demand is large and its mix of fares is steady.',
  source: 'Bumpensanti and Wang 2020, Algorithm 3',
  ...resolving(infrequentOptions, rules.irt),
});

export const frt = defineMethod({
  name: 'frt',
  title: 'Frequent re-solving with thresholds',
  summary: 'As "irt", but plans again at a steady pace. Prefer it when cheap fares book first.',
  source: 'Bumpensanti and Wang 2020, Algorithm 4',
  ...resolving(noOptions, rules.frt),
});

export const halfRule = defineMethod({
  name: 'half-rule',
  title: 'Half rule',
  summary: 'Plans at a steady pace, and keeps a fare open while the plan accepts at least half of it. Draws no lots.',
  source: 'Vera and Banerjee, as described in Bumpensanti and Wang 2020, section 7',
  ...resolving(noOptions, rules['half-rule']),
});

export const spa = defineMethod({
  name: 'spa',
  title: 'Static probabilistic allocation',
  summary: 'Plans once, and accepts the planned share of each fare throughout. It never corrects for luck.',
  source: 'Bumpensanti and Wang 2020, Algorithm 1',
  ...resolving(noOptions, rules.spa),
});

export const fr = defineMethod({
  name: 'fr',
  title: 'Frequent re-solving',
  summary: 'As "frt" without rounding. It falls behind when capacity is close to the demand for the better fares.',
  source: 'Bumpensanti and Wang 2020, Algorithm 2',
  ...resolving(noOptions, rules.fr),
});

export const ir = defineMethod({
  name: 'ir',
  title: 'Infrequent re-solving',
  summary: 'As "irt" without rounding. It falls behind when capacity is close to the demand for the better fares.',
  source: 'Bumpensanti and Wang 2020, section 6',
  ...resolving(infrequentOptions, rules.ir),
});

function resolving<Options>(options: z.ZodType<Options>, ruleOf: (horizon: number, options: Options) => Rule) {
  return {
    purpose: 'network',
    appliesTo: EVERY_KIND,
    options,
    solve: fluidBound,
    policy: {
      schedule({ demand }, chosen) {
        const clock = new ResolvingClock(demand);
        return clock.schedule(ruleOf(clock.horizon, chosen).timesToGo);
      },
      planner(problem, chosen) {
        const clock = new ResolvingClock(problem.demand);
        const { round = (share: number) => share } = ruleOf(clock.horizon, chosen);
        return fluidPlanner(problem, (lp, situation) => {
          const demand = expectedDemand(problem.demand, situation.time);
          const { sales, prices } = lp.solve(roomIn(situation), demand);
          const timeToGo = clock.timeToGo(situation.time);
          const probabilities = demand.map((requests, product) =>
            // The paper closes a product that has no demand. A forecast can be wrong, so here it must cover its prices.
            requests > 0
              ? round(snap(sales[product] / requests), timeToGo)
              : Number(decideByBidPrices({ prices }, problem.products[product]).accept),
          );
          return { kind: 'acceptance', probabilities, prices };
        });
      },
    },
  } satisfies Partial<Method<Options>>;
}

function snap(share: number): number {
  if (share < SLACK) return 0;
  return share > 1 - SLACK ? 1 : share;
}
