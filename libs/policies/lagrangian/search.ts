import { sumBy } from '#libs/common/arrays';
import type { Context } from '../method.js';
import { expectedDemand } from '../demand.js';
import { FluidLp } from '../fluid/fluid-lp.js';
import { type DraftLeg, draftLeg } from './draft-leg.js';
import type { Relaxation } from './relaxation.js';

/** One way to move the shares towards a lower bound. */
export interface Descent {
  readonly rounds: number;
  /** Gives up after so many rounds without a better bound. */
  readonly patience?: number;
  /** Also tries the shares that the fluid LP's prices give. On large legs no short descent comes near them. */
  readonly triesFluid?: boolean;
  /** Returns the step of one search, which changes the shares in place. */
  stepper(search: Search): (shares: Float64Array, round: number) => void;
}

/** A search for the shares that give the least bound, from one time and state. */
export class Search {
  /** The requests that each split is expected to see. */
  readonly requests: Float64Array;
  /** For each share, the chance that its leg accepts it, as of the last evaluation. */
  readonly accepted: Float64Array;
  private readonly legs: readonly DraftLeg[];

  constructor(
    readonly relaxation: Relaxation,
    private readonly time: number,
    private readonly remaining: ArrayLike<number>,
  ) {
    this.legs = relaxation.legs.map((leg, resource) => draftLeg(leg, remaining[resource], time, remaining.length));
    this.requests = relaxation.requestsFrom(time);
    this.accepted = new Float64Array(relaxation.shareCount);
  }

  /** The bound of Shao 2025, eq. 1. */
  evaluate(shares: Float64Array): number {
    const { relaxation, legs, accepted } = this;
    const ofLegs = sumBy(legs.keys(), (resource) =>
      legs[resource].evaluate(relaxation.ofLeg(shares, resource), relaxation.ofLeg(accepted, resource)),
    );
    return ofLegs + relaxation.unshared(shares, this.requests);
  }

  /** The best shares met on the way down from equal ones. No descent is monotone, so they are rarely the last. */
  descend(descent: Descent, { progress, stopped }: Omit<Context, 'seed'> = {}): Float64Array {
    const { rounds, patience = Infinity } = descent;
    const best = this.relaxation.equalShares();
    if (!this.relaxation.isCoupled) return best;
    const step = descent.stepper(this);
    const shares = best.slice();
    let [least, bestRound] = [Infinity, 0];
    for (let round = 0; round < rounds && round - bestRound <= patience && !stopped?.(); round++) {
      const bound = this.evaluate(shares);
      if (bound < least - 1e-4) {
        [least, bestRound] = [bound, round];
        best.set(shares);
      }
      step(shares, round);
      progress?.((round + 1) / rounds, 'Sharing fares between legs');
    }
    const fluid = descent.triesFluid ? this.fluidShares() : undefined;
    return fluid && this.evaluate(fluid) < least ? fluid : best;
  }

  private fluidShares(): Float64Array {
    const { problem } = this.relaxation;
    using lp = new FluidLp(problem);
    return this.relaxation.sharesAt(lp.solve(this.remaining, expectedDemand(problem.demand, this.time)).prices);
  }
}
