import { range, sumBy } from '#libs/common/arrays';
import type { Course } from '../controls/offer-sets.js';
import type { Problem } from '../problem.js';
import type { ChoiceLp, FluidPlan } from './choice-lp.js';
import { yieldOf } from './margins.js';
import { marketsOf } from './markets.js';
import { salesOf } from './timetable.js';

interface Present {
  readonly remaining: ArrayLike<number>;
  /** The share of all shoppers who are still to come. */
  readonly toCome: number;
}

const TOLERANCE = 1e-6;

/**
 * Whether it is time for the next of `most` re-solves (Jasin and Kumar 2012, section 6, with fractions l / (M + 1)).
 * A degenerate plan has no margin to measure against, and is renewed whenever the demand to come has halved.
 */
export function hasStrayed(problem: Problem, course: Course, present: Present, most: number): boolean {
  if (course.resolves >= most) return false;
  if (!course.leeway) return present.toCome <= (course.toCome / 2) * (1 + TOLERANCE);
  const { slack, sensitivity } = course.leeway;
  const party = problem.products.reduce((size, { uses }) => Math.max(size, ...uses.map(({ units }) => units)), 1);
  const allowed = (toCome: number) => ((course.resolves + 1) / (most + 1)) * (toCome * slack - party);
  return deviations(course, present).some(
    (deviation, resource) =>
      sensitivity * Math.abs(deviation + present.toCome * course.uncorrected[resource]) >= allowed(present.toCome) ||
      sensitivity * Math.abs(deviation + course.strayed[resource]) >= allowed(1),
  );
}

export function courseOf(
  problem: Problem,
  plan: FluidPlan,
  present: Present,
  leeway: Course['leeway'],
  before?: Course,
): Course {
  const none = new Float64Array(problem.resources.length);
  const deviation = before ? deviations(before, present) : none;
  return {
    toCome: present.toCome,
    resolves: before ? before.resolves + 1 : 0,
    ...(leeway && { leeway }),
    remaining: Float64Array.from(present.remaining),
    plannedUse: useOf(problem, plan),
    strayed: (before?.strayed ?? none).map((sum, resource) => sum + deviation[resource]),
    uncorrected: (before?.uncorrected ?? none).map(
      (sum, resource) => sum + deviation[resource] / (present.toCome || 1),
    ),
  };
}

/**
 * Q, the least distance of a plan from a change of basis, and Psi, the most that any of those distances moves with a
 * unit of capacity (section 4.3). The paper inverts the basis; nudging each binding capacity gives the same columns.
 */
export function leewayOf(
  problem: Problem,
  lp: ChoiceLp,
  plan: FluidPlan,
  time: number,
  remaining: ArrayLike<number>,
): Course['leeway'] {
  const { cohorts } = marketsOf(problem);
  const distancesOf = (solved: FluidPlan, capacity: ArrayLike<number>) => {
    const distances = new Map<unknown, number>();
    useOf(problem, solved).forEach((use, resource) => distances.set(resource, capacity[resource] - use));
    solved.showings.forEach((showings, at) => {
      distances.set(cohorts[at], cohorts[at].shoppers(time) - sumBy(showings, ({ shoppers }) => shoppers));
      for (const { offered, shoppers } of showings) {
        if (shoppers < cohorts[at].shoppers(time) - TOLERANCE) distances.set(offered, shoppers);
      }
    });
    return new Map([...distances].filter(([, distance]) => distance > TOLERANCE));
  };
  const distances = distancesOf(plan, remaining);
  const binding = range(0, remaining.length).filter((resource) => !distances.has(resource));
  let slack = [...distances.values()].reduce((least, distance) => Math.min(least, distance), Infinity);
  if (!Number.isFinite(slack)) return undefined;

  const nudge = slack / 1000;
  let sensitivity = 1;
  for (const resource of binding) {
    slack = Math.min(slack, remaining[resource]);
    for (const change of [nudge, -Math.min(nudge, remaining[resource])]) {
      const capacity = Float64Array.from(remaining, (left, at) => (at === resource ? left + change : left));
      const nudged = distancesOf(lp.solve(time, capacity), capacity);
      if (nudged.size !== distances.size || [...nudged.keys()].some((key) => !distances.has(key))) return undefined;
      for (const [key, distance] of nudged) {
        sensitivity = Math.max(sensitivity, Math.abs(distance - (distances.get(key) as number)) / nudge);
      }
    }
  }
  return { slack, sensitivity };
}

/** Use since the plan, less what it expected by now. */
function deviations({ remaining, plannedUse, toCome }: Course, present: Present): Float64Array {
  const elapsed = toCome > 0 ? 1 - present.toCome / toCome : 1;
  return remaining.map((left, resource) => left - present.remaining[resource] - elapsed * plannedUse[resource]);
}

function useOf(problem: Problem, plan: FluidPlan): Float64Array {
  const use = new Float64Array(problem.resources.length);
  for (const [resource, units] of yieldOf(problem, [...problem.products.keys()], salesOf(problem, plan)).use) {
    use[resource] = units;
  }
  return use;
}
