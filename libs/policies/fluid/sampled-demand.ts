import type { Random } from '#libs/common/random';
import { expectedDemand } from '../demand.js';
import type { Demand } from '../problem.js';
import { requestSampler } from '../request-sampler.js';

/** Returns a function that draws how many requests for each product come from the time `from` onwards. */
export function countSampler(demand: Demand, from: number, random: Random): () => Float64Array {
  const expected = expectedDemand(demand, from);
  if (demand.arrivals === 'poisson') return () => expected.map((mean) => random.poisson(mean));
  const sample = requestSampler(demand);
  return () => {
    const counts = new Float64Array(expected.length);
    sample(random, from, (_time, product) => counts[product]++);
    return counts;
  };
}
