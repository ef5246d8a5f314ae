import { range } from '#libs/common/arrays';
import type { PlacementPlan, Quota, Slot } from '../controls/placement-plan.js';
import type { Situation } from '../method.js';
import type { Problem } from '../problem.js';
import type { Item, Pattern } from './patterns.js';
import { rowsOf, type Zone, zonesOf } from './zone.js';

/** Lays each row's pattern along it, largest first, and returns where the parties of each item begin. */
export function layOutBlocks(items: readonly Item[], plan: readonly Pattern[]) {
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

export type Starts = ReturnType<typeof layOutBlocks>[number];

/** Gives each product of each zone the blocks that `startsFor` finds for its type, and nothing else. */
export function publish(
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
