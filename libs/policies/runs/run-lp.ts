import { range } from '#libs/common/arrays';
import { type Entry, Programme } from '#libs/solver/programme';
import { spanNumber } from '../controls/run-prices.js';
import type { RunNetwork } from './run-network.js';

/** Parts a run in two at a stop. All three are numbers of spans. */
export interface Cut {
  readonly run: number;
  readonly left: number;
  readonly right: number;
}

export interface RunFlow {
  readonly revenue: number;
  /** Of each product. */
  readonly sales: Float64Array;
  /** How often each of the programme's cuts is made. */
  readonly made: Float64Array;
  /** Of each run. */
  readonly prices: Float64Array;
}

/**
 * The dynamic primal of Zhu et al. (SSRN 3477339, eq. 18), in a smaller form with the same value. The paper has a
 * column for each trip in each run that holds it: 2,380 on 14 legs. Here a run is either cut in two or sold whole,
 * which takes 455 columns and one for each product, and so admits parties, fares and connections. Its duals make a
 * run worth at least its two parts, so they are optimal in the paper's dual (eq. 16) too.
 */
export class RunLp implements Disposable {
  /** A run's cuts come after those of every run within it. */
  readonly cuts: Cut[];
  private readonly programme = new Programme('maximise');

  /** In whole numbers it is the seat problem itself (eq. 1), whatever the number of seats. */
  constructor(
    private readonly network: RunNetwork,
    integer = false,
  ) {
    for (const _ of network.spans) this.programme.addRow({ upper: 0 });
    for (const product of network.problem.products) {
      this.programme.addColumn({ cost: product.fare, integer, entries: network.tripsOf(product) });
    }
    this.cuts = network.spans
      .toSorted((a, b) => a.to - a.from - (b.to - b.from))
      .flatMap(({ line, from, to, number: run }) =>
        range(from + 1, to).map((at) => ({ run, left: spanNumber(line, from, at), right: spanNumber(line, at, to) })),
      );
    for (const { run, left, right } of this.cuts) {
      const entries: Entry[] = [
        [run, 1],
        [left, -1],
        [right, -1],
      ];
      this.programme.addColumn({ integer, entries });
    }
  }

  solve(counts: ArrayLike<number>, demand: ArrayLike<number>): RunFlow {
    const { objective, values, duals } = this.limit(counts, demand).solve();
    return { revenue: objective, ...this.split(values), prices: duals };
  }

  /** The programme for these run counts and this demand, for a caller that searches it under limits. */
  limit(counts: ArrayLike<number>, demand: ArrayLike<number>): Programme {
    this.programme.setRowLimits(0, counts);
    this.programme.setColumnLimits(0, demand);
    return this.programme;
  }

  split(values: Float64Array): Pick<RunFlow, 'sales' | 'made'> {
    const products = this.network.problem.products.length;
    return { sales: values.slice(0, products), made: values.subarray(products) };
  }

  [Symbol.dispose](): void {
    this.programme[Symbol.dispose]();
  }
}
