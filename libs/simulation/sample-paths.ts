import { countUpTo } from '#libs/common/arrays';
import { mix, Random } from '#libs/common/random';
import { horizonOf } from '#libs/policies/demand';
import type { Problem } from '#libs/policies/problem';
import type { Arrival, Path } from './path.js';

/** Returns a function from the number of a run to its path, which depends on the seed and that number alone. */
export function pathSampler({ demand, products }: Problem, seed: number): (run: number) => Path {
  const horizon = horizonOf(demand);
  const phases = demand.phases.map(({ end, rates }) => {
    let total = 0;
    const cumulative = Float64Array.from(rates, (rate) => (total += rate));
    return { end, cumulative, total };
  });

  return (run) => {
    const random = new Random(seed, run);
    const arrivals: Arrival[] = [];
    const arrive = (time: number, product: number) => {
      const sale = products[product];
      const cancels = sale.cancellation && random.uniform() < sale.cancellation;
      const cancellation = cancels
        ? { time: time + random.uniform() * (horizon - time), refund: sale.fare }
        : undefined;
      arrivals.push({ time, product, sale, cancellation });
    };
    let start = 0;
    for (const { end, cumulative, total } of phases) {
      if (demand.arrivals === 'periods') {
        for (let period = start; period < end; period++) {
          const product = countUpTo(cumulative, random.uniform());
          if (product < products.length) arrive(period, product);
        }
      } else if (total > 0) {
        for (let time = start + random.exponential(total); time < end; time += random.exponential(total)) {
          arrive(time, countUpTo(cumulative, random.uniform() * total));
        }
      }
      start = end;
    }
    return { arrivals, seed: mix(seed, run) };
  };
}
