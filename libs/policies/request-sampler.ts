import { randomGamma } from 'd3-random';
import { countUpTo } from '#libs/common/arrays';
import type { Random } from '#libs/common/random';
import { expectedDemand } from './demand.js';
import type { Demand } from './problem.js';

/** Draws the requests from the time `from` on, in order, and tells `arrive` each one's index among the rates. */
export type RequestSampler = (random: Random, from: number, arrive: (time: number, kind: number) => void) => void;

export function requestSampler({ spreads, arrivals, phases }: Demand): RequestSampler {
  const kinds = phases[0]?.rates.length ?? 0;
  if (!spreads || arrivals === 'periods') {
    const steady = phases.map(({ rates }) => accumulate(rates, new Float64Array(kinds)));
    return (random, from, arrive) => walk({ arrivals, phases }, (phase) => steady[phase], random, from, arrive);
  }
  return (random, from, arrive) => {
    const gamma = randomGamma.source(random.uniform);
    const levels = spreads.map((spread) => (spread > 0 ? gamma(1 / spread ** 2, spread ** 2)() : 1));
    const reused = new Float64Array(kinds);
    walk({ arrivals, phases }, (phase) => accumulate(phases[phase].rates, reused, levels), random, from, arrive);
  };
}

function accumulate(rates: readonly number[], cumulative: Float64Array, levels?: readonly number[]): Float64Array {
  let total = 0;
  for (let kind = 0; kind < rates.length; kind++) cumulative[kind] = total += rates[kind] * (levels ? levels[kind] : 1);
  return cumulative;
}

function walk(
  { arrivals, phases }: Demand,
  cumulativeIn: (phase: number) => Float64Array,
  ...[random, from, arrive]: Parameters<RequestSampler>
): void {
  let start = from;
  for (const [phase, { end }] of phases.entries()) {
    const cumulative = cumulativeIn(phase);
    const total = cumulative.at(-1) ?? 0;
    if (arrivals === 'periods') {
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
