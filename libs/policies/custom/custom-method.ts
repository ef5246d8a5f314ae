import { z } from 'zod';
import { InputError, parseInput } from '#libs/common/input-error';
import { roomIn } from '../capacity.js';
import type { Controls } from '../controls/decide.js';
import { expectedDemand } from '../demand.js';
import { defineMethod, EVERY_KIND, type Method } from '../method.js';
import { scheduleAt } from '../schedule.js';
import type { Problem } from '../problem.js';
import type { CustomPolicy } from './custom-policy.js';
import { publishProblem } from './published-problem.js';

const words = z.string().min(1);
const aFunction = z.custom((value) => typeof value === 'function', 'must be a function');

const option = z
  .strictObject({
    description: words,
    default: z.number(),
    minimum: z.number().optional(),
    maximum: z.number().optional(),
  })
  .refine(({ default: usual, minimum = usual, maximum = usual }) => minimum <= usual && usual <= maximum, {
    path: ['default'],
    message: 'must be between the minimum and the maximum',
  });

const definition = z.strictObject({
  // No method of a later release can then take a name that an operator's log already holds.
  name: z.string().regex(/^custom(-[a-z0-9]+)+$/, 'must be "custom-" and then lower-case words between hyphens'),
  title: words,
  summary: words,
  appliesTo: z.array(z.enum(EVERY_KIND)).min(1).optional(),
  options: z.record(z.string().regex(/^[a-z]\w*$/i), option).optional(),
  schedule: aFunction.optional(),
  plan: aFunction,
});

/** An operator's own policy as a method of the registry. Nothing that it gives is used before it is checked. */
export function customMethod(given: unknown): Method {
  const { name, title, summary, appliesTo = EVERY_KIND, options = {} } = parseInput(definition, given, 'policy');
  const custom = given as CustomPolicy;
  const fields = Object.entries(options).map(([key, field]) => [key, optionField(field)] as const);
  return defineMethod({
    name,
    title,
    summary,
    source: 'Your own policy',
    purpose: 'custom',
    appliesTo,
    options: z.strictObject(Object.fromEntries(fields)),
    policy: {
      schedule(problem, chosen) {
        const times = custom.schedule?.(publishProblem(problem), chosen) ?? [];
        const checked = parseInput(z.array(z.number()), times, `${name}.schedule`);
        return scheduleAt(
          problem.demand,
          checked.toSorted((a, b) => a - b),
        );
      },
      planner: (problem, chosen, { seed }) => ({
        plan(situation) {
          const { time } = situation;
          const outlook = {
            problem: publishProblem(problem),
            time,
            sold: Array.from(situation.sold),
            remaining: Array.from(roomIn(situation)),
            demand: Array.from(expectedDemand(problem.demand, time)),
            seed,
          };
          return controlsOf(problem, custom.plan(outlook, chosen), `${name}.plan`);
        },
      }),
    },
  });
}

function optionField({ description, default: usual, minimum, maximum }: z.output<typeof option>) {
  const least = minimum === undefined ? z.number() : z.number().min(minimum);
  return (maximum === undefined ? least : least.max(maximum)).default(usual).describe(description);
}

const customPlan = z.strictObject({
  bidPrices: z.array(z.number().min(0)),
  acceptance: z.array(z.number().min(0).max(1)).optional(),
});

function controlsOf({ resources, products }: Problem, plan: unknown, field: string): Controls {
  const { bidPrices, acceptance } = parseInput(customPlan, plan, field);
  const prices = Float64Array.from(oneEach(bidPrices, resources, `${field}.bidPrices`, 'resources'));
  if (!acceptance) return { kind: 'bid-prices', prices };
  const probabilities = Float64Array.from(oneEach(acceptance, products, `${field}.acceptance`, 'products'));
  return { kind: 'acceptance', probabilities, prices };
}

function oneEach(values: number[], { length }: readonly unknown[], field: string, things: string): number[] {
  if (values.length === length) return values;
  throw new InputError(field, `needs a number for each of the ${length} ${things}, and has ${values.length}`);
}
