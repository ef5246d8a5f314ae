import { z } from 'zod';
import { minBy, range, sumBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { Random } from '#libs/common/random';
import type { Bins } from '#libs/inventory/bins';
import type { PlacementPlan, Quota, Slot } from '../controls/placement-plan.js';
import { defineMethod, type Situation } from '../method.js';
import type { Problem } from '../problem.js';
import { emptyMatrices } from '../resources.js';
import { evenSolves, solvesOption } from '../schedule.js';
import { completePlan, cutRows } from './completion.js';
import { packRows, QUICK_SEARCH } from './multiple-knapsack.js';
import { PatternLp } from './pattern-lp.js';
import { type Item, type Pattern, supplyOf, weightOf } from './patterns.js';
import { demandToPlan } from './row-prices.js';
import { FOR_ROWS, rowPlanner } from './row-rule.js';
import { bestSupply, blocksOf, bySize, drawScenarios, evaluateSupply } from './scenario-plan.js';
import { samplesOption } from './seat-assignment.js';
import { demandFrom, rowsOf, type Zone, zonesOf } from './zone.js';

const whole = (demand: Float64Array) => demand.map((requests) => Math.floor(requests + 1e-9));

/** Lays each row's pattern along it, largest first, and returns where the parties of each item begin. */
function layOutBlocks(items: readonly Item[], plan: readonly Pattern[]) {
  const starts = items.map((): { row: number; offset: number }[] => []);
  const largestFirst = range(0, items.length).sort((a, b) => items[b].weight - items[a].weight);
  plan.forEach((pattern, row) => {
    let offset = 0;
    for (const item of largestFirst) {
      for (let count = 0; count < pattern[item]; count++, offset += items[item].weight)
        starts[item].push({ row, offset });
    }
  });
  return starts;
}

type Starts = ReturnType<typeof layOutBlocks>[number];

/** Gives each product of each zone the blocks that `startsFor` finds for its type, and nothing else. */
function publish(
  problem: Problem,
  { matrices, sold }: Situation,
  startsFor: (zone: Zone, capacities: number[]) => Starts[],
): PlacementPlan {
  const quotas: Quota[] = [];
  for (const zone of zonesOf(problem).filter(({ items }) => items.length > 0)) {
    const { bins, capacities } = rowsOf(zone, matrices);
    startsFor(zone, capacities).forEach((starts, type) => {
      const people = zone.items[type].weight - zone.padding;
      const slots = starts.map(({ row, offset }): Slot => [bins.hint(row, people, offset)]);
      quotas[zone.products[type]] = { slots, sold: sold[zone.products[type]], strict: true };
    });
  }
  return { kind: 'placement-plan', quotas, fit: { rule: 'tightest' } };
}

export const rowLimits = defineMethod({
  name: 'row-limits',
  title: 'Booking limits by party size',
  summary: 'Packs the mean demand into the rows, and sells each size and fare only the room it was given.',
  source: 'Online Multi-type Multiple Knapsack Problem 2025, section 3.4, eq. 13',
  ...FOR_ROWS,
  options: z.strictObject({ solves: solvesOption(1) }),
  policy: {
    schedule: evenSolves,
    planner: (problem) => ({
      plan: (situation) =>
        publish(problem, situation, (zone, capacities) => {
          using lp = new PatternLp(zone.items);
          const { patterns } = packRows(lp, capacities, whole(demandFrom(zone, situation.time)), 100 * QUICK_SEARCH);
          return layOutBlocks(zone.items, patterns);
        }),
    }),
  },
});

export const rollingRowLimits = defineMethod({
  name: 'rolling-row-limits',
  title: 'Booking limits, re-solved',
  summary: 'Packs the mean demand into the rows for each request, and sells if the packing has a party of its kind.',
  source: 'Seat Planning and Seat Assignment with Social Distancing 2025, Algorithm 6',
  ...FOR_ROWS,
  options: z.strictObject({}),
  policy: {
    perRequest: true,
    planner: (problem) =>
      rowPlanner(problem, (zone) => {
        const lp = new PatternLp(zone.items);
        return {
          choose(ask) {
            const { type, capacities } = ask;
            const { patterns } = packRows(lp, capacities, whole(demandToPlan(zone, ask)), QUICK_SEARCH);
            const rows = range(0, patterns.length).filter((row) => patterns[row][type] > 0);
            return { row: minBy(rows, (row) => capacities[row] - weightOf(zone.items, patterns[row])) };
          },
          [Symbol.dispose]: () => lp[Symbol.dispose](),
        };
      }),
  },
});

const planOptions = z.strictObject({
  basis: z
    .enum(['samples', 'mean', 'exact'])
    .default('samples')
    .describe(
      'Plan for sampled demands, for the mean alone, or for sampled demands with whole blocks (small halls only)',
    ),
  samples: samplesOption,
  solves: solvesOption(1),
});

/** Beyond this many rows, each round of the exact plan takes seconds. */
const MOST_EXACT_ROWS = 12;

function planZone(zone: Zone, capacities: number[], from: number, settings: z.infer<typeof planOptions>, seed: number) {
  const sizes = blocksOf(zone);
  const { blocks } = sizes;
  const scenarios = drawScenarios(zone, sizes, from, settings.samples, new Random(seed));
  const tolerance = 1e-4 * blocks[0].profit;
  const best = bestSupply(blocks, capacities, scenarios, { tolerance, whole: settings.basis === 'exact' });
  const supply = settings.basis === 'mean' ? bySize(sizes, demandFrom(zone, from)) : best.supply;
  using lp = new PatternLp(blocks);
  const plan = completePlan(blocks, capacities, cutRows(lp, capacities, supply));
  const { worth } = evaluateSupply(blocks, supplyOf(blocks, plan), scenarios);
  return { ...sizes, starts: layOutBlocks(blocks, plan), worth, bound: best.bound };
}

export const publishedPlan = defineMethod({
  name: 'published-plan',
  title: 'Seat plan published ahead',
  summary: 'Cuts the rows into blocks before sales open. A party takes the smallest free block that holds it.',
  source: 'Seat Planning and Seat Assignment with Social Distancing 2025, sections 3 and 4',
  ...FOR_ROWS,
  appliesTo: ['show'],
  options: planOptions,
  check(problem, { basis }) {
    FOR_ROWS.check(problem);
    const matrices = emptyMatrices(problem);
    const refuse = (reason: string) => new InputError('method', `"published-plan" ${reason}`);
    for (const zone of zonesOf(problem)) {
      const sideBySide = matrices[zone.inventory].layout.spacingOf(zone.pool) !== undefined;
      if (!sideBySide) throw refuse('needs parties to sit side by side, with a spacing of 0 or more; try "row-limits"');
      if (basis === 'exact' && rowsOf(zone, matrices).capacities.length > MOST_EXACT_ROWS) {
        throw refuse(`is exact only up to ${MOST_EXACT_ROWS} rows in a zone; plan with the basis "samples"`);
      }
    }
  },
  solve(problem, settings, { seed }, situation) {
    const matrices = situation?.matrices ?? emptyMatrices(problem);
    const plans = zonesOf(problem)
      .filter(({ items }) => items.length > 0)
      .map((zone) => {
        const { bins, capacities } = rowsOf(zone, matrices);
        const plan = planZone(zone, capacities, situation?.time ?? 0, settings, seed);
        const { places } = matrices[zone.inventory].layout;
        const blocks = plan.starts.flatMap((starts, size) =>
          seatsOf(bins, starts, plan.blocks[size].weight - zone.padding),
        );
        const seats = blocks
          .sort(([a], [b]) => a - b)
          .map((block) => block.map((place) => places[place].number).join(' '));
        return { zone: zone.name, expectedRevenue: plan.worth, bound: plan.bound, blocks: seats };
      });
    return { bound: sumBy(plans, ({ bound }) => bound), details: { plans } };
  },
  policy: {
    schedule: evenSolves,
    planner: (problem, settings, { seed }) => ({
      plan: (situation) =>
        publish(problem, situation, (zone, capacities) => {
          const { sizeOf, starts } = planZone(zone, capacities, situation.time, settings, seed);
          return sizeOf.map((size) => starts.slice(size).flat());
        }),
    }),
  },
});

function seatsOf(bins: Bins, starts: Starts, people: number): (readonly number[])[] {
  return starts.map(({ row, offset }) => bins.hint(row, people, offset).places ?? []);
}
