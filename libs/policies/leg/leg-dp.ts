import type { BidPriceTable } from '../controls/bid-price-tables.js';
import type { Demand } from '../problem.js';
import { Ladder } from './ladder.js';
import { type Claim, type Leg, legOf, loadOf } from './leg.js';
import { TableWriter } from './table-writer.js';

export interface LegSolution {
  /** The most that each number of units, from 0 to the capacity, can be expected to earn. */
  readonly values: Float64Array;
  readonly table: BidPriceTable;
}

/** The best way to sell one resource from the time `from`, when each claim earns its `reward`. */
export function solveLeg(
  demand: Demand,
  claims: readonly (Claim & { readonly reward: number })[],
  capacity: number,
  from = 0,
): LegSolution {
  const leg = legOf(demand, claims);
  const rewards = Float64Array.from(leg.claims, (claim) => claims[claim].reward);
  return new LegDp(leg, capacity, from).tabulate(rewards);
}

/** Work is counted in updates of one state for one party size, of which a core does some 300 million a second. */
const USUAL_WORK = 2e7;
const FINEST_STEP = 0.05;
/** A table of periods with up to so many cells is stored exactly. */
const EXACT_CELLS = 2 ** 16;
const PRICE_TOLERANCE = 1e-3;
/** Prices drift as the square root of the requests to come, so rows are this many times that root apart. */
const ROW_SPACING = 0.15;

interface Stage {
  readonly phase: number;
  readonly end: number;
  readonly steps: number;
  readonly length: number;
  readonly requestsPerStep: number;
}

/** Rows of values. One buffer serves every programme, since each is done with it before it returns. */
let scratch = new Float64Array(0);

/**
 * The dynamic programme of one resource (Shao 2025, Algorithms 1 and 2), for rewards given entry by entry.
 *
 * Demand in periods is solved exactly. Poisson demand is integrated by Heun's rule: a step holds two periods or none,
 * with even odds. Unlike plain periods, that keeps the variance of demand even at one request a step.
 */
export class LegDp {
  private readonly ladder: Ladder;
  private readonly stages: Stage[] = [];
  private readonly paired: boolean;
  private readonly width: number;
  private readonly stepCount: number = 0;

  /** Steps through Poisson demand are as fine as `work` allows, and never coarser than one expected request. */
  constructor(
    leg: Leg,
    private readonly capacity: number,
    from = 0,
    work = USUAL_WORK,
  ) {
    this.ladder = new Ladder(leg);
    this.paired = leg.arrivals === 'poisson';
    this.width = capacity + 1;
    const grain = this.paired ? Math.min(1, Math.max(FINEST_STEP, leastWork(leg, capacity, from) / work)) : 1;
    for (let phase = 0; phase + 1 < leg.times.length; phase++) {
      const end = leg.times[phase + 1];
      const span = end - Math.max(leg.times[phase], this.paired ? from : Math.ceil(from));
      let rate = 0;
      for (let entry = leg.firsts[phase]; entry < leg.firsts[phase + 1]; entry++) rate += leg.rates[entry];
      if (span <= 0 || rate === 0) continue;
      const steps = this.paired ? Math.ceil((span * rate) / grain) : span;
      this.stages.push({ phase, end, steps, length: span / steps, requestsPerStep: (span * rate) / steps });
      this.stepCount += steps;
    }
  }

  /** The expected reward from a full leg. Also writes to `accepted` the chance that each entry is accepted. */
  evaluate(rewards: Float64Array, accepted: Float64Array): number {
    const { ladder, width, paired } = this;
    const stride = paired ? 2 * width : width;
    const rows = this.emptyRows(this.stepCount * stride + width);
    let row = 0;
    for (const { phase, steps, length } of this.stages.toReversed()) {
      ladder.load(phase, rewards, length);
      for (let step = 0; step < steps; step++, row += stride) this.stepBack(rows, row, row + width, row + stride);
    }
    const value = rows[row + this.capacity];

    const states = new Float64Array(width);
    const passedOver = new Float64Array(width);
    states[this.capacity] = 1;
    for (const { phase, steps, length } of this.stages) {
      ladder.load(phase, rewards, length);
      for (let step = 0; step < steps; step++) {
        row -= stride;
        if (paired) {
          passedOver.set(states);
          ladder.stepForward(rows, row + width, states);
        }
        ladder.stepForward(rows, row, states);
        if (paired) for (let left = 0; left < width; left++) states[left] = (states[left] + passedOver[left]) / 2;
      }
      ladder.tally(accepted, paired ? 2 * steps : steps);
    }
    return value;
  }

  /** `exactCells` is the size up to which a table of periods is stored exactly. */
  tabulate(rewards: Float64Array, exactCells = EXACT_CELLS): LegSolution {
    const { width, paired } = this;
    const exact = !paired && this.stepCount * width <= exactCells;
    const writer = new TableWriter(exact ? 0 : PRICE_TOLERANCE);
    const rows = this.emptyRows(3 * width);
    const values = rows.subarray(0, width);
    writer.addRow(Infinity, values);
    let toCome = 0;
    let sinceRow = 0;
    for (const stage of this.stages.toReversed()) {
      const { phase, end, steps, length, requestsPerStep } = stage;
      this.ladder.load(phase, rewards, length);
      for (let step = 1; step <= steps; step++) {
        this.stepBack(rows, 0, width, 2 * width);
        rows.copyWithin(0, 2 * width, 3 * width);
        toCome += requestsPerStep;
        sinceRow += requestsPerStep;
        const isEarliest = step === steps && stage === this.stages[0];
        if (!exact && !isEarliest && sinceRow < ROW_SPACING * Math.sqrt(toCome)) continue;
        // Each row serves the requests nearest to it, and a period is served by the values at its end.
        const stepsBeforeEnd = Math.max(0, step - sinceRow / requestsPerStep / 2) + (paired ? 0 : 0.75);
        writer.addRow(end - stepsBeforeEnd * length, values);
        sinceRow = 0;
      }
    }
    return { values: values.slice(), table: writer.finish() };
  }

  private stepBack(rows: Float64Array, later: number, between: number, earlier: number): void {
    if (!this.paired) return this.ladder.stepBack(rows, later, earlier, this.capacity);
    this.ladder.stepBack(rows, later, between, this.capacity);
    this.ladder.stepBack(rows, between, earlier, this.capacity);
    for (let left = 0; left < this.width; left++)
      rows[earlier + left] = (rows[earlier + left] + rows[later + left]) / 2;
  }

  private emptyRows(cells: number): Float64Array {
    if (scratch.length < cells) scratch = new Float64Array(cells);
    return scratch.fill(0, 0, this.width);
  }
}

/** The work of one backward pass with the coarsest steps. */
export function leastWork(leg: Leg, capacity: number, from = 0): number {
  const { requests, sizes } = loadOf(leg, from);
  const periods = leg.arrivals === 'poisson' ? 2 * requests : leg.times[leg.times.length - 1] - from;
  return periods * (capacity + 1) * sizes;
}
