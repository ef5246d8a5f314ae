import { countUpTo } from '#libs/common/arrays';
import type { Random } from '#libs/common/random';
import { expectedDemand } from '../demand.js';
import type { Demand } from '../problem.js';

/** Returns a function that draws how many requests for each product come from the time `from` onwards. */
export function countSampler(demand: Demand, from: number, random: Random): () => Float64Array {
  const expected = expectedDemand(demand, from);
  if (demand.arrivals === 'poisson') return () => expected.map((mean) => random.poisson(mean));

  const phases = demand.phases.map(({ end, rates }, phase) => {
    let total = 0;
    const periods = end - Math.max(Math.ceil(from), demand.phases[phase - 1]?.end ?? 0);
    return { periods, cumulative: periods > 0 ? rates.map((rate) => (total += rate)) : [] };
  });
  return () => {
    const counts = new Float64Array(expected.length);
    for (const { periods, cumulative } of phases) {
      for (let period = 0; period < periods; period++) {
        const product = countUpTo(cumulative, random.uniform());
        if (product < counts.length) counts[product]++;
      }
    }
    return counts;
  };
}
