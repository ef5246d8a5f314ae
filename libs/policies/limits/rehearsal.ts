import { type Nest, type Nesting, ranksIn, unitsIn } from '../controls/nested-limits.js';
import type { Problem } from '../problem.js';

/** The worth of the units that are left of each resource when a stream of requests ends. */
export type EndValue = (left: ArrayLike<number>) => number;

/**
 * Plays streams of requests against nested limits, by count alone and with no allocation, for searches that play
 * millions. Each resource and each limit is a counter of the units that it can still give.
 */
export class Rehearsal {
  /** For each nest, the counter of each limit. A leg's first limit is the resource's own counter. */
  readonly counters: readonly (readonly number[])[];
  /** Requests played so far. A search stops by this rather than by the clock, so that its result is repeatable. */
  work = 0;
  private readonly counterCount: number;
  protected readonly fares: Float64Array;
  /** For each product, pairs of counter and units: first those that must have room, then any that are only charged. */
  protected readonly charges: Int32Array[];
  protected readonly checked: Int32Array;

  constructor(
    private readonly problem: Problem,
    nests: readonly Nest[],
    nesting: Nesting,
    private readonly endValue: EndValue = () => 0,
  ) {
    const { resources, products } = problem;
    let count = resources.length;
    this.counters = nests.map(({ resource, limits }) =>
      limits.map((_, rank) => (rank === 0 ? (resource ?? count++) : count++)),
    );
    this.counterCount = count;
    this.fares = Float64Array.from(products, ({ fare }) => fare);
    this.checked = new Int32Array(products.length);
    this.charges = ranksIn(nests, products.length).map((ranks, product) => {
      const checks = products[product].uses.flatMap(({ resource, units }) => [resource, units]);
      const thefts: number[] = [];
      for (const [nest, rank] of ranks) {
        const units = unitsIn(nests[nest], products[product]);
        this.counters[nest].forEach((counter, level) => {
          if (counter >= resources.length && (level <= rank || nesting === 'theft'))
            (level <= rank ? checks : thefts).push(counter, units);
        });
      }
      this.checked[product] = checks.length;
      return Int32Array.from([...checks, ...thefts]);
    });
  }

  /** The counters before any sale. The nests must have the classes of those that this was made for. */
  opening(room: ArrayLike<number>, nests: readonly Nest[]): Float64Array {
    const counters = new Float64Array(this.counterCount);
    nests.forEach(({ limits }, nest) => limits.forEach((limit, rank) => (counters[this.counters[nest][rank]] = limit)));
    counters.set(room);
    return counters;
  }

  /** What a stream earns, with the value of what it leaves. `counters` is used up. */
  play(
    stream: Int32Array,
    counters: Float64Array,
    from = 0,
    onRefusal?: (at: number, revenue: number) => void,
  ): number {
    let revenue = 0;
    for (let at = from; at < stream.length; at++) {
      const charges = this.charges[stream[at]];
      const checked = this.checked[stream[at]];
      let check = 0;
      while (check < checked && counters[charges[check]] >= charges[check + 1]) check += 2;
      if (check < checked) {
        onRefusal?.(at, revenue);
        continue;
      }
      for (let charge = 0; charge < charges.length; charge += 2) counters[charges[charge]] -= charges[charge + 1];
      revenue += this.fares[stream[at]];
    }
    this.work += stream.length - from;
    return revenue + this.endValue(counters);
  }

  /**
   * What one more unit of each limit would have added on a stream, by counter. The stream forks where that unit
   * first changes a decision, instead of being played again for each limit (Bertsimas and de Boer 2005, 3.2.2).
   */
  differences(stream: Int32Array, opening: Float64Array): Map<number, number> {
    const counters = opening.slice();
    const forks = new Map<number, number>();
    const total = this.play(stream, counters, 0, (at, revenue) => {
      const counter = this.shortByOne(stream[at], counters);
      if (counter < this.problem.resources.length || forks.has(counter)) return;
      const raised = counters.slice();
      raised[counter]++;
      forks.set(counter, revenue + this.play(stream, raised, at));
    });
    for (const [counter, forked] of forks) forks.set(counter, forked - total);
    return forks;
  }

  /** The counter that alone refuses the product, and by a single unit, or -1. */
  private shortByOne(product: number, counters: Float64Array): number {
    const charges = this.charges[product];
    let found = -1;
    for (let check = 0; check < this.checked[product]; check += 2) {
      const shortfall = charges[check + 1] - counters[charges[check]];
      if (shortfall > 1 || (shortfall > 0 && found >= 0)) return -1;
      if (shortfall > 0) found = charges[check];
    }
    return found;
  }
}
