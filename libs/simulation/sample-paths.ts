import { mix, Random } from '#libs/common/random';
import type { Segment } from '#libs/policies/choice/model';
import { drawPreferences } from '#libs/policies/choice/preferences';
import { horizonOf } from '#libs/policies/demand';
import type { Problem } from '#libs/policies/problem';
import { requestSampler } from '#libs/policies/request-sampler';
import type { Arrival, Path } from './path.js';

/** Returns a function from the number of a run to its path, which depends on the seed and that number alone. */
export function pathSampler(problem: Problem, seed: number): (run: number) => Path {
  const { choice } = problem;
  const sample = requestSampler(choice?.demand ?? problem.demand);

  return (run) => {
    const random = new Random(seed, run);
    const arrivals: Arrival[] = [];
    sample(random, 0, (time, kind) => {
      const arrival = choice
        ? shopper(problem, choice.segments[kind], time, random)
        : requests(problem, [kind], time, random)[0];
      if (arrival) arrivals.push(arrival);
    });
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
