// All that `import ... from 'berth'` gives. Every name here is kept for ever: see docs/library.md.
import { z } from 'zod';
import { InputError, parseInput } from '#libs/common/input-error';
import { customMethod } from '#libs/policies/custom/custom-method';
import type { CustomPolicy, Problem } from '#libs/policies/custom/custom-policy';
import { originalProblem, publishProblem } from '#libs/policies/custom/published-problem';
import { describeMethod } from '#libs/policies/describe-method';
import { methods, register } from '#libs/policies/registry';
import * as files from '#libs/simulation/files/read-problem';
import { simulate as runExperiment } from '#libs/simulation/simulate';
import { chooseSolver } from '#libs/simulation/solve';
import { CountedControls } from './controls.js';
import type { Controls, Decision, Method, MethodChoice, SalesState, Simulation, Solution } from './types.js';

export { InputError };
export type { Controls, CustomPolicy, Decision, Method, MethodChoice, Problem, SalesState, Simulation, Solution };

const seedInput = z.int32().min(0).default(1);
const choiceInput = z.preprocess(
  (choice) => (typeof choice === 'string' ? { name: choice } : choice),
  z.strictObject({ name: z.string(), options: z.unknown().optional() }),
);

/** Reads a problem file, in any format that `berth solve` takes. */
export async function readProblem(path: string): Promise<Problem> {
  return publishProblem(await files.readProblem(path));
}

/** Takes the text of a problem file, or the object that a JSON one holds. */
export function parseProblem(content: string | object): Problem {
  return publishProblem(files.parseProblem(typeof content === 'string' ? content : JSON.stringify(content ?? {})));
}

/** Every policy and analysis, with those that have been registered. */
export function listMethods(): Method[] {
  return methods.map(describeMethod);
}

/** Makes a policy of your own known by its name, in this thread. */
export function registerPolicy<Options extends Record<string, number>>(policy: CustomPolicy<Options>): void {
  register(customMethod(policy));
}

/** Bounds the revenue of a problem, or analyses it. */
export function solve(problem: Problem, method: MethodChoice, settings: { readonly seed?: number } = {}): Solution {
  const solver = chooseSolver(parseInput(choiceInput, method, 'method'), originalProblem(problem));
  return solver({ seed: parseInput(seedInput, settings.seed, 'seed') });
}

/** Sells the same sampled demand under each policy. There are 1,000 runs unless you say otherwise. */
export function simulate(
  problem: Problem,
  policies: readonly MethodChoice[],
  settings: { readonly runs?: number; readonly seed?: number; readonly hindsight?: boolean } = {},
): Simulation {
  const { runs = 1000, seed = 1, hindsight } = settings;
  const choices = parseInput(z.array(choiceInput), policies, 'policies');
  return runExperiment(originalProblem(problem), { policies: choices, runs, seed, hindsight });
}

/** Works out a policy's controls, which may be slow. Without a state, sales are about to open. */
export function plan(
  problem: Problem,
  policy: MethodChoice,
  state?: SalesState,
  settings: { readonly seed?: number } = {},
): Controls {
  const choice = parseInput(choiceInput, policy, 'policy');
  return new CountedControls(originalProblem(problem), choice, state, parseInput(seedInput, settings.seed, 'seed'));
}

/**
 * Answers one request for a product, and changes nothing. Give each shopper a whole number of their own: a policy
 * that draws lots draws by it, so asking again does not help.
 */
export function decide(
  controls: Controls,
  request: { readonly product: number; readonly shopper: number },
  state: SalesState,
): Decision {
  if (controls instanceof CountedControls) return controls.decide(request, state);
  throw new InputError('controls', 'must come from plan, and not be a copy');
}
