import { sumBy } from '#libs/common/arrays';
import { overlap } from '#libs/inventory/layout';
import { alike, byBulk, type Group } from './group.js';
import { packStrip, type Seated, seatLowest } from './pack-strip.js';
import type { Budget } from './search-control.js';

/** For each coach, its groups by first seat. */
export type Train<G extends Group = Group> = readonly (readonly Seated<G>[])[];

/** Each group in turn takes the lowest seats of the first coach that has them, in which nobody moves. */
export function firstFit<G extends Group>(order: readonly G[], width: number): Train<G> {
  const coaches: Seated<G>[][] = [];
  for (const block of order) {
    if (!coaches.some((seated) => seatLowest(block, seated, width))) coaches.push([{ block, first: 0 }]);
  }
  return coaches;
}

/**
 * The branch and bound of Clausen et al. (2010, section 4.2): seats for every group in at most `count` coaches.
 * Undefined means that there are none, unless the budget is then spent.
 */
export function fitInto<G extends Group>(
  groups: readonly G[],
  width: number,
  count: number,
  budget: Budget,
): Train<G> | undefined {
  const order = groups.toSorted(byBulk);
  const coaches: Seated<G>[][] = [];
  const place = (next: number, previous: number): boolean => {
    if (next === order.length) return true;
    // Alike groups are interchangeable, so they take coaches in order; and so are empty coaches, so one is tried.
    const lowest = next > 0 && alike(order[next], order[next - 1]) ? previous : 0;
    for (let coach = lowest; coach <= coaches.length && coach < count && budget.spend(); coach++) {
      const before = coaches[coach] ?? [];
      const after = admit(order[next], before, width, budget);
      if (!after) continue;
      coaches[coach] = after;
      if (place(next + 1, coach)) return true;
      if (before.length > 0) coaches[coach] = before;
      else coaches.pop();
    }
    return false;
  };
  return place(0, 0) ? coaches : undefined;
}

function admit<G extends Group>(group: G, seated: readonly Seated<G>[], width: number, budget: Budget) {
  const after = [...seated];
  if (seatLowest(group, after, width)) return after;
  const blocks = [group, ...seated.map(({ block }) => block)];
  const met = blocks.filter((block) => overlap(block, group));
  const heads = (stop: number) => sumBy(met, ({ from, to, size }) => (from <= stop && stop < to ? size : 0));
  return met.some(({ from }) => heads(from) > width) ? undefined : packStrip(blocks, width, budget);
}
