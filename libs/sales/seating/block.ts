import type { Allocation } from '#libs/inventory/capacity-matrix';
import type { Layout, Span } from '#libs/inventory/layout';
import type { Move } from '#libs/inventory/need';

/** Places of one section that are out of use. They go by name, so that a block outlives a change of layout. */
export interface Block extends Span {
  readonly id: string;
  readonly section: string;
  readonly numbers: readonly string[];
  readonly reason: string;
}

/** The block as the capacity matrix holds it. Blocks must not overlap, and their places must be in the layout. */
export function allocationOf(layout: Layout, { id, from, to, section: code, numbers }: Block): Move {
  const section = layout.sections.findIndex((known) => known.code === code);
  const places = numbers.map((number) => layout.placeNumbered(section, number) as number);
  const allocation: Allocation = { from, to, size: places.length, section, places, blocked: true };
  return [`block/${id}`, allocation];
}
