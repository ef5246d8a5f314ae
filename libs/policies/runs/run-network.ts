import { range, sumBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import type { CapacityMatrix } from '#libs/inventory/capacity-matrix';
import { allFreeRuns, type FreeRun } from '#libs/inventory/free-runs';
import { Layout, type Span } from '#libs/inventory/layout';
import type { Entry } from '#libs/solver/programme';
import { type Line, lineOf, spanNumber } from '../controls/run-prices.js';
import type { Problem, Sale } from '../problem.js';
import { resourceOf } from '../resources.js';

/** About 60 segments in one pool. Beyond it a solve no longer fits within a request. */
const MOST_CUTS = 40_000;

export interface NumberedSpan extends Span {
  readonly line: Line;
  readonly number: number;
}

/** Every span of every pool of a problem, each of which may be a free run or a trip. */
export class RunNetwork {
  readonly lines: Line[] = [];
  /** In the order of their numbers. */
  readonly spans: NumberedSpan[] = [];

  constructor(readonly problem: Problem) {
    for (const [inventory, { sections, extent }] of (problem.inventories ?? []).entries()) {
      for (const pool of new Layout(sections).pools.keys()) {
        const line = { inventory, pool, from: extent.from, to: extent.to, first: this.spans.length };
        this.lines.push(line);
        for (const to of range(line.from + 1, line.to + 1)) {
          for (const from of range(line.from, to)) this.spans.push({ line, from, to, number: this.spans.length });
        }
      }
    }
  }

  /** The places that a sale takes, by the number of each trip's span. */
  tripsOf({ needs = [] }: Pick<Sale, 'needs'>): Entry[] {
    const places = new Map<number, number>();
    for (const need of needs) {
      const trip = spanNumber(lineOf(this.lines, need), need.from, need.to);
      if (trip >= 0) places.set(trip, (places.get(trip) ?? 0) + need.size);
    }
    return [...places];
  }

  runsOf(line: Line, matrices: readonly CapacityMatrix[]): FreeRun[] {
    const matrix = matrices[line.inventory];
    return [...allFreeRuns(matrix, matrix.freePlacesInPool(line.pool, { from: 0, to: 0 }), line)];
  }

  /** How many places have each span as a free run: all that matters of a seat map (Zhu et al., Proposition 1). */
  count(matrices: readonly CapacityMatrix[]): Float64Array {
    const counts = new Float64Array(this.spans.length);
    for (const line of this.lines) {
      for (const { from, to, places } of this.runsOf(line, matrices)) counts[spanNumber(line, from, to)] = places.size;
    }
    return counts;
  }

  /**
   * These runs and those that cancellations are expected to bring. That forecast is by leg, so it is read as the
   * longest runs that add up to it.
   */
  withReleases(counts: Float64Array, releases?: ArrayLike<number>): Float64Array {
    if (!releases) return counts;
    const { inventories = [] } = this.problem;
    return counts.map((count, span) => {
      const { line, from, to } = this.spans[span];
      const on = (segment: number) =>
        segment < line.from || segment >= line.to
          ? 0
          : Math.max(0, releases[resourceOf(inventories[line.inventory], line.pool, segment)]);
      return count + Math.max(0, Math.min(...range(from, to).map(on)) - Math.max(on(from - 1), on(to)));
    });
  }
}

export function checkRuns({ inventories }: Problem): void {
  const instead = '"rdp-a" and "bpc-a" work on head counts';
  if (!inventories?.length) throw new InputError('method', `this method needs the seats of each train; ${instead}`);
  if (inventories.some(({ assignment }) => assignment !== 'SEAT_AT_BOOKING')) {
    throw new InputError('method', `this method needs seats to be given at booking; ${instead}`);
  }
  const cuts = sumBy(inventories, ({ sections, extent: { from, to } }) => {
    return (new Layout(sections).pools.length * ((to - from) ** 3 - (to - from))) / 6;
  });
  if (cuts > MOST_CUTS)
    throw new InputError('method', `there are too many legs or nights to value every run; ${instead}`);
}
