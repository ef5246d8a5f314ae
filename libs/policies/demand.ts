import { sum } from '#libs/common/arrays';
import type { Demand, Problem } from './problem.js';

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

/** Where demand is in periods, the first start of one from this time on. */
export function onGrid({ arrivals }: Demand, time: number): number {
  return arrivals === 'periods' ? Math.ceil(time - 1e-9) : time;
}

/** The requests that are expected from a time on, for all products together. */
export function requestsToCome(demand: Demand, from = 0): number {
  return sum(expectedDemand(demand, from));
}

/** The same in people who ask, which with a choice model includes those who will buy nothing. */
export function shoppersToCome({ choice, demand }: Problem, from = 0): number {
  return requestsToCome(choice?.demand ?? demand, from);
}
