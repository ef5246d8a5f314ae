import { z } from 'zod';
import { sum, sumBy } from '#libs/common/arrays';
import { Random } from '#libs/common/random';
import { type Context, defineMethod } from '../method.js';
import type { Demand } from '../problem.js';
import { requestSampler } from '../request-sampler.js';
import { emptyMatrices } from '../resources.js';
import { DISTANCING, FOR_ROWS } from './family.js';
import { packRows, QUICK_SEARCH } from './multiple-knapsack.js';
import { PatternLp } from './pattern-lp.js';
import { blocksOf, bySize } from './scenario-plan.js';
import { SeatAssignment } from './seat-assignment.js';
import { demandFrom, rowsOf, type Zone, zonesOf } from './zone.js';

/**
 * The most people that rows of these lengths can seat (Seat Planning and Seat Assignment with Social Distancing 2025,
 * Proposition 2).
 */
export function mostPeople(rowSeats: readonly number[], spacing: number, largestParty: number): number {
  return sumBy(rowSeats, (seats) => {
    const rest = (seats + spacing) % (largestParty + spacing);
    return Math.floor((seats + spacing) / (largestParty + spacing)) * largestParty + Math.max(0, rest - spacing);
  });
}

export interface Audience {
  readonly rowSeats: readonly number[];
  readonly spacing: number;
  /** The size of each kind of party, and its share of the requests. */
  readonly parties: readonly { readonly size: number; readonly share: number }[];
}

/** The paper's fitted estimates (section 7.3): the requests at which spacing starts to cost seats, and the occupancy. */
export function estimateGapPoint({ rowSeats, spacing, parties }: Audience) {
  const meanParty = sumBy(parties, ({ size, share }) => size * share);
  const fitting = (sum(rowSeats) + spacing * rowSeats.length) / (meanParty + spacing);
  return { requests: 0.9578 * fitting, occupancy: (0.9576 * fitting * meanParty) / sum(rowSeats) };
}

/**
 * The most requests at which dynamic seat assignment, with spacing, seats at most one person fewer on average than
 * hindsight does without (section 7.2). It brackets the point from the estimate, and then bisects.
 */
export function findGapPoint(audience: Audience, runs: number, context: Context) {
  const trials = new Map<number, { seated: number; lost: number }>();
  const trial = (requests: number) => {
    if (!trials.has(requests)) trials.set(requests, seatAudience(audience, requests, runs, context));
    return trials.get(requests) as { seated: number; lost: number };
  };
  // With one more request than seats, both halls are as full as they will get.
  const most = sum(audience.rowSeats) + 1;
  let [low, high] = [0, most];
  let guess = Math.round(estimateGapPoint(audience).requests);
  for (let stride = 1; high - low > 1; stride *= 2) {
    if (!(guess > low && guess < high)) guess = (low + high) >>> 1;
    if (trial(guess).lost <= 1) [low, guess] = [guess, guess + stride];
    else [high, guess] = [guess, guess - stride];
    if (context.stopped?.()) return undefined;
  }
  return high === most ? undefined : { requests: low, occupancy: trial(low).seated / sum(audience.rowSeats) };
}

function seatAudience(
  { rowSeats, spacing, parties }: Audience,
  requests: number,
  runs: number,
  { seed, stopped }: Context,
) {
  const demand: Demand = { arrivals: 'periods', phases: [{ end: requests, rates: parties.map(({ share }) => share) }] };
  const itemsWith = (gap: number) => parties.map(({ size }) => ({ weight: size + gap, profit: size }));
  const zone: Zone = {
    inventory: 0,
    pool: 0,
    name: '',
    padding: spacing,
    products: [],
    items: itemsWith(spacing),
    demand,
  };
  using rule = new SeatAssignment(zone, { samples: 100, compare: false, seed });
  using unspaced = new PatternLp(itemsWith(0));
  const sample = requestSampler(demand);
  let [seated, possible] = [0, 0];
  for (let run = 0; run < runs && !stopped?.(); run++) {
    const capacities = rowSeats.map((seats) => seats + spacing);
    const counts = parties.map(() => 0);
    sample(new Random(seed, run), 0, (time, type) => {
      const { weight, profit } = zone.items[type];
      counts[type]++;
      const row = capacities.some((room) => room >= weight) ? rule.choose({ type, time, capacities }).row : undefined;
      if (row === undefined) return;
      capacities[row] -= weight;
      seated += profit;
    });
    possible += packRows(unspaced, rowSeats, counts, QUICK_SEARCH).worth;
  }
  return { seated: seated / runs, lost: (possible - seated) / runs };
}

/**
 * Which of a legal cap on occupancy and the spacing rule holds sales back (Online Multi-type Multiple Knapsack Problem
 * 2025, Table 2).
 */
export function bindingRule(cap: number, gapOccupancy: number, ceiling: number): 'cap' | 'spacing' | 'both' {
  return cap >= ceiling ? 'spacing' : cap < gapOccupancy ? 'cap' : 'both';
}

export const spacingCost = defineMethod({
  name: 'spacing-cost',
  title: 'What spacing costs',
  summary: 'The most people a spacing rule lets in, and how many requests it takes before the rule turns anyone away.',
  source: `${DISTANCING}, sections 3.2 and 7`,
  ...FOR_ROWS,
  purpose: 'analysis',
  appliesTo: ['show'],
  options: z.strictObject({
    runs: z
      .int()
      .min(0)
      .max(10_000)
      .default(50)
      .describe('Sales periods to simulate for each demand tried; 0 only estimates'),
    cap: z.number().min(0).max(1).default(1).describe('A legal limit on the share of seats in use, to compare with'),
  }),
  solve(problem, { runs, cap }, context) {
    const matrices = emptyMatrices(problem);
    const zones = zonesOf(problem).flatMap((zone, done, all) => {
      context.progress?.(done / all.length, zone.name);
      const sizes = blocksOf(zone);
      const demand = bySize(sizes, demandFrom(zone, 0));
      const expectedRequests = sum(demand);
      const spacing = zone.padding;
      const parties = sizes.blocks
        .map(({ weight }, size) => ({ size: weight - spacing, share: demand[size] / expectedRequests }))
        .filter(({ share }) => share > 0);
      const rowSeats = rowsOf(zone, matrices).capacities.map((room) => room - spacing);
      if (parties.length === 0 || sum(rowSeats) === 0) return [];

      const people = mostPeople(rowSeats, spacing, parties[parties.length - 1].size);
      const ceiling = people / sum(rowSeats);
      const estimate = estimateGapPoint({ rowSeats, spacing, parties });
      const gapPoint =
        runs > 0 && spacing > 0 ? findGapPoint({ rowSeats, spacing, parties }, runs, context) : undefined;
      const binding = bindingRule(cap, (gapPoint ?? estimate).occupancy, ceiling);
      return [{ zone: zone.name, spacing, people, ceiling, expectedRequests, gapPoint, estimate, binding }];
    });
    return { bound: sumBy(zones, ({ people }) => people), details: { zones } };
  },
});
