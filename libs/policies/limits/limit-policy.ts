import { z } from 'zod';
import type { Nest, Nesting } from '../controls/nested-limits.js';
import { fluidPlanner, type FluidSolution } from '../fluid/fluid-lp.js';
import type { Context, Policy, Situation } from '../method.js';
import type { Problem } from '../problem.js';
import { evenSolves, solvesOption } from '../schedule.js';
import { type Outlook, outlookOf } from './outlook.js';

export const limitOptions = {
  nesting: z
    .enum(['standard', 'theft'])
    .default('standard')
    .describe("Whether a class's limit counts only its own and cheaper sales (standard), or every sale (theft)"),
  solves: solvesOption(10),
};

export const classesOption = (usual: number) =>
  z.int().min(2).max(50).default(usual).describe('The most classes on one leg or night');

export const roundingOption = z
  .enum(['down', 'nearest', 'up'])
  .default('nearest')
  .describe('How protection levels become whole places');

/** Sets the limits of one plan. `fluid` is the LP on the outlook's means. */
export type LimitSetter = (outlook: Outlook, fluid: FluidSolution, situation: Situation) => readonly Nest[];

/** The options and policy of a method that publishes nested limits, and sets them afresh at even intervals. */
export function limitPolicy<Options extends { nesting?: Nesting; solves: number }>(
  schema: z.ZodType<Options>,
  setter: (options: Options, problem: Problem, context: Context) => LimitSetter,
): { options: z.ZodType<Options>; policy: Policy<Options> } {
  const policy: Policy<Options> = {
    schedule: evenSolves,
    planner(problem, options, context) {
      const setLimits = setter(options, problem, context);
      return fluidPlanner(problem, (lp, situation) => {
        const outlook = outlookOf(problem, situation);
        const fluid = lp.solve(outlook.room, outlook.means);
        const { sold, heads, remaining } = situation;
        return {
          kind: 'nested-limits',
          nesting: options.nesting ?? 'standard',
          nests: setLimits(outlook, fluid, situation),
          prices: fluid.prices,
          headsAtPlan: Float64Array.from(
            problem.products,
            ({ uses }, product) => heads?.[product] ?? sold[product] * (uses.at(0)?.units ?? 0),
          ),
          remainingAtPlan: Float64Array.from(remaining),
        };
      });
    },
  };
  return { options: schema, policy };
}
