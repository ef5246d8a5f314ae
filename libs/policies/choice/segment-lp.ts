import { range } from '#libs/common/arrays';
import { type Entry, Programme, shadowPrices } from '#libs/solver/programme';
import type { Problem } from '../problem.js';
import { addFlowCuts, type Block, SynchronisationCuts, timeShown } from './cycle-cuts.js';
import { contestedIn, groupsOf, maskOf, subsetsOf } from './groups.js';
import { yieldOf } from './margins.js';
import { marketsOf } from './markets.js';
import type { Mixture } from './mixture.js';

export interface Cuts {
  /** The most products in a product cut: the paper's kappa. With none, segments are not merged either. */
  readonly largest: number;
  readonly flow?: boolean;
  readonly synchronisation?: boolean;
}

export interface SegmentSolution {
  readonly revenue: number;
  readonly prices: Float64Array;
  /** By the columns of `blocks`. */
  readonly shoppers: Float64Array;
}

const MOST_ROUNDS = 100;

/**
 * The segment-based deterministic programme (Strauss and Talluri 2012, section 3.2): each group of a cohort has a
 * timetable of its own, over every subset of what it considers. Cuts make the timetables agree.
 */
export class SegmentLp implements Disposable {
  /** One for each cohort. */
  readonly blocks: readonly Block[];
  private readonly programme = new Programme('maximise');
  private readonly timeRows: number[][] = [];
  private readonly synchronisation: SynchronisationCuts[];

  constructor(
    private readonly problem: Problem,
    private readonly cuts: Cuts,
  ) {
    for (let row = 0; row < problem.resources.length; row++) this.programme.addRow({});
    this.blocks = marketsOf(problem).cohorts.map(({ mixture }) => {
      const groups = groupsOf(mixture, cuts.largest > 0);
      const rows = groups.map(() => this.programme.addRow({}));
      this.timeRows.push(rows);
      const firsts = groups.map((group, at) => this.addOffers(group, rows[at]));
      const block = { groups, firsts, cutSets: cutSetsOf(groups, cuts.largest) };
      this.addProductCuts(block);
      return block;
    });
    this.synchronisation = cuts.synchronisation ? this.blocks.map((block) => new SynchronisationCuts(block)) : [];
  }

  /** Adds the cycle cuts that a solution violates, and solves again, until it violates none (section 7.1). */
  solve(time: number, capacity: ArrayLike<number>): SegmentSolution {
    const { programme } = this;
    programme.setRowLimits(0, capacity);
    marketsOf(this.problem).cohorts.forEach((cohort, at) => {
      for (const row of this.timeRows[at]) programme.setRowBounds(row, cohort.shoppers(time), cohort.shoppers(time));
    });
    for (let round = 1; ; round++) {
      const { objective, values, duals } = programme.solve();
      const rows = programme.rowCount;
      if (round < MOST_ROUNDS) {
        if (this.cuts.flow) for (const block of this.blocks) addFlowCuts(programme, block, values);
        for (const cuts of this.synchronisation) cuts.addViolated(programme, values);
      }
      if (programme.rowCount > rows) continue;
      const prices = shadowPrices(duals, capacity.length);
      return { revenue: objective, prices, shoppers: values };
    }
  }

  [Symbol.dispose](): void {
    this.programme[Symbol.dispose]();
  }

  private addOffers(group: Mixture, timeRow: number): number {
    const first = this.programme.columnCount;
    for (const mask of range(0, 1 << group.products.length)) {
      const { revenue, use } = yieldOf(this.problem, group.products, group.salesAt(mask));
      this.programme.addColumn({ cost: revenue, entries: [...use, [timeRow, 1]] });
    }
    return first;
  }

  /** All groups that consider a set of products find it fully open for the same time (eq. 3). A chain is enough. */
  private addProductCuts(block: Block): void {
    for (const { products, groups } of block.cutSets) {
      const open = (group: number, sign: number): Entry[] => {
        const all = maskOf(block.groups[group], products);
        return timeShown(block, group, (mask) => (mask & all) === all).map((column) => [column, sign]);
      };
      for (let link = 1; link < groups.length; link++) {
        this.programme.addRow({
          lower: 0,
          upper: 0,
          entries: [...open(groups[link - 1], 1), ...open(groups[link], -1)],
        });
      }
    }
  }
}

export function cutSetsOf(groups: readonly Mixture[], largest: number): Block['cutSets'] {
  const sets = new Map<string, { products: number[]; groups: number[] }>();
  groups.forEach((group, at) => {
    for (const products of largest > 0 ? subsetsOf(contestedIn(group, groups)) : []) {
      if (products.length === 0 || products.length > largest) continue;
      const key = products.join();
      if (!sets.get(key)?.groups.push(at)) sets.set(key, { products, groups: [at] });
    }
  });
  return [...sets.values()].filter((set) => set.groups.length > 1);
}
