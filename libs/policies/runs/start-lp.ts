import { range } from '#libs/common/arrays';
import { type Entry, Programme } from '#libs/solver/programme';
import { spanNumber } from '../controls/run-prices.js';
import type { NumberedSpan, RunNetwork } from './run-network.js';

/** A trip on the places whose free run starts at `start`. */
export interface Seating {
  readonly start: number;
  readonly trip: NumberedSpan;
}

/**
 * The static LP, with places grouped by where their free run starts (Zhu et al., SSRN 3477339, eq. 4). It has the
 * value of the LP with a row for every seat and leg (eq. 2), and its duals are optimal in the dual of that (eq. 5).
 */
export class StartLp implements Disposable {
  readonly seatings: Seating[];
  private readonly programme = new Programme('maximise');

  constructor(private readonly network: RunNetwork) {
    const { spans, problem } = network;
    // The row numbered as a span is the last segment of that span, on the runs that start where it starts.
    for (const _ of spans) this.programme.addRow({ upper: 0 });
    const tripRows = spans.map(() => this.programme.addRow({ upper: 0 }));
    const sold = new Set<number>();
    for (const product of problem.products) {
      const trips = network.tripsOf(product);
      this.programme.addColumn({ cost: product.fare, entries: trips.map(([trip, size]) => [tripRows[trip], size]) });
      for (const [trip] of trips) sold.add(trip);
    }
    this.seatings = spans
      .filter(({ number }) => sold.has(number))
      .flatMap((trip) => range(trip.line.from, trip.from + 1).map((start) => ({ start, trip })));
    for (const { start, trip } of this.seatings) {
      const load = range(trip.from, trip.to).map((segment): Entry => [spanNumber(trip.line, start, segment + 1), 1]);
      this.programme.addColumn({ entries: [...load, [tripRows[trip.number], -1]] });
    }
  }

  /** `prices` adds the duals up along each span, from its start. */
  solve(counts: ArrayLike<number>, demand: ArrayLike<number>) {
    const { spans, problem } = this.network;
    const reaching = Float64Array.from(counts);
    for (const { line, from, to, number } of spans.toReversed()) {
      if (to < line.to) reaching[number] += reaching[spanNumber(line, from, to + 1)];
    }
    this.programme.setRowLimits(0, reaching);
    this.programme.setColumnLimits(0, demand);
    const { objective, values, duals } = this.programme.solve();
    const prices = duals.slice(0, spans.length);
    for (const { line, from, to, number } of spans) prices[number] += prices[spanNumber(line, from, to - 1)] ?? 0;
    const products = problem.products.length;
    return { revenue: objective, sales: values.subarray(0, products), seated: values.subarray(products), prices };
  }

  [Symbol.dispose](): void {
    this.programme[Symbol.dispose]();
  }
}
