import { z } from 'zod';
import { sumBy } from '#libs/common/arrays';
import type { Nest } from '../controls/nested-limits.js';
import { FluidLp, type FluidSolution } from '../fluid/fluid-lp.js';
import { fareClasses, legNest, plannedProtections } from '../limits/classes.js';
import { virtualNests } from '../limits/davn.js';
import { classesOption } from '../limits/limit-policy.js';
import { type Claim, itinerariesOf, type Outlook, prorated } from '../limits/outlook.js';
import { solvesOption } from '../schedule.js';
import { minimaxRegretLimits } from './one-leg.js';
import type { Ranges } from './ranges.js';
import { solveRegretLp } from './regret-lp.js';

export type Criterion = 'minimax-regret' | 'maximin';

export const robustOptions = {
  solves: solvesOption(1),
  classes: classesOption(5),
  control: z
    .enum(['virtual-classes', 'itineraries'])
    .default('virtual-classes')
    .describe('On a network: limits on each leg or night, or on each itinerary. The first earns more on average'),
};

interface Shape {
  readonly classes: number;
  readonly control: 'virtual-classes' | 'itineraries';
}

/** Limits from ranges alone: exact where no trip uses two resources (section 4.1), and otherwise from an LP (4.3). */
export function robustNests(
  criterion: Criterion,
  outlook: Outlook,
  ranges: Ranges,
  { classes, control }: Shape,
): Nest[] {
  const { problem, room } = outlook;
  if (problem.products.every(({ uses }) => uses.length <= 1)) {
    return prorated(problem).map((claims, resource) =>
      oneLeg(criterion, resource, fareClasses(claims, Infinity), room[resource], ranges),
    );
  }
  const plan = criterion === 'maximin' ? surePlan(outlook, ranges) : solveRegretLp(outlook, ranges);
  if (control === 'virtual-classes') return virtualNests(outlook, plan, { classes, levels: 'lp', rounding: 'nearest' });
  return itineraryNests(outlook, criterion === 'maximin' ? toppedUp(outlook, ranges, plan.sales) : plan.sales);
}

/** Caps each class of an itinerary, with those below it, at what a plan means to sell of them (section 5.2.5). */
export function itineraryNests({ problem }: Pick<Outlook, 'problem'>, sales: ArrayLike<number>): Nest[] {
  return itinerariesOf(problem).map((classes) => {
    const planned = classes.map((members) =>
      Math.round(sumBy(members, (product) => sales[product] * problem.products[product].uses[0].units)),
    );
    return { classes, limits: planned.map((_, rank) => sumBy(planned.slice(rank), Number)) };
  });
}

/** Eq. 13: the fluid LP on the lowest demand. */
function surePlan({ problem, room }: Outlook, { low }: Ranges): FluidSolution {
  using lp = new FluidLp(problem);
  return lp.solve(room, low);
}

/** A trip can sell no more than its block, so the room that the sure plan leaves is shared out for the high demand. */
function toppedUp({ problem, room }: Outlook, { high }: Ranges, sure: Float64Array): Float64Array {
  const left = Array.from(room);
  problem.products.forEach(({ uses }, product) => {
    for (const { resource, units } of uses) left[resource] = Math.max(0, left[resource] - units * sure[product]);
  });
  using lp = new FluidLp(problem);
  const { sales } = lp.solve(
    left,
    high.map((most, product) => Math.max(0, most - sure[product])),
  );
  return sales.map((more, product) => sure[product] + more);
}

function oneLeg(criterion: Criterion, resource: number, classes: Claim[][], room: number, { low, high }: Ranges): Nest {
  if (criterion === 'maximin')
    return legNest(resource, classes, room, plannedProtections(classes, low).map(Math.round));
  const ranged = classes.map((claims) => {
    const unitsOf = (requests: Float64Array) =>
      Math.min(
        room,
        sumBy(claims, ({ product, units }) => units * requests[product]),
      );
    return { fare: claims[0].value, low: unitsOf(low), high: unitsOf(high) };
  });
  const protections = minimaxRegretLimits(ranged, room)
    .slice(1)
    .map((limit) => room - Math.round(limit));
  return legNest(resource, classes, room, protections);
}
