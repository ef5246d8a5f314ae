import { InputError } from '#libs/common/input-error';
import { horizonOf } from '../demand.js';
import type { Problem } from '../problem.js';
import type { Problem as PublishedProblem } from './custom-policy.js';

const published = new WeakMap<Problem, PublishedProblem>();
const originals = new WeakMap<PublishedProblem, Problem>();

const frozen = <T, U>(items: readonly T[], copy: (item: T) => U) =>
  Object.freeze(items.map((item) => Object.freeze(copy(item))));

/** The part of a problem that other people's code may rely on. It is frozen, because a change would not be followed. */
export function publishProblem(problem: Problem): PublishedProblem {
  const known = published.get(problem);
  if (known) return known;
  const view = Object.freeze({
    resources: frozen(problem.resources, ({ name, capacity }) => ({ name, capacity })),
    products: frozen(problem.products, ({ name, fare, uses }) => ({
      name,
      fare,
      uses: frozen(uses, ({ resource, units }) => ({ resource, units })),
    })),
    horizon: horizonOf(problem.demand),
  });
  published.set(problem, view);
  originals.set(view, problem);
  return view;
}

export function originalProblem(view: PublishedProblem): Problem {
  const problem = originals.get(view);
  if (!problem) throw new InputError('problem', 'must come from readProblem or parseProblem, and not be a copy');
  return problem;
}
