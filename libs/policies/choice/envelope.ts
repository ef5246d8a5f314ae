import type { Leg } from '../leg/leg.js';
import type { Demand } from '../problem.js';

/** An offer as one resource sees it: worth `earned - sold * d` a shopper, when a sale on the resource costs d. */
export interface Line {
  readonly earned: number;
  readonly sold: number;
}

/** The step from one offer on an envelope to the next wider one. */
export interface Rung<L extends Line = Line> {
  readonly line: L;
  readonly extraSales: number;
  /** What each extra sale adds, net of the buyers who trade down. */
  readonly reward: number;
}

/** Stands for no sales in an offer that earns all the same, as long as the resource has room. */
const NEXT_TO_NONE = 1e-9;

/**
 * The upper envelope of offers, as rungs of falling reward. Taking every rung whose reward beats d is taking the best
 * offer at d, so one resource under choice is one resource under independent demand (the marginal revenue
 * transformation of Fiig et al. 2010), and the same dynamic programme serves both. `closed` is what is earned without it.
 */
export function rungsOf<L extends Line>(lines: readonly L[], closed: number): Rung<L>[] {
  const rungs: Rung<L>[] = [];
  for (const line of lines.toSorted((a, b) => a.sold - b.sold || b.earned - a.earned)) {
    for (;;) {
      const top = rungs.at(-1);
      const gain = line.earned - (top?.line.earned ?? closed);
      if (gain <= 1e-12 * Math.abs(line.earned)) break;
      const extraSales = Math.max(NEXT_TO_NONE, line.sold - (top?.line.sold ?? 0));
      if (top && gain / extraSales >= top.reward) {
        rungs.pop();
      } else {
        rungs.push({ line, extraSales, reward: gain / extraSales });
        break;
      }
    }
  }
  return rungs;
}

/** The rungs that some shoppers bring to a resource in one phase. */
export interface RungDemand<L extends Line = Line> {
  readonly rungs: readonly Rung<L>[];
  /** Shoppers in a unit of time. */
  readonly rate: number;
  readonly units: number;
}

/** The entries of the leg are the rungs, in order. Within a phase, they must come by rising units. */
export function legOfRungs(
  arrivals: Demand['arrivals'],
  times: readonly number[],
  phases: readonly (readonly RungDemand[])[],
): { leg: Leg; rewards: Float64Array } {
  const firsts = [0];
  const [units, rates, rewards]: number[][] = [[], [], []];
  for (const rungDemands of phases) {
    for (const rungDemand of rungDemands) {
      for (const { extraSales, reward } of rungDemand.rungs) {
        units.push(rungDemand.units);
        rates.push(rungDemand.rate * extraSales);
        rewards.push(reward);
      }
    }
    firsts.push(rates.length);
  }
  const leg = {
    arrivals,
    times: Float64Array.from(times),
    firsts: Int32Array.from(firsts),
    claims: Int32Array.from(rates.keys()),
    units: Int32Array.from(units),
    rates: Float64Array.from(rates),
  };
  return { leg, rewards: Float64Array.from(rewards) };
}
