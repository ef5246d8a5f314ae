import { InputError, parseInput } from '#libs/common/input-error';
import { automaticMethods } from './automatic/index.js';
import { firstCome } from './baseline/first-come.js';
import { choiceMethods } from './choice/index.js';
import { coachMethods } from './coaches/index.js';
import { fluidMethods } from './fluid/index.js';
import { futureMethods } from './futures/index.js';
import { groupMethods } from './groups/index.js';
import { lagrangianMethods } from './lagrangian/index.js';
import { limitMethods } from './limits/index.js';
import type { Method, MethodChoice, Policy } from './method.js';
import { pricingMethods } from './pricing/index.js';
import type { Problem } from './problem.js';
import { robustMethods } from './robust/index.js';
import { rowMethods } from './rows/index.js';
import { runMethods } from './runs/index.js';

const registered: Method[] = [
  firstCome,
  ...automaticMethods,
  ...fluidMethods,
  ...runMethods,
  ...lagrangianMethods,
  ...coachMethods,
  ...rowMethods,
  ...futureMethods,
  ...groupMethods,
  ...choiceMethods,
  ...pricingMethods,
  ...limitMethods,
  ...robustMethods,
];

/** Every method. The command line, the API, the console, what-if and the conformance suite all read this list. */
export const methods: readonly Method[] = registered;

/** Adds a method that does not come with Berth. */
export function register(method: Method): void {
  if (methods.some(({ name }) => name === method.name))
    throw new InputError('policy.name', `"${method.name}" is taken`);
  registered.push(method);
}

export type { MethodChoice };

export interface ChosenMethod {
  readonly method: Method;
  /** Validated, with defaults filled in. */
  readonly options: unknown;
}

export interface ChosenPolicy extends ChosenMethod {
  readonly policy: Policy;
}

/** For a name from the log, which may be that of a custom policy that this process was not given. */
export function policyNamed(name: string): Policy | undefined {
  return methods.find((method) => method.name === name)?.policy;
}

export function findMethod(name: string, field = 'method'): Method {
  const method = methods.find((candidate) => candidate.name === name);
  if (!method) throw new InputError(field, `there is no method named "${name}"; "berth methods" lists them`);
  return method;
}

/** Looks a method up and checks its options, and that it suits `problem` if there is one. */
export function chooseMethod({ name, options }: MethodChoice, problem?: Problem, field = 'method'): ChosenMethod {
  const method = findMethod(name, field);
  const parsed = parseInput(method.options, options ?? {}, 'options');
  const unsuited = problem?.inventories?.find(({ kind }) => !method.appliesTo.includes(kind));
  if (unsuited) throw new InputError(field, `"${name}" does not apply to a ${unsuited.kind}`);
  if (problem) method.check?.(problem, parsed);
  return { method, options: parsed };
}

export function choosePolicy(choice: MethodChoice, problem?: Problem, field = 'policy'): ChosenPolicy {
  const { method, options } = chooseMethod(choice, problem, field);
  if (!method.policy) throw new InputError(field, `"${method.name}" is an analysis, and makes no sales decisions`);
  return { method, options, policy: method.policy };
}
