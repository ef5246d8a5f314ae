import { groupBy, range, sum, sumBy } from '#libs/common/arrays';
import { type Entry, Programme } from '#libs/solver/programme';
import { firstFit, fitInto } from './coach-search.js';
import { byBulk, type Group, peaksOf } from './group.js';
import { Budget, type SearchControl } from './search-control.js';

/** Bound L3 of Clausen et al. (2010, eq. 28), on the worst leg. The paper omits the floor of zero on the extra coaches. */
export function countingBound(groups: readonly Group[], width: number): number {
  const onLeg = (sizes: number[]) => {
    const large = sizes.filter((size) => size > width / 2);
    const extra = range(1, Math.floor(width / 2) + 1).map((least) => {
      const small = sizes.filter((size) => size >= least && size <= width / 2);
      const gaps = large.map((size) => width - size).filter((gap) => gap >= least);
      const bySeats = (sum(small) - sum(gaps)) / width;
      const byGroups = (small.length - sumBy(gaps, (gap) => Math.floor(gap / least))) / Math.floor(width / least);
      return Math.ceil(Math.max(bySeats, byGroups));
    });
    return large.length + Math.max(0, ...extra);
  };
  return Math.max(0, ...peaksOf(groups).map(({ aboard }) => onLeg(aboard.map((group) => groups[group].size))));
}

/** Bound L2 (eq. 23 to 27): the fewest coaches for the worst single leg. `known` is any lower bound on it. */
export function oneLegBound(groups: readonly Group[], width: number, known: number, control: SearchControl): number {
  let bound = known;
  for (const { aboard } of peaksOf(groups)) {
    const leg = aboard.map((group) => groups[group]).sort(byBulk);
    if (control.stopped() || firstFit(leg, width).length <= bound) continue;
    bound = Math.max(bound, packBins(leg, width, control));
  }
  return bound;
}

/** Bin packing as a flow along the seats of a coach, which has no symmetry among coaches (Valério de Carvalho 1999). */
function packBins(groups: readonly Group[], width: number, { secondsLeft, stopped }: SearchControl): number {
  using programme = new Programme('minimise');
  // Row `seat - 1`: no more groups start at that seat than end there. Coaches are counted as groups start at seat 0.
  for (let seat = 1; seat <= width; seat++) programme.addRow({ upper: 0 });
  for (const [size, alike] of groupBy(groups, (group) => group.size)) {
    const seated = programme.addRow({ lower: alike.length });
    for (const first of range(0, width - size + 1)) {
      const entries: Entry[] = [
        [seated, 1],
        [first + size - 1, -1],
      ];
      if (first > 0) entries.push([first - 1, 1]);
      programme.addColumn({ cost: first === 0 ? 1 : 0, integer: true, entries });
    }
  }
  const result = programme.search({ seconds: secondsLeft / 4, stopped });
  return result.status === 'infeasible' ? 0 : Math.ceil(result.bound - 1e-6);
}

/**
 * Bound L4 (eq. 31 to 37): the fewest coaches for the worst pair of legs, where a group on both keeps its coach. On two
 * legs, groups that fit by head count can always sit side by side, so the search for the whole problem serves. A pair
 * that is not settled within `nodes` adds nothing.
 */
export function twoLegBound(
  groups: readonly Group[],
  width: number,
  known: number,
  nodes: number,
  control: SearchControl,
): number {
  const peaks = peaksOf(groups).map(({ aboard }) => new Set(aboard));
  let bound = known;
  for (const [index, early] of peaks.entries()) {
    for (const late of peaks.slice(index + 1)) {
      if (control.stopped()) return bound;
      const onTwoLegs = [...new Set([...early, ...late])].map((group) => ({
        from: early.has(group) ? 0 : 1,
        to: late.has(group) ? 2 : 1,
        size: groups[group].size,
      }));
      const budget = new Budget(nodes, control.stopped);
      while (!fitInto(onTwoLegs, width, bound, budget) && !budget.spent) bound++;
    }
  }
  return bound;
}
