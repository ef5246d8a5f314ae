import { countUpTo } from '#libs/common/arrays';
import { overlap } from '#libs/inventory/layout';
import { alike, type Group, peaksOf } from './group.js';
import type { Budget } from './search-control.js';

/** A group in one strip of seats, numbered from 0. */
export interface Block extends Group {
  /** The first seats that it may have, ascending, when some seats of the strip are taken. Alike blocks agree. */
  readonly starts?: readonly number[];
}

export interface Seated<B extends Block = Block> {
  readonly block: B;
  readonly first: number;
}

/** The lowest first seat for a block among blocks that stay where they are. `seated` is ordered by first seat. */
function lowestFit(block: Block, seated: readonly Seated[], width: number): number | undefined {
  let first = startFrom(block, 0);
  for (const other of seated) {
    if (other.first >= first + block.size) break;
    const end = other.first + other.block.size;
    if (end > first && overlap(block, other.block)) first = startFrom(block, end);
  }
  return first + block.size <= width ? first : undefined;
}

/** Adds a block at its lowest fit, if it has one, and keeps `seated` in order. */
export function seatLowest<B extends Block>(block: B, seated: Seated<B>[], width: number): boolean {
  const first = lowestFit(block, seated, width);
  if (first !== undefined)
    seated.splice(seated.findLastIndex((other) => other.first <= first) + 1, 0, { block, first });
  return first !== undefined;
}

/**
 * The packing test of Clausen, Hjorth, Nielsen and Pisinger (2010, sections 3.3 to 3.5): seats for all these blocks,
 * ordered by first seat. Undefined means that there are none, unless the budget is then spent.
 */
export function packStrip<B extends Block>(
  blocks: readonly B[],
  width: number,
  budget: Budget,
): Seated<B>[] | undefined {
  const lowest = Int32Array.from(blocks, (block) => Math.min(width, startFrom(block, 0)));
  const highest = Int32Array.from(blocks, (block) => Math.max(-1, startUpTo(block, width - block.size)));
  const firsts = new Orientation(blocks, budget).search(lowest, highest);
  return firsts && blocks.map((block, index) => ({ block, first: firsts[index] })).sort((a, b) => a.first - b.first);
}

type Pair = readonly [left: number, right: number];

/**
 * Decides, pair by pair, which of two blocks that travel together sits to the left. The longest paths of the paper's
 * graph are kept as the lowest and highest first seat of each block; a cycle pushes them past each other.
 */
class Orientation {
  /** Widest first. */
  private readonly pairs: Pair[] = [];
  private readonly arcs: Pair[] = [];
  private readonly peaks: number[][];

  constructor(
    private readonly blocks: readonly Block[],
    private readonly budget: Budget,
  ) {
    for (let b = 1; b < blocks.length; b++) {
      for (let a = 0; a < b; a++) {
        if (alike(blocks[a], blocks[b])) this.arcs.push([a, b]);
        else if (overlap(blocks[a], blocks[b])) this.pairs.push([a, b]);
      }
    }
    const width = ([a, b]: Pair) => blocks[a].size + blocks[b].size;
    this.pairs.sort((p, q) => width(q) - width(p));
    this.peaks = peaksOf(blocks).map(({ aboard }) => [...aboard]);
  }

  search(lowest: Int32Array, highest: Int32Array): Int32Array | undefined {
    if (!this.budget.spend() || !this.tighten(lowest, highest) || this.overloaded(lowest, highest)) return undefined;
    const { blocks } = this;
    const clash = this.pairs.find(
      ([a, b]) => lowest[a] + blocks[a].size > lowest[b] && lowest[b] + blocks[b].size > lowest[a],
    );
    if (!clash) return lowest;
    const slack = ([left, right]: Pair) => highest[right] - lowest[left] - blocks[left].size;
    const reverse: Pair = [clash[1], clash[0]];
    for (const arc of slack(clash) >= slack(reverse) ? [clash, reverse] : [reverse, clash]) {
      this.arcs.push(arc);
      const firsts = this.search(lowest.slice(), highest.slice());
      this.arcs.pop();
      if (firsts) return firsts;
    }
    return undefined;
  }

  /** Follows the arcs, and the pairs that only fit one way round, until nothing moves. False if a block has no seat. */
  private tighten(lowest: Int32Array, highest: Int32Array): boolean {
    const { blocks } = this;
    let moved = true;
    const order = (left: number, right: number) => {
      const { size } = blocks[left];
      if (lowest[left] + size > highest[right]) return false;
      if (lowest[right] < lowest[left] + size) {
        lowest[right] = startFrom(blocks[right], lowest[left] + size);
        moved = true;
      }
      if (highest[left] > highest[right] - size) {
        highest[left] = startUpTo(blocks[left], highest[right] - size);
        moved = true;
      }
      return true;
    };
    if (lowest.some((first, block) => first > highest[block])) return false;
    while (moved) {
      moved = false;
      for (const [left, right] of this.arcs) if (!order(left, right)) return false;
      for (const [a, b] of this.pairs) {
        if (lowest[b] + blocks[b].size > highest[a]) {
          if (!order(a, b)) return false;
        } else if (lowest[a] + blocks[a].size > highest[b]) {
          order(b, a);
        }
      }
    }
    return true;
  }

  /** Whether, on some leg, the blocks that are confined to a range of seats need more seats than it has. */
  private overloaded(lowest: Int32Array, highest: Int32Array): boolean {
    const end = (block: number) => highest[block] + this.blocks[block].size;
    for (const aboard of this.peaks) {
      aboard.sort((a, b) => end(a) - end(b));
      for (const from of aboard) {
        let filled = lowest[from];
        for (const block of aboard) {
          if (lowest[block] >= lowest[from] && (filled += this.blocks[block].size) > end(block)) return true;
        }
      }
    }
    return false;
  }
}

function startFrom({ starts }: Block, seat: number): number {
  return starts ? (starts[countUpTo(starts, seat - 1)] ?? Infinity) : seat;
}

function startUpTo({ starts }: Block, seat: number): number {
  return starts ? (starts[countUpTo(starts, seat) - 1] ?? -1) : seat;
}
