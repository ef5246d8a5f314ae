import { groupBy, range, sumBy } from '#libs/common/arrays';
import { contains } from '#libs/inventory/layout';
import { type Entry, Programme } from '#libs/solver/programme';
import { byBulk, stretchesOf } from './group.js';
import { type Block, packStrip, type Seated, seatLowest } from './pack-strip.js';
import { Budget, type SearchControl } from './search-control.js';
import { type FreeSeats, legBound, splitBound, type ValuedGroup } from './seat-bounds.js';

/** The seats of one coach, in order. */
export interface Strip {
  readonly width: number;
  readonly free: FreeSeats;
  startsFor(group: ValuedGroup): Block['starts'];
}

export interface GroupSeating {
  readonly worth: number;
  /** No seating is worth more. */
  readonly bound: number;
  /** For each group; undefined if it is left out. */
  readonly seats: readonly ({ readonly strip: number; readonly first: number } | undefined)[];
  /** The paper's U1, U3 and U4. U3 is missing if the search ended without it. */
  readonly bounds: { readonly split: number; readonly wholeGroups?: number; readonly byLeg: number };
}

interface Candidate extends Block, ValuedGroup {
  readonly group: number;
  readonly strip: number;
}

const SHAKES = 300;
const FIRST_BUDGET = 2000;
const ROUNDING = 1e-6;

/**
 * The group seat reservation knapsack (Clausen et al. 2010, section 3), over several coaches with some seats taken.
 * Their bound U3, by head count, is nearly always tight. So in place of their branching on groups, this solves U3,
 * tests whether its choice can sit side by side, and if not forbids the groups at fault and solves again.
 */
export function seatGroups(
  groups: readonly ValuedGroup[],
  strips: readonly Strip[],
  control: SearchControl,
): GroupSeating {
  const free: FreeSeats = (span) => sumBy(strips, (strip) => strip.free(span));
  const { objective: split, values: shares } = splitBound(groups, free);
  const byLeg = legBound(groups, free);
  const search = new Search(groups, strips, control, Math.min(split, byLeg));
  search.shakeOrders(shares);
  const wholeGroups = search.closed ? search.worth : search.cutUntilSeated();

  const seats: GroupSeating['seats'][number][] = groups.map(() => undefined);
  for (const { block, first } of search.best.flat()) {
    const { group, strip } = block;
    seats[group] = { strip, first };
  }
  const { worth, bound, closed } = search;
  return { worth, bound: closed ? worth : bound, seats, bounds: { split, wholeGroups, byLeg } };
}

class Search {
  worth = 0;
  best: Seated<Candidate>[][] = [];
  /** For each group, the strips that could hold it. */
  private readonly candidates: Candidate[][];
  /** The best order found for seating groups one by one. */
  private order: number[];

  constructor(
    private readonly groups: readonly ValuedGroup[],
    private readonly strips: readonly Strip[],
    private readonly control: SearchControl,
    public bound: number,
  ) {
    this.candidates = groups.map((valued, group) =>
      strips
        .map((coach, strip) => ({ ...valued, group, strip, starts: coach.startsFor(valued) }))
        .filter(({ size, strip, starts }) => size <= strips[strip].width && starts?.length !== 0),
    );
    this.order = range(0, groups.length).sort((a, b) => byBulk(groups[a], groups[b]));
  }

  get closed(): boolean {
    return this.worth >= this.bound - ROUNDING * Math.max(1, Math.min(this.bound, 1000));
  }

  /** `shares`: how much of each group the LP takes. On a long list, its choice in boarding order is hard to beat. */
  shakeOrders(shares: Float64Array): void {
    const { groups, control } = this;
    const share = (group: number) => Math.round(shares[group] / ROUNDING);
    const openings = [
      this.order,
      this.order.toSorted((a, b) => share(b) - share(a) || groups[a].from - groups[b].from),
    ];
    const lastShake = 0.75 * control.secondsLeft;
    let most = 0;
    for (let shake = 0; shake < SHAKES && !this.closed; shake++) {
      const order = openings[shake] ?? control.shake(this.order);
      const worth = this.complete(order);
      if (worth >= most) [this.order, most] = [order, worth];
      if (shake > 0 && (control.secondsLeft < lastShake || control.stopped())) break;
    }
  }

  /** Returns U3. A choice that the test cannot settle is forbidden too, but bounds the result until it is retried. */
  cutUntilSeated(): number | undefined {
    using programme = new Programme('maximise');
    const columns = this.addHeadCounts(programme);
    let wholeGroups: number | undefined;
    let doubtful: number[] = [];
    let doubt = -Infinity;
    for (let nodes = FIRST_BUDGET; !this.closed && !this.control.stopped();) {
      const result = programme.search({ seconds: this.control.secondsLeft, stopped: this.control.stopped });
      if (!result.best) break;
      if (result.status === 'optimal') wholeGroups ??= Math.round(result.bound / ROUNDING) * ROUNDING;
      this.bound = Math.min(this.bound, Math.max(result.bound, doubt));
      if (result.bound <= this.worth + ROUNDING) {
        for (const row of doubtful) programme.setRowBounds(row, -Infinity, Infinity);
        [doubtful, doubt, nodes] = [[], -Infinity, nodes * 10];
        continue;
      }
      const { values } = result.best;
      const chosen = this.candidates.flat().filter((candidate) => values[columns.get(candidate) as number] > 0.5);
      const seated: Seated<Candidate>[][] = this.strips.map(() => []);
      for (const [strip, blocks] of groupBy(chosen, (candidate) => candidate.strip)) {
        const budget = new Budget(nodes, this.control.stopped);
        const packed = this.pack(blocks, budget);
        seated[strip] = packed ?? this.packMost(blocks);
        if (packed) continue;
        const atFault = budget.spent ? blocks : this.irreducible(blocks);
        const entries = atFault.map((candidate): Entry => [columns.get(candidate) as number, 1]);
        const row = programme.addRow({ upper: entries.length - 1, entries });
        if (budget.spent) [doubtful, doubt] = [[...doubtful, row], Math.max(doubt, result.bound)];
      }
      this.complete(this.order, seated);
    }
    return wholeGroups;
  }

  private addHeadCounts(programme: Programme): Map<Candidate, number> {
    const stretches = stretchesOf(this.groups);
    const legRows = this.strips.map(({ free }) =>
      stretches.map((stretch) => programme.addRow({ upper: free(stretch) })),
    );
    const columns = new Map<Candidate, number>();
    for (const choices of this.candidates) {
      const once = programme.addRow({ upper: 1 });
      for (const candidate of choices) {
        const { strip, size, worth } = candidate;
        const load = stretches.flatMap((stretch, at): Entry[] =>
          contains(candidate, stretch) ? [[legRows[strip][at], size]] : [],
        );
        columns.set(
          candidate,
          programme.addColumn({ cost: worth, upper: 1, integer: true, entries: [[once, 1], ...load] }),
        );
      }
    }
    return columns;
  }

  private pack(blocks: readonly Candidate[], budget: Budget): Seated<Candidate>[] | undefined {
    const quick = this.packMost(blocks);
    return quick.length === blocks.length ? quick : packStrip(blocks, this.strips[blocks[0].strip].width, budget);
  }

  /** First fit in a few orders: a block that finds no seat goes first in the next. */
  private packMost(blocks: readonly Candidate[]): Seated<Candidate>[] {
    const { width } = this.strips[blocks[0].strip];
    let order = blocks.toSorted(byBulk);
    let most: Seated<Candidate>[] = [];
    for (let attempt = 0; attempt < SHAKES && most.length < blocks.length; attempt++) {
      const seated: Seated<Candidate>[] = [];
      const left = order.filter((block) => !seatLowest(block, seated, width));
      if (worthOf(seated) >= worthOf(most)) most = seated;
      order = this.control.shake([...new Set([...left, ...order])]);
    }
    return most;
  }

  /** Drops each block without which the rest still cannot be seated, so that the cut forbids as much as it can. */
  private irreducible(blocks: readonly Candidate[]): readonly Candidate[] {
    return blocks.reduce((core, block) => {
      const rest = core.filter((other) => other !== block);
      const budget = new Budget(FIRST_BUDGET, this.control.stopped);
      return packStrip(rest, this.strips[block.strip].width, budget) || budget.spent ? core : rest;
    }, blocks);
  }

  /** Adds the groups that still fit, in this order, and keeps the result if it is the best so far. */
  private complete(order: readonly number[], seated: Seated<Candidate>[][] = this.strips.map(() => [])): number {
    const aboard = new Set(seated.flat().map(({ block }) => block.group));
    for (const group of order.filter((waiting) => !aboard.has(waiting))) {
      this.candidates[group].some((block) => seatLowest(block, seated[block.strip], this.strips[block.strip].width));
    }
    const worth = worthOf(seated.flat());
    if (worth > this.worth) {
      [this.best, this.worth] = [seated, worth];
      this.control.report(`${seated.flat().length} of ${this.groups.length} groups seated`);
    }
    return worth;
  }
}

function worthOf(seated: readonly Seated<Candidate>[]): number {
  return sumBy(seated, ({ block }) => block.worth);
}
