import { countUpTo, minBy, range, sum } from '#libs/common/arrays';
import type { Random } from '#libs/common/random';
import type { BlockValues } from './seat-values.js';
import type { UpsellClass } from './upsell.js';

/** Demand for one itinerary, with each passenger's second choice drawn once, so that all limits meet the same people. */
export class UpsellSamples {
  /** By sample, then class. Row r of `moves` counts how many of r refused passengers try each dearer class. */
  private readonly samples: { demand: number; moves: Int32Array }[][];

  constructor(
    readonly classes: readonly UpsellClass[],
    count: number,
    random: Random,
  ) {
    this.samples = range(0, count).map(() => classes.map((one) => drawClass(one, random)));
  }

  /** The mean revenue under nested limits (Pun et al., Algorithm 3). Those who buy up are served first. */
  revenue(limits: readonly number[]): number {
    return sum(this.revenues(limits)) / this.samples.length;
  }

  /** The same on each sample. */
  revenues(limits: readonly number[]): number[] {
    const arriving = new Int32Array(limits.length);
    return this.samples.map((sample) => {
      let [sold, revenue] = [0, 0];
      for (let rank = limits.length - 1; rank >= 0; rank--) {
        const { demand, moves } = sample[rank];
        const asking = demand + arriving[rank];
        const sales = Math.min(limits[rank] - sold, asking);
        const refused = Math.min(demand, asking - sales);
        for (let dearer = 0; dearer < rank; dearer++) arriving[dearer] += moves[refused * rank + dearer];
        arriving[rank] = 0;
        sold += sales;
        revenue += sales * this.classes[rank].fare;
      }
      return revenue;
    });
  }
}

function drawClass({ mean, upsell }: UpsellClass, random: Random) {
  const demand = random.poisson(mean);
  const width = upsell.length;
  const moves = new Int32Array((demand + 1) * width);
  let total = 0;
  const cumulative = upsell.map((chance) => (total += chance));
  for (let row = 1; row <= demand && total > 0; row++) {
    const target = countUpTo(cumulative, random.uniform());
    for (let dearer = 0; dearer < width; dearer++)
      moves[row * width + dearer] = moves[(row - 1) * width + dearer] + (dearer === target ? 1 : 0);
  }
  return { demand, moves };
}

/**
 * Grows a block seat by seat. Each seat goes to the class where it adds most, and seats then change class while that
 * gains. This is Algorithm 2 of Pun et al. with true finite differences, and with moves to dearer classes as well.
 */
export function searchedValues(samples: UpsellSamples, most: number): BlockValues {
  const ranks = range(0, samples.classes.length);
  const bestOf = (candidates: number[][]) =>
    minBy(
      candidates.map((limits) => ({ limits, revenue: samples.revenue(limits) })),
      ({ revenue }) => -revenue,
    );
  const blocks = [{ limits: ranks.map(() => 0), revenue: 0 }];
  for (let seats = 1; seats <= most; seats++) {
    let best = bestOf(ranks.map((rank) => withSeats(blocks[seats - 1].limits, rank, 1))) ?? blocks[0];
    for (let next; (next = bestOf(exchanges(best.limits))) && next.revenue > best.revenue;) best = next;
    blocks.push(best);
  }
  return {
    slopes: blocks.slice(1).map(({ revenue }, seat) => revenue - blocks[seat].revenue),
    limitsAt: (seats) => blocks[seats].limits,
  };
}

/** A seat of a class counts in its limit and in those of the dearer classes. */
function withSeats(limits: readonly number[], rank: number, seats: number): number[] {
  return limits.map((limit, at) => (at <= rank ? limit + seats : limit));
}

/** Every way to hand one seat from a class to another. */
function exchanges(limits: readonly number[]): number[][] {
  const ranks = [...limits.keys()];
  return ranks
    .filter((from) => limits[from] > (limits.at(from + 1) ?? 0))
    .flatMap((from) => ranks.filter((to) => to !== from).map((to) => withSeats(withSeats(limits, from, -1), to, 1)));
}
