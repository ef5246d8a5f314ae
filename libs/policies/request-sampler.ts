import { randomGamma } from 'd3-random';
import { countUpTo } from '#libs/common/arrays';
import type { Random } from '#libs/common/random';
import { expectedDemand } from './demand.js';
import type { Demand } from './problem.js';

/** Draws the requests from the time `from` on, in order, and tells `arrive` each one's index among the rates. */
export type RequestSampler = (random: Random, from: number, arrive: (time: number, kind: number) => void) => void;

export function requestSampler(demand: Demand): RequestSampler {
  const { spreads, arrivals } = demand;
  if (!spreads || arrivals === 'periods') return steadySampler(demand);
  return (random, from, arrive) => {
    const gamma = randomGamma.source(random.uniform);
    const levels = spreads.map((spread) => (spread > 0 ? gamma(1 / spread ** 2, spread ** 2)() : 1));
    const phases = demand.phases.map(({ end, rates }) => ({ end, rates: rates.map((rate, at) => rate * levels[at]) }));
    steadySampler({ arrivals, phases })(random, from, arrive);
  };
}

function steadySampler(demand: Demand): RequestSampler {
  const phases = demand.phases.map(({ end, rates }) => {
    let total = 0;
    const cumulative = Float64Array.from(rates, (rate) => (total += rate));
    return { end, cumulative, total };
  });

  return (random, from, arrive) => {
    let start = from;
    for (const { end, cumulative, total } of phases) {
      if (demand.arrivals === 'periods') {
        for (let period = Math.ceil(start); period < end; period++) {
          const kind = countUpTo(cumulative, random.uniform());
          if (kind < cumulative.length) arrive(period, kind);
        }
      } else if (total > 0) {
        for (let time = start + random.exponential(total); time < end; time += random.exponential(total)) {
          arrive(time, countUpTo(cumulative, random.uniform() * total));
        }
      }
      start = Math.max(start, end);
    }
  };
}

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
