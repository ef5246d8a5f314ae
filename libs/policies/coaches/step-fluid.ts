import { z } from 'zod';
import { sum } from '#libs/common/arrays';
import { capacitiesOf } from '../capacity.js';
import { countTails } from '../count-tails.js';
import { DemandClock } from '../demand-clock.js';
import { expectedDemand } from '../demand.js';
import { FluidLp } from '../fluid/fluid-lp.js';
import { defineMethod } from '../method.js';
import type { Problem } from '../problem.js';
import { tiersOf } from './lots.js';

/** The horizon ends where one more request is less likely than this. */
const LEAST_CHANCE = 0.001;
/** Steps whose chances are this close share their columns. */
const GRAIN = 0.005;

/** One request a step: `survival[i]` is the chance that step i happens, and `mix` the chance of each product in it. */
export interface Steps {
  readonly survival: readonly number[];
  readonly mix: ArrayLike<number>;
}

/**
 * The fluid LP of Cardonha and Raghunathan 2024, section 4.3.2, with coaches merged, which keeps its value. The chance
 * of a step weighs its fares but not the room they take. Returns the share to accept in each stage of like steps.
 */
export function solveStepFluid(
  { resources, products }: Pick<Problem, 'resources' | 'products'>,
  remaining: ArrayLike<number>,
  { survival, mix }: Steps,
) {
  const stages = tiersOf(survival, GRAIN);
  const sales = stages.flatMap(({ worth }) => products.map(({ fare, uses }) => ({ fare: fare * worth, uses })));
  const demand = stages.flatMap(({ count }) => Array.from(mix, (share) => share * count));
  using lp = new FluidLp({ resources, products: sales });
  const solution = lp.solve(remaining, demand);
  const shares = solution.sales.map((sold, column) => (demand[column] > 0 ? sold / demand[column] : 0));
  return {
    revenue: solution.revenue,
    prices: solution.prices,
    stages: stages.map(({ count }, stage) => ({
      steps: count,
      shares: shares.slice(stage * products.length, (stage + 1) * products.length),
    })),
  };
}

/** The share of the LP that Corollary 1 promises when shares are scaled by `theta`, in the form of its Appendix A. */
export function thetaGuarantee(
  theta: number,
  train: Record<'coaches' | 'seats' | 'legs' | 'largestParty', number>,
): number {
  const { coaches, seats, legs, largestParty } = train;
  const margin = seats / largestParty - theta * seats;
  if (margin <= 0) return 0;
  return Math.max(0, theta * (1 - legs * Math.exp(-((coaches / 2) * margin ** 2) / (theta * seats + margin / 3))));
}

function stepsOf({ demand }: Problem, from: number): Steps {
  const expected = expectedDemand(demand, from);
  const total = sum(expected);
  const survival = countTails(demand, sum, from).filter((chance) => chance >= LEAST_CHANCE);
  return { survival, mix: expected.map((requests) => (total > 0 ? requests / total : 0)) };
}

export const stepFluid = defineMethod({
  name: 'step-fluid',
  title: 'Fluid shares by request',
  summary: 'Plans once what share of each trip to accept, favouring early requests since later ones may never come.',
  source: 'Cardonha and Raghunathan 2024, sections 4.3.2 and 4.3.4 (Fluid)',
  purpose: 'seating',
  appliesTo: ['departure'],
  options: z.strictObject({
    theta: z.number().min(0).max(1).default(1).describe('Scales every share down, to leave a margin of room'),
  }),
  solve(problem) {
    const { revenue, prices } = solveStepFluid(problem, capacitiesOf(problem), stepsOf(problem, 0));
    return { bound: revenue, details: { bidPrices: [...prices] } };
  },
  policy: {
    planner: (problem, { theta }) => ({
      plan({ time, remaining }) {
        const { stages, prices } = solveStepFluid(problem, remaining, stepsOf(problem, time));
        // Controls cannot count refused requests, so a stage starts when its first request is expected.
        const clock = new DemandClock(problem.demand);
        let toCome = clock.toCome(time);
        const [first, ...changes] = stages.flatMap(({ steps, shares }) => {
          const change = { time: clock.timeWhen(toCome), probabilities: shares.map((share) => share * theta) };
          toCome -= steps;
          return toCome + steps > 0 ? [change] : [];
        });
        const probabilities = first?.probabilities ?? new Float64Array(problem.products.length).fill(1);
        return { kind: 'acceptance', probabilities, changes, prices };
      },
    }),
  },
});
