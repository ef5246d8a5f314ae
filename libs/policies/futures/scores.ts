import { minBy } from '#libs/common/arrays';
import { type Assignment, type Future, type Kind, withParty } from './future.js';
import type { Optimiser } from './optimiser.js';
import { repair } from './repairs.js';

/** A bin with room for the request today, or undefined to refuse it. */
export type Choice = number | undefined;

/** The request in hand, which comes in the first interval, and where it could go: the tightest bin first. */
export interface Question {
  readonly request: Kind;
  readonly choices: readonly Choice[];
}

/** Expectation (Van Hentenryck et al. 2009, section 3): solves the future once for each choice. */
export function expectationScores(
  future: Future,
  { request, choices }: Question,
  worthOf: (future: Future) => number,
): number[] {
  const type = future.types[request];
  return choices.map((bin) =>
    bin === undefined ? worthOf(future) : type.reward + worthOf(withParty(future, type, bin)),
  );
}

/** Solves the future with the request among the others. Of several like it, it is the one in the tightest bin. */
export function bestAssignment(future: Future, request: Kind, optimiser: Optimiser): { best: Assignment; bin: Choice } {
  const best = optimiser.solve({ ...future, requests: [request, ...future.requests] });
  const holding = [...best.held.keys()].filter((bin) => best.held[bin][request] > 0);
  return { best, bin: minBy(holding, (bin) => future.spaces[0].spare(bin, future.types[request])) };
}

/** Regret (section 3): one solve, and a quick repair of it for each of the other choices. */
export function regretScores(best: Assignment, bin: Choice, { request, choices }: Question): number[] {
  return choices.map((choice) => (choice === bin ? best : repair(best, request, bin, choice)).worth);
}
