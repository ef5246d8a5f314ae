import { groupBy, range, sum, sumBy } from '#libs/common/arrays';
import type { Random } from '#libs/common/random';
import { type Entry, Programme } from '#libs/solver/programme';
import { countSampler } from '../request-sampler.js';
import { fillFluid, type Item } from './patterns.js';
import { demandFrom, type Zone } from './zone.js';

/** A count of parties of each block size that may come, and how likely that is. */
export interface Scenario {
  readonly counts: ArrayLike<number>;
  readonly chance: number;
}

/** Sizes of block, rising in weight and not falling in profit. A block may go to any party that is no larger. */
export interface Blocks {
  readonly blocks: readonly Item[];
  /** The block size of each of the zone's types. */
  readonly sizeOf: readonly number[];
}

/** One block size for each size of party, worth the mean fare that such parties pay. */
export function blocksOf(zone: Zone): Blocks {
  const demand = demandFrom(zone, 0);
  const sizes = [...groupBy(zone.items.keys(), (type) => zone.items[type].weight)].sort(([a], [b]) => a - b);
  let profit = 0;
  const blocks = sizes.map(([weight, types]) => {
    const share = types.some((type) => demand[type] > 0) ? (type: number) => demand[type] : () => 1;
    profit = Math.max(profit, sumBy(types, (type) => share(type) * zone.items[type].profit) / sumBy(types, share));
    return { weight, profit };
  });
  return { blocks, sizeOf: zone.items.map(({ weight }) => blocks.findIndex((block) => block.weight === weight)) };
}

/** Counts by type as counts by block size. */
export function bySize({ blocks, sizeOf }: Blocks, counts: ArrayLike<number>): number[] {
  const totals = blocks.map(() => 0);
  for (let type = 0; type < sizeOf.length; type++) totals[sizeOf[type]] += counts[type];
  return totals;
}

export function drawScenarios(zone: Zone, blocks: Blocks, from: number, count: number, random: Random): Scenario[] {
  const sample = countSampler(zone.demand, from, random);
  return range(0, count).map(() => ({ counts: bySize(blocks, sample()), chance: 1 / count }));
}

/**
 * What a supply of blocks can be expected to earn when unused ones pass down to smaller parties, and its slope there
 * (Seat Planning and Seat Assignment with Social Distancing 2025, eqs. 4 to 9 and Proposition 5). A block that passes
 * down a size loses the difference in fare, which in the paper is always 1.
 */
export function evaluateSupply(blocks: readonly Item[], supply: ArrayLike<number>, scenarios: readonly Scenario[]) {
  const steps = blocks.map(({ profit }, size) => profit - (blocks[size - 1]?.profit ?? 0));
  const slopes = blocks.map(({ profit }) => profit);
  const unused = new Float64Array(blocks.length + 1);
  let worth = sum(slopes.map((profit, size) => profit * supply[size]));
  for (const { counts, chance } of scenarios) {
    for (let size = blocks.length - 1; size >= 0; size--) {
      unused[size] = Math.max(0, supply[size] - counts[size] + unused[size + 1]);
    }
    for (let size = 0, dual = 0; size < blocks.length; size++) {
      dual = unused[size] > 1e-9 ? dual + steps[size] : 0;
      slopes[size] -= chance * dual;
      worth -= chance * steps[size] * unused[size];
    }
  }
  return { worth, slopes };
}

/** Adds whole blocks for each row, and returns the columns for the supply of each size and for each row's pattern. */
export function addRowPatterns(programme: Programme, blocks: readonly Item[], capacities: readonly number[]) {
  const supply = blocks.map(() => programme.addColumn({}));
  const totals = supply.map((column) => programme.addRow({ lower: 0, upper: 0, entries: [[column, -1]] }));
  const patterns = capacities.map((upper) => {
    const room = programme.addRow({ upper });
    return blocks.map(({ weight }, size) =>
      programme.addColumn({
        integer: true,
        entries: [
          [totals[size], 1],
          [room, weight],
        ],
      }),
    );
  });
  return { supply, patterns };
}

export interface BendersLimits {
  /** Stop once the bound is this near the best supply, in money. */
  readonly tolerance?: number;
  readonly mostCuts?: number;
  /** Whole blocks in the actual rows. Otherwise the relaxation, in which only the total room matters. */
  readonly whole?: boolean;
}

/** How far from the best supply towards the relaxed master's the next trial lies. */
const STRIDE = 0.3;

/** Worth is at most `intercept + slopes . supply`. */
interface Cut {
  readonly intercept: number;
  readonly slopes: readonly number[];
}

/** The best supply of blocks for the scenarios, by Benders decomposition with one averaged cut a round (Algorithm 1). */
export function bestSupply(
  blocks: readonly Item[],
  capacities: readonly number[],
  scenarios: readonly Scenario[],
  limits: BendersLimits = {},
): { supply: number[]; worth: number; bound: number; cuts: Cut[] } {
  const { tolerance = 1e-5, mostCuts = 500, whole = false } = limits;
  using master = new Programme('maximise');
  const columns = whole ? addRowPatterns(master, blocks, capacities).supply : blocks.map(() => master.addColumn({}));
  master.addRow({ upper: sum(capacities), entries: columns.map((column, size) => [column, blocks[size].weight]) });
  const estimate = master.addColumn({ cost: 1 });
  const impose = ({ intercept, slopes }: Cut) => {
    const entries = slopes.flatMap((slope, size): Entry[] => (Math.abs(slope) > 1e-9 ? [[columns[size], -slope]] : []));
    master.addRow({ upper: intercept, entries: [[estimate, 1], ...entries] });
  };
  // The relaxation's cuts are cheap, and spare most rounds of the integer master.
  const cuts = whole ? bestSupply(blocks, capacities, scenarios, { ...limits, whole: false }).cuts : [];
  cuts.forEach(impose);

  let best = { supply: blocks.map(() => 0), worth: 0 };
  const mean = blocks.map((_, size) => sumBy(scenarios, ({ counts, chance }) => chance * counts[size]));
  let supply = whole ? best.supply : fillFluid(blocks, sum(capacities), mean).sales;
  let bound = Infinity;
  for (let round = 0; round < mostCuts; round++) {
    const { worth, slopes } = evaluateSupply(blocks, supply, scenarios);
    // The listing overwrites its lower bound, which need not rise from one round to the next.
    if (worth > best.worth) best = { supply, worth };
    if (bound - best.worth <= tolerance) break;
    cuts.push({ slopes, intercept: worth - sum(slopes.map((slope, size) => slope * supply[size])) });
    impose(cuts[cuts.length - 1]);
    const { objective, values } = master.solve();
    bound = objective;
    // The master's answers swing from corner to corner. Trying a point nearer the best so far halves the rounds.
    const toward = (from: number, to: number) => (whole ? Math.round(to) : from + STRIDE * (Math.max(0, to) - from));
    supply = columns.map((column, size) => toward(best.supply[size], values[column]));
  }
  return { ...best, bound, cuts };
}
