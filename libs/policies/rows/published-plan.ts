import { z } from 'zod';
import { sumBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { Random } from '#libs/common/random';
import type { Bins } from '#libs/inventory/bins';
import { defineMethod } from '../method.js';
import { emptyMatrices } from '../resources.js';
import { evenSolves, solvesOption } from '../schedule.js';
import { layOutBlocks, publish, type Starts } from './block-quotas.js';
import { completePlan, cutRows } from './completion.js';
import { DISTANCING, FOR_ROWS, samplesOption } from './family.js';
import { PatternLp } from './pattern-lp.js';
import { supplyOf } from './patterns.js';
import { bestSupply, blocksOf, bySize, drawScenarios, evaluateSupply } from './scenario-plan.js';
import { demandFrom, rowsOf, type Zone, zonesOf } from './zone.js';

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
  source: `${DISTANCING}, sections 3 and 4`,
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
