import { z } from 'zod';
import { maxBy, minBy, range, sum } from '#libs/common/arrays';
import { Random } from '#libs/common/random';
import { countTails } from '../count-tails.js';
import { defineMethod } from '../method.js';
import { cutRows } from './completion.js';
import { DISTANCING, FOR_ROWS, samplesOption } from './family.js';
import { PatternLp } from './pattern-lp.js';
import { type Pattern, supplyOf, weightOf } from './patterns.js';
import { relaxedGate } from './relaxed-dp.js';
import { type Ask, exactRow, type RowChoice, rowPlanner, type RowRule } from './row-rule.js';
import { bestSupply, type Blocks, blocksOf, bySize, drawScenarios } from './scenario-plan.js';
import { after, type Zone } from './zone.js';

const options = z.strictObject({
  samples: samplesOption,
  compare: z
    .boolean()
    .default(false)
    .describe('Before giving a party a larger block, check that the scenarios are worth more with it than without'),
});

/** A supply within this share of what the rows could earn is as good as the best, once it is rounded down. */
const TOLERANCE = 3e-4;

/** Dynamic seat assignment (Seat Planning and Seat Assignment with Social Distancing 2025, Algorithm 4). */
export class SeatAssignment implements RowRule {
  private readonly sizes: Blocks;
  private readonly lp: PatternLp;
  private readonly gate;
  /** The blocks of each row, and the room that they were planned in. Any other change to the rows voids the plan. */
  private plan?: { readonly rows: readonly { pattern: Pattern; capacity: number }[]; readonly time: number };

  constructor(
    private readonly zone: Zone,
    private readonly settings: z.infer<typeof options> & { readonly seed: number },
  ) {
    this.sizes = blocksOf(zone);
    this.lp = new PatternLp(this.sizes.blocks);
    this.gate = relaxedGate(zone);
  }

  choose(ask: Ask): RowChoice {
    const size = this.sizes.sizeOf[ask.type];
    const exact = exactRow(this.zone, ask);
    if (exact !== undefined) return this.seat(ask, this.standingPlan(ask), exact, size);
    const { accept, bidPrice } = this.gate(ask);
    if (!accept) return { bidPrice };

    const plan = this.standingPlan(ask) ?? this.planAfresh(ask);
    const slack = (row: number) => ask.capacities[row] - weightOf(this.sizes.blocks, plan[row]);
    const rowsWith = (block: number) => range(0, plan.length).filter((row) => plan[row][block] > 0);
    const planned = minBy(rowsWith(size), slack);
    if (planned !== undefined) return { ...this.seat(ask, plan, planned, size), bidPrice };
    const larger = this.blockToSplit(ask, supplyOf(this.sizes.blocks, plan));
    const row = larger === undefined ? undefined : maxBy(rowsWith(larger), (other) => slack(other));
    if (row === undefined || (this.settings.compare && !this.pays(ask))) return {};
    return { ...this.seat(ask, plan, row, size), bidPrice };
  }

  [Symbol.dispose](): void {
    this.lp[Symbol.dispose]();
  }

  private standingPlan({ capacities, time }: Ask): Pattern[] | undefined {
    const { plan } = this;
    // A stretch of seats that is used up drops out of the rows, while a coach that is full stays.
    const rows =
      plan?.rows.length === capacities.length
        ? plan.rows
        : plan?.rows.filter(({ capacity }) => capacity > this.zone.padding);
    const stands = plan && plan.time <= time && rows?.length === capacities.length;
    return stands && rows.every(({ capacity }, row) => capacity === capacities[row])
      ? rows.map(({ pattern }) => pattern)
      : undefined;
  }

  private planAfresh({ capacities, time }: Ask): Pattern[] {
    const plan = cutRows(this.lp, capacities, this.supplyFor(capacities, time).supply);
    this.plan = { time, rows: plan.map((pattern, row) => ({ pattern, capacity: capacities[row] })) };
    return plan;
  }

  private supplyFor(capacities: readonly number[], from: number) {
    const { zone, sizes, settings } = this;
    const scenarios = drawScenarios(zone, sizes, from, settings.samples, new Random(settings.seed));
    const density = Math.max(...sizes.blocks.map(({ weight, profit }) => profit / weight));
    return bestSupply(sizes.blocks, capacities, scenarios, {
      tolerance: TOLERANCE * density * sum(capacities),
      mostCuts: 40,
    });
  }

  /** The plan goes on if the party takes a block of its size, unless that was the last of the largest blocks. */
  private seat({ capacities, time }: Ask, plan: Pattern[] | undefined, row: number, size: number) {
    const { blocks } = this.sizes;
    const goesOn = plan?.[row][size] && (size < blocks.length - 1 || supplyOf(blocks, plan)[size] > 1);
    const rows = plan?.map((pattern, at) =>
      at === row
        ? { pattern: pattern.with(size, pattern[size] - 1), capacity: capacities[at] - blocks[size].weight }
        : { pattern, capacity: capacities[at] },
    );
    this.plan = goesOn && rows ? { rows, time } : undefined;
    return { row };
  }

  /** Group-type control (section 6.2.1): the larger block whose loss the fare and the remainder best make up for. */
  private blockToSplit({ type, time }: Ask, supply: readonly number[]): number | undefined {
    const { zone, sizes } = this;
    const { weight, profit } = zone.items[type];
    const worthOfBlock = (size: number, rank: number) => {
      const chances = countTails(zone.demand, (rates) => bySize(sizes, rates)[size], after(zone, time), rank);
      return sizes.blocks[size].profit * (chances[rank - 1] ?? 0);
    };
    const gains = sizes.blocks.map((block, size) => {
      if (block.weight <= weight || supply[size] === 0) return -Infinity;
      const rest = sizes.blocks.findLastIndex((other) => other.weight <= block.weight - weight);
      return profit - worthOfBlock(size, supply[size]) + (rest < 0 ? 0 : worthOfBlock(rest, supply[rest] + 1));
    });
    const best = Math.max(...gains);
    return best >= 0 ? gains.indexOf(best) : undefined;
  }

  private pays({ type, time, capacities }: Ask): boolean {
    const { weight, profit } = this.zone.items[type];
    const worthOf = (room: number) => this.supplyFor([room], after(this.zone, time)).worth;
    return profit + worthOf(sum(capacities) - weight) >= worthOf(sum(capacities));
  }
}

export const seatAssignment = defineMethod({
  name: 'dynamic-seat-assignment',
  title: 'Dynamic seat assignment',
  summary:
    'Keeps the rows cut into blocks for the demand that may come, and cuts again as it sells. The best for halls.',
  source: `${DISTANCING}, Algorithm 4`,
  ...FOR_ROWS,
  options,
  policy: {
    perRequest: true,
    planner: (problem, settings, { seed }) =>
      rowPlanner(problem, (zone) => new SeatAssignment(zone, { ...settings, seed })),
  },
});
