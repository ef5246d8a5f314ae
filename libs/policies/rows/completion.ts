import { sum } from '#libs/common/arrays';
import { type Entry, Programme } from '#libs/solver/programme';
import { packRows, QUICK_SEARCH } from './multiple-knapsack.js';
import type { PatternLp } from './pattern-lp.js';
import { type Item, type Pattern, PatternTable, profitOf, supplyOf, weightOf } from './patterns.js';
import { addRowPatterns } from './scenario-plan.js';

/**
 * Cuts the rows into a supply of blocks, rounded down, and completes each row (Seat Planning and Seat Assignment with
 * Social Distancing 2025, Algorithm 2).
 */
export function cutRows(lp: PatternLp, capacities: readonly number[], supply: readonly number[]): Pattern[] {
  const { patterns } = packRows(
    lp,
    capacities,
    supply.map((count) => Math.floor(count + 1e-6)),
    QUICK_SEARCH,
  );
  return completeEachRow(lp.items, capacities, patterns);
}

/**
 * Spends each row's slack on larger blocks, and then on more. Where every size exists and fares go by the head, the
 * row ends up full or holding as many people as it can.
 */
export function completeEachRow(
  blocks: readonly Item[],
  capacities: readonly number[],
  plan: readonly Pattern[],
): Pattern[] {
  const table = new PatternTable(
    blocks,
    blocks.map(({ profit }) => profit),
    Math.max(0, ...capacities),
  );
  return plan.map((original, row) => {
    const pattern = [...original];
    let slack = capacities[row] - weightOf(blocks, pattern);
    for (let size = 0; size + 1 < blocks.length; size++) {
      const step = blocks[size + 1].weight - blocks[size].weight;
      const grown = Math.min(pattern[size], Math.floor(slack / step));
      pattern[size] -= grown;
      pattern[size + 1] += grown;
      slack -= grown * step;
    }
    return table.pattern(slack).map((added, size) => pattern[size] + added);
  });
}

/**
 * The plan of greatest worth in which every block of `plan` has a block at least as large, in any row (the same paper,
 * eq. 3). It is `plan` itself if a short search finds none better.
 */
export function completePlan(blocks: readonly Item[], capacities: readonly number[], plan: Pattern[]): Pattern[] {
  using programme = new Programme('maximise');
  const { supply, patterns } = addRowPatterns(programme, blocks, capacities);
  const before = supplyOf(blocks, plan);
  programme.setCosts(
    supply[0],
    blocks.map(({ profit }) => profit),
  );
  for (const size of blocks.keys()) {
    programme.addRow({
      lower: sum(before.slice(size)),
      entries: supply.slice(size).map((column): Entry => [column, 1]),
    });
  }
  const { best } = programme.search({ nodes: 20, start: [...before, ...plan.flat()] });
  if (!best || best.objective <= profitOf(blocks, before) + 1e-6) return plan;
  return patterns.map((columns) => columns.map((column) => Math.round(best.values[column])));
}
