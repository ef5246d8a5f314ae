import { range } from '#libs/common/arrays';
import type { CapacityMatrix } from './capacity-matrix.js';
import type { Layout, Overbooking, Span } from './layout.js';
import type { PlacementHint } from './need.js';
import { type Party, Space } from './space.js';
import { freeStretches, type Stretch } from './stretches.js';

/**
 * A pool as bins that each hold parties whole: its sections or, where parties sit side by side, its free stretches of
 * seats. Adding the spacing to every party and every stretch makes the spacing rule a plain matter of capacity.
 */
export class Bins {
  readonly space: Space;
  readonly padding: number;
  private readonly layout: Layout;
  private readonly sections: readonly number[];
  private readonly stretches?: readonly Stretch[];

  constructor(matrix: CapacityMatrix, pool: number, span: Span) {
    const { layout } = matrix;
    const spacing = layout.spacingOf(pool);
    this.layout = layout;
    this.padding = spacing ?? 0;
    this.stretches = spacing === undefined ? undefined : freeStretches(matrix, pool, span);
    this.sections = this.stretches?.map(({ first }) => layout.sectionOf(first)) ?? layout.sectionsOf(pool);
    const cells = this.stretches?.map(({ length }) => range(span.from, span.to).fill(length + this.padding));
    this.space = cells ? new Space(span, cells) : Space.ofPool(matrix, pool, span);
  }

  /** What a party takes of the space. Segments beyond it are left out. */
  partyOf({ from, to, size }: Party): Party {
    const { span } = this.space;
    return { from: Math.max(from, span.from), to: Math.min(to, span.to), size: size + this.padding };
  }

  overbookingOf(bin: number): Overbooking | undefined {
    return this.stretches ? undefined : this.layout.sections[this.sections[bin]].overbooking;
  }

  /** Points `people` to a bin, after parties that take `offset` of it. */
  hint(bin: number, people: number, offset = 0): PlacementHint {
    if (!this.stretches) return { section: this.sections[bin] };
    const first = this.stretches[bin].first + offset;
    return { section: this.sections[bin], places: range(first, first + people) };
  }
}
