import { InputError } from '#libs/common/input-error';
import type { Context, Solution } from '#libs/policies/method';
import type { Problem } from '#libs/policies/problem';
import { chooseMethod, type MethodChoice } from '#libs/policies/registry';

export interface Solved extends Solution {
  readonly method: string;
  /** With defaults filled in. */
  readonly options: unknown;
}

/** Throws an InputError, at once, unless the method can solve the problem. */
export function chooseSolver(choice: MethodChoice, problem: Problem): (context: Context) => Solved {
  const { method, options } = chooseMethod(choice, problem);
  const solve = method.solve?.bind(method);
  if (!solve) throw new InputError('method', `"${method.name}" gives no bound; simulate it to see what it earns`);
  return (context) => ({ method: method.name, options, ...solve(problem, options, context) });
}
