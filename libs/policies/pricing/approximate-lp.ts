import { range, sum, sumBy } from '#libs/common/arrays';
import { type Entry, Programme } from '#libs/solver/programme';
import type { Outset } from './family.js';
import { PriceSetter, stayCosts } from './price-setter.js';
import { bestOpening } from './separation.js';
import type { PriceShape } from './shapes.js';
import { demandToCome, type Step, stepsBack } from './timeline.js';

export interface Approximation {
  /** Latest first. */
  readonly steps: readonly Step[];
  /** What a room is worth on each night at the end of each step, and last at the start of the earliest. */
  readonly slopes: readonly (readonly number[])[];
  /** Holds for any slopes, however early the search stopped. Under a shape, it bounds only prices of that shape. */
  readonly bound: number;
}

export interface ApproximationOptions {
  readonly stages: number;
  readonly rounds: number;
  readonly shape?: PriceShape;
  readonly stopped?: () => boolean;
}

const GAP = 1e-4;
/** Cuts are also made this far from the programme's slopes towards the best so far, which stops them swinging about. */
const STEADYING = 0.7;

/**
 * The linear programme over value functions that are affine in the rooms left (Nadarajah, Lim and Ding, eqs. 27-30),
 * solved by adding constraints (Algorithm 2). Slopes change evenly within each stage of time.
 */
export function approximate(outset: Outset, options: ApproximationOptions): Approximation {
  using master = new Master(outset, options);
  const { steps } = master;
  let best = { slopes: range(0, steps.length + 1).map(() => outset.rooms.map(() => 0)), bound: Infinity };
  best.bound = master.cut(best.slopes);
  for (let round = 0; round < options.rounds && !options.stopped?.(); round++) {
    const { slopes, objective } = master.solve();
    if (best.bound - objective <= GAP * Math.abs(best.bound)) break;
    const steadied = slopes.map((row, at) =>
      row.map((slope, night) => slope + STEADYING * (best.slopes[at][night] - slope)),
    );
    for (const tried of [slopes, steadied]) {
      const bound = master.cut(tried);
      if (bound < best.bound) best = { slopes: tried, bound };
    }
  }
  return { steps, ...best };
}

/** Each stage of time has a column for what it gains beyond its slopes, and one for each night's slope at its start. */
class Master implements Disposable {
  readonly steps: readonly Step[];
  private readonly programme = new Programme('minimise');
  private readonly setter: PriceSetter;
  private readonly columns: { readonly gain: number; readonly slopes: readonly number[] }[];
  /** The programme works in units of this price, so that its numbers are alike in any currency. */
  private readonly unit: number;
  private solved?: Float64Array;

  constructor(
    private readonly outset: Outset,
    { stages, shape }: ApproximationOptions,
  ) {
    const { market, time, rooms } = outset;
    const { base, slope } = demandToCome(market, time);
    this.steps = stepsBack(market, time, (spell) => sum(market.spells[spell].base), (sum(base) / stages) * (1 + 1e-9));
    this.setter = new PriceSetter(market, shape);
    this.unit = sum(base) / sum(slope);
    const widest = (2 * Math.max(...base.map((rate, stay) => rate / slope[stay] || 0))) / this.unit;
    this.columns = this.steps.map((_, stage) => ({
      gain: this.programme.addColumn({ cost: 1 }),
      slopes: rooms.map((left) =>
        this.programme.addColumn({ cost: stage === this.steps.length - 1 ? left : 0, lower: -widest, upper: widest }),
      ),
    }));
  }

  solve(): { slopes: number[][]; objective: number } {
    const { values, objective } = this.programme.solve();
    this.solved = values;
    const slopes = this.columns.map((stage) => stage.slopes.map((column) => values[column] * this.unit));
    return { slopes: [this.outset.rooms.map(() => 0), ...slopes], objective: objective * this.unit };
  }

  /** Adds each stage's worst constraint at these slopes, and returns the bound that they prove. */
  cut(slopes: readonly (readonly number[])[]): number {
    const { rooms } = this.outset;
    const gains = this.steps.map((_, stage) => this.cutStage(stage, slopes[stage], slopes[stage + 1]));
    return sum(gains) + sumBy(rooms.entries(), ([night, left]) => left * slopes[this.steps.length][night]);
  }

  [Symbol.dispose](): void {
    this.programme[Symbol.dispose]();
  }

  /**
   * The worst violation is convex in the slopes, so over a stage it is at most the mean of those at its ends. Periods
   * look to the slopes that follow them, which weights the later end more.
   */
  private cutStage(stage: number, atEnd: readonly number[], atStart: readonly number[]): number {
    const { market, rooms } = this.outset;
    const { start, end, spell } = this.steps[stage];
    const length = end - start;
    const drift = atEnd.map((slope, night) => slope - atStart[night]);
    // An open night has all its rooms or one, whichever the drift makes worse.
    const held = drift.map((change, night) => (change > 0 ? rooms[night] : Math.min(1, rooms[night])));
    const bonus = drift.map((change, night) => (rooms[night] > 0 ? (change * held[night]) / length : -Infinity));
    const lateShare = market.arrivals === 'periods' ? (length + 1) / (2 * length) : 0.5;

    const [onEnd, onStart] = [0, 1].map(() => new Float64Array(market.nights));
    let [gain, revenue] = [0, 0];
    for (const [slopes, share, onSlopes] of [
      [atEnd, lateShare, onEnd],
      [atStart, 1 - lateShare, onStart],
    ] as const) {
      if (share === 0) continue;
      const costs = stayCosts(market, slopes);
      const { open, worth } = bestOpening(this.setter, spell, costs, bonus);
      gain += share * length * worth;
      for (const programme of this.setter.open(spell, open)) {
        revenue += share * length * programme.solve(costs);
        programme.stays.forEach((stay, at) => {
          const sold = share * length * programme.bookingRate(at);
          revenue += sold * costs[stay];
          for (let night = market.stays[stay].from; night < market.stays[stay].to; night++) onSlopes[night] += sold;
        });
        for (const night of programme.nights) {
          onEnd[night] -= share * held[night];
          onStart[night] += share * held[night];
        }
      }
    }
    const { gain: column, slopes: starts } = this.columns[stage];
    const ends = this.columns[stage - 1]?.slopes ?? [];
    this.addIfViolated(
      [
        [column, 1],
        ...starts.map((at, night): Entry => [at, onStart[night]]),
        ...ends.map((at, night): Entry => [at, onEnd[night]]),
      ],
      revenue / this.unit,
    );
    return gain;
  }

  private addIfViolated(entries: readonly Entry[], lower: number): void {
    const { solved } = this;
    if (solved && sumBy(entries, ([column, weight]) => solved[column] * weight) >= lower - 1e-9) return;
    this.programme.addRow({ lower, entries: entries.filter(([, weight]) => Math.abs(weight) > 1e-9) });
  }
}
