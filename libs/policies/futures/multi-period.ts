import { range, sum } from '#libs/common/arrays';
import type { Space } from '#libs/inventory/space';
import { type Entry, Programme } from '#libs/solver/programme';
import { Assignment, type Future } from './future.js';

/** The intervals from `first` up to `end`, over which a bin's room does not change. */
interface Period {
  readonly bin: number;
  readonly first: number;
  readonly end: number;
}

export interface Order extends Period {
  readonly count: number;
}

/** Counted in nodes, so that every machine gives the same answer. */
const MOST_NODES = 500;

/**
 * The multi-period programme IP2 (Van Hentenryck, Bent, Mercier and Vergados 2009, section 4.3), with segments and
 * overbooking. With one interval it is the multiple knapsack of section 2.1. Returns the requests to take by bin and
 * kind, rounded down unless `whole`.
 */
export function solveMultiPeriod(future: Future, whole: boolean): { worth: number; held: number[][] } {
  const { types, spaces } = future;
  const { left } = Assignment.empty(future);
  const periods = periodsOf(spaces);
  const origin = spaces[0].span.from;
  using programme = new Programme('maximise');
  const rooms = periods.map((period) => addRoom(programme, future, period));
  const available = types.map((_, type) => spaces.map((_, interval) => left[interval * types.length + type]));
  const columns = types.map(({ from, to, size, reward }, type) => {
    if (sum(available[type]) === 0) return [];
    const own = periods.map(({ bin, first }) => {
      const later = rooms.filter((_, at) => periods[at].bin === bin && periods[at].first >= first);
      const entries = later.flatMap((rows) => rows.slice(from - origin, to - origin).map((row): Entry => [row, size]));
      return programme.addColumn({ cost: reward, integer: whole, entries });
    });
    addWindows(programme, periods, own, available[type]);
    return own;
  });

  const solution = whole ? programme.search({ nodes: MOST_NODES }).best : programme.solve();
  const held = range(0, spaces[0].binCount).map(() => left.map(() => 0));
  columns.forEach((own, type) => {
    const orders = own.map((column, at) => ({
      ...periods[at],
      count: Math.floor((solution?.values[column] ?? 0) + 1e-6),
    }));
    for (const [bin, counts] of (serveOrders(orders, available[type], held.length) ?? []).entries()) {
      counts.forEach((count, interval) => (held[bin][interval * types.length + type] = count));
    }
  });
  return { worth: solution?.objective ?? 0, held };
}

/**
 * FromYToX (Figure 4): serves each period's order from its own intervals, earliest first, in order of the periods'
 * ends. Returns the requests by bin and interval, or undefined if some order cannot be met.
 */
export function serveOrders(
  orders: readonly Order[],
  available: readonly number[],
  bins: number,
): number[][] | undefined {
  const left = [...available];
  const served = range(0, bins).map(() => left.map(() => 0));
  for (const { bin, first, end, count } of orders.toSorted((a, b) => a.end - b.end)) {
    let wanted = count;
    for (let interval = first; wanted > 0; interval++) {
      if (interval >= end) return undefined;
      const taken = Math.min(wanted, left[interval]);
      served[bin][interval] += taken;
      left[interval] -= taken;
      wanted -= taken;
    }
  }
  return served;
}

function periodsOf(spaces: readonly Space[]): Period[] {
  return range(0, spaces[0].binCount).flatMap((bin) => {
    const firsts = range(0, spaces.length).filter(
      (at) => at === 0 || spaces[at].signatureOf(bin) !== spaces[at - 1].signatureOf(bin),
    );
    return firsts.map((first, at) => ({ bin, first, end: firsts[at + 1] ?? spaces.length }));
  });
}

/** A row for each segment. In a bin's last period, the places that do not exist are to be had only at their cost. */
function addRoom(programme: Programme, { spaces, overbooking }: Future, { bin, first, end }: Period): number[] {
  const space = spaces[first];
  const { places = 0, cost = 0 } = (end === spaces.length && overbooking[bin]) || {};
  return range(space.span.from, space.span.to).map((segment) => {
    const row = programme.addRow({ upper: space.free(bin, segment) - places });
    if (places > 0) programme.addColumn({ cost: -cost, upper: places, entries: [[row, -1]] });
    return row;
  });
}

/** Periods that lie within a window share the requests that come in it (eq. 7). Only their own bounds can bind. */
function addWindows(
  programme: Programme,
  periods: readonly Period[],
  columns: readonly number[],
  available: readonly number[],
): void {
  for (const first of new Set(periods.map((period) => period.first))) {
    for (const end of new Set(periods.map((period) => period.end))) {
      const inside = columns.filter((_, at) => periods[at].first >= first && periods[at].end <= end);
      if (inside.length > 0)
        programme.addRow({ upper: sum(available.slice(first, end)), entries: inside.map((column) => [column, 1]) });
    }
  }
}
