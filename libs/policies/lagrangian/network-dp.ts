import { sum, sumBy } from '#libs/common/arrays';
import { horizonOf } from '../demand.js';
import type { Context } from '../method.js';
import type { Demand, Problem, Sale } from '../problem.js';

/**
 * The most that a unit of time in one phase can add, given what each product would earn over what it displaces.
 * The margin of a product that does not fit is minus infinity.
 */
export type Gain = (margins: Float64Array, phase: number) => number;

export function independentGain({ phases }: Demand): Gain {
  return (margins, phase) => {
    const { rates } = phases[phase];
    let gain = 0;
    for (let product = 0; product < margins.length; product++) {
      if (margins[product] > 0) gain += rates[product] * margins[product];
    }
    return gain;
  };
}

/** The chance of a request in one step through Poisson demand. The error in the value falls as its square. */
const STEP_CHANCE = 0.1;

export function stepsOf({ arrivals, phases }: Demand): number[] {
  return phases.map(({ end, rates }, phase) => {
    const length = end - (phases[phase - 1]?.end ?? 0);
    return arrivals === 'periods' ? length : Math.max(1, Math.ceil((length * sum(rates)) / STEP_CHANCE));
  });
}

/** The dynamic programme over every combination of units left (Shao 2025, DP1). A state is a mixed-radix number. */
export class NetworkDp {
  readonly stateCount: number = 1;
  private readonly strides: number[] = [];
  private readonly drops: number[];

  constructor(
    private readonly problem: Problem,
    private readonly gain: Gain,
  ) {
    for (const { capacity } of problem.resources) {
      this.strides.push(this.stateCount);
      this.stateCount *= capacity + 1;
    }
    this.drops = problem.products.map((product) => this.dropOf(product));
  }

  stateOf(remaining: ArrayLike<number>): number {
    return sumBy(this.strides.entries(), ([resource, stride]) => stride * remaining[resource]);
  }

  /** How far a sale lowers the number of the state. */
  dropOf({ uses }: Pick<Sale, 'uses'>): number {
    return sumBy(uses, ({ resource, units }) => units * this.strides[resource]);
  }

  /** The value of every state at the end of sales, and then at the start of each step, going back in time. */
  *valuesBackwards(progress?: Context['progress']): Generator<{ time: number; values: Float64Array }> {
    const { arrivals, phases } = this.problem.demand;
    const steps = stepsOf(this.problem.choice?.demand ?? this.problem.demand);
    const horizon = horizonOf(this.problem.demand);
    let values: Float64Array = new Float64Array(this.stateCount);
    yield { time: horizon, values };
    for (let phase = phases.length - 1; phase >= 0; phase--) {
      const start = phases[phase - 1]?.end ?? 0;
      const length = (phases[phase].end - start) / steps[phase];
      for (let step = steps[phase] - 1; step >= 0; step--) {
        const later = values;
        values = this.stepBack(later, phase, length);
        // Heun's rule, as for a single leg.
        if (arrivals === 'poisson') values = this.stepBack(values, phase, length).map((v, at) => (v + later[at]) / 2);
        yield { time: start + step * length, values };
        progress?.(1 - (start + step * length) / horizon, 'Valuing every state');
      }
    }
  }

  private stepBack(later: Float64Array, phase: number, length: number): Float64Array {
    const { resources, products } = this.problem;
    const values = new Float64Array(this.stateCount);
    const margins = new Float64Array(products.length);
    const left = new Int32Array(resources.length);
    for (let state = 0; state < this.stateCount; state++) {
      for (let product = 0; product < products.length; product++) {
        const { fare, uses } = products[product];
        let fits = true;
        for (let use = 0; use < uses.length && fits; use++) fits = uses[use].units <= left[uses[use].resource];
        margins[product] = fits ? fare - later[state] + later[state - this.drops[product]] : -Infinity;
      }
      values[state] = later[state] + length * this.gain(margins, phase);
      for (let at = 0; at < left.length && ++left[at] > resources[at].capacity; at++) left[at] = 0;
    }
    return values;
  }
}
