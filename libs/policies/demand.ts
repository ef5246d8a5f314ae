import type { Demand } from './problem.js';

export function horizonOf({ phases }: Demand): number {
  return phases.at(-1)?.end ?? 0;
}

/** Expected requests for each product between two times. A period that starts at `from` is included. */
export function expectedDemand({ phases }: Demand, from: number, to = Infinity): Float64Array {
  const expected = new Float64Array(phases[0]?.rates.length ?? 0);
  let start = 0;
  for (const { end, rates } of phases) {
    const length = Math.min(end, to) - Math.max(start, from);
    if (length > 0)
      for (let product = 0; product < rates.length; product++) expected[product] += length * rates[product];
    start = end;
  }
  return expected;
}
