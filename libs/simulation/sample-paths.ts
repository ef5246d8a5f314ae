import { countUpTo } from '#libs/common/arrays';
import { mix, Random } from '#libs/common/random';
import type { Segment } from '#libs/policies/choice/model';
import { horizonOf } from '#libs/policies/demand';
import type { Problem } from '#libs/policies/problem';
import type { Arrival, Path } from './path.js';
import { drawPreferences } from './preferences.js';

/** Returns a function from the number of a run to its path, which depends on the seed and that number alone. */
export function pathSampler(problem: Problem, seed: number): (run: number) => Path {
  const { choice } = problem;
  const demand = choice?.demand ?? problem.demand;
  const phases = demand.phases.map(({ end, rates }) => {
    let total = 0;
    const cumulative = Float64Array.from(rates, (rate) => (total += rate));
    return { end, cumulative, total };
  });

  return (run) => {
    const random = new Random(seed, run);
    const arrivals: Arrival[] = [];
    const arrive = (time: number, kind: number) => {
      const arrival = choice
        ? shopper(problem, choice.segments[kind], time, random)
        : requests(problem, [kind], time, random)[0];
      if (arrival) arrivals.push(arrival);
    };
    let start = 0;
    for (const { end, cumulative, total } of phases) {
      if (demand.arrivals === 'periods') {
        for (let period = start; period < end; period++) {
          const kind = countUpTo(cumulative, random.uniform());
          if (kind < cumulative.length) arrive(period, kind);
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

/** Undefined for a shopper who would buy nothing whatever was offered. */
function shopper(problem: Problem, segment: Segment, time: number, random: Random): Arrival | undefined {
  const lottery = segment.model === 'table' ? { segment, draw: random.uniform() } : undefined;
  const wanted = segment.model === 'table' ? segment.products : drawPreferences(segment, random);
  if (wanted.length === 0) return undefined;
  const [{ product, sale, cancellation }, ...fallbacks] = requests(problem, wanted, time, random);
  return { time, product, sale, cancellation, fallbacks, lottery };
}

/** One person's requests. Their plans change, or hold, alike for whichever they buy. */
function requests({ products, demand }: Problem, wanted: readonly number[], time: number, random: Random): Arrival[] {
  let resolve: number | undefined;
  let changeOfPlan: number | undefined;
  return wanted.map((product) => {
    const sale = products[product];
    if (!sale.cancellation || (resolve ??= random.uniform()) >= sale.cancellation) {
      return { time, product, sale, cancellation: undefined };
    }
    changeOfPlan ??= time + random.uniform() * (horizonOf(demand) - time);
    return { time, product, sale, cancellation: { time: changeOfPlan, refund: sale.fare } };
  });
}
