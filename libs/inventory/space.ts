import { range, sumBy } from '#libs/common/arrays';
import type { CapacityMatrix } from './capacity-matrix.js';
import type { Overbooking, Span } from './layout.js';

export interface Party extends Span {
  readonly size: number;
}

/** Free head count by bin and segment, as scratch paper for searches. A bin is anything that holds a party whole. */
export class Space {
  constructor(
    readonly span: Span,
    private readonly cells: readonly number[][],
  ) {}

  /** The bins are the pool's sections, in order. */
  static ofPool(matrix: CapacityMatrix, pool: number, span: Span): Space {
    const segments = range(span.from, span.to);
    const freeIn = (section: number) =>
      segments.map((segment) => matrix.layout.sections[section].size - matrix.sectionLoad(section, segment));
    return new Space(span, matrix.layout.sectionsOf(pool).map(freeIn));
  }

  get binCount(): number {
    return this.cells.length;
  }

  copy(): Space {
    return new Space(
      this.span,
      this.cells.map((row) => row.slice()),
    );
  }

  /** One bin with the room of all. */
  merged(): Space {
    const totals = range(0, this.span.to - this.span.from).map((at) => sumBy(this.cells, (row) => row[at]));
    return new Space(this.span, [totals]);
  }

  free(bin: number, segment: number): number {
    return this.cells[bin][segment - this.span.from];
  }

  /** What the bin would have left on the party's fullest segment; negative if the party does not fit. */
  spare(bin: number, { from, to, size }: Party): number {
    let least = Infinity;
    for (let segment = from; segment < to; segment++) least = Math.min(least, this.free(bin, segment));
    return least - size;
  }

  spares(party: Party): number[] {
    return this.cells.map((_, bin) => this.spare(bin, party));
  }

  /** What each bin has free on its fullest segment. */
  rooms(): number[] {
    return this.spares({ ...this.span, size: 0 });
  }

  signatureOf(bin: number): string {
    return this.cells[bin].join();
  }

  /** Equal for spaces that differ only in the order of their bins. */
  signature(): string {
    return this.cells.map(String).sort().join(' ');
  }

  /** How many such parties fit, if no others come. */
  holds(party: Party): number {
    return sumBy(this.cells.keys(), (bin) => this.holdsIn(bin, party));
  }

  holdsIn(bin: number, party: Party): number {
    return Math.max(0, Math.floor(this.spare(bin, party) / party.size) + 1);
  }

  /** The first of the bins that the party fits most tightly. */
  tightest(party: Party): number | undefined {
    let best: number | undefined;
    let least = Infinity;
    for (let bin = 0; bin < this.cells.length; bin++) {
      const spare = this.spare(bin, party);
      if (spare >= 0 && spare < least) [best, least] = [bin, spare];
    }
    return best;
  }

  /** What the bin owes for places that are sold and do not exist. */
  penalty(bin: number, overbooking?: Overbooking): number {
    return overbooking
      ? overbooking.cost * sumBy(this.cells[bin], (free) => Math.max(0, overbooking.places - free))
      : 0;
  }

  /** What the party would add to that. */
  addedPenalty(bin: number, { from, to, size }: Party, overbooking?: Overbooking): number {
    if (!overbooking) return 0;
    const over = (segment: number) => Math.min(size, Math.max(0, overbooking.places + size - this.free(bin, segment)));
    return overbooking.cost * sumBy(range(from, to), over);
  }

  /** A negative count gives room back. */
  fill(bin: number, { from, to, size }: Party, count = 1): void {
    for (let segment = from; segment < to; segment++) this.cells[bin][segment - this.span.from] -= size * count;
  }
}

/** Equal for parties that are interchangeable. */
export function partyKey({ from, to, size }: Party): string {
  return `${from} ${to} ${size}`;
}
