import { InputError } from '#libs/common/input-error';
import { roomIn } from '#libs/policies/capacity';
import { horizonOf } from '#libs/policies/demand';
import type { Context, Situation, Solution } from '#libs/policies/method';
import { rangesLeft } from '#libs/policies/robust/ranges';
import type { Demand, Problem } from '#libs/policies/problem';
import { chooseMethod, type MethodChoice } from '#libs/policies/registry';

export interface Solved extends Solution {
  readonly method: string;
  /** With defaults filled in. */
  readonly options: unknown;
}

/** Throws an InputError, at once, unless the method can solve the problem. */
export function chooseSolver(choice: MethodChoice, problem: Problem) {
  const { name, options, solve } = solverNamed(choice, problem);
  return (context: Context, situation?: Situation): Solved => ({
    method: name,
    options,
    ...solve(problem, options, context, situation),
  });
}

export function solverNamed(choice: MethodChoice, problem?: Problem) {
  const { method, options } = chooseMethod(choice, problem);
  if (method.solve) return { name: method.name, options, solve: method.solve.bind(method) };
  throw new InputError('method', `"${method.name}" gives no bound; simulate it to see what it earns`);
}

/** The problem that starts at a situation: its room is the capacity, and its time is 0. */
export function whatIsLeft(problem: Problem, situation: Situation): Problem {
  const { time } = situation;
  if (time >= horizonOf(problem.demand)) throw new InputError('networkId', 'has no demand still to come');
  const rest = (demand: Demand): Demand => ({
    ...demand,
    phases: demand.phases.filter(({ end }) => end > time).map(({ end, rates }) => ({ end: end - time, rates })),
  });
  const room = roomIn(situation);
  const ranges = rangesLeft(problem, time);
  return {
    ...problem,
    resources: problem.resources.map((resource, at) => ({ ...resource, capacity: room[at] })),
    products: problem.products.map((product, at) => (product.range ? { ...product, range: ranges[at] } : product)),
    demand: rest(problem.demand),
    choice: problem.choice && { ...problem.choice, demand: rest(problem.choice.demand) },
  };
}
