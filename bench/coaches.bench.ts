import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from '#libs/common/arrays';
import type { Problem } from '#libs/policies/problem';
import type { Arrival } from '#libs/simulation/path';
import { ASSUMED_PARTY_SHARES, shinkansenProblem } from '#libs/simulation/reproduce/shinkansen';
import { pathSampler } from '#libs/simulation/sample-paths';
import { SimulatedStock } from '#libs/simulation/simulated-stock';
import { type Benchmark, type Measurement, quantile } from './benchmark.js';

export const measure: Benchmark = function* ({ dataDirectory }) {
  const problem = shinkansenProblem('DEFERRED');
  const streams = range(0, 10)
    .map(pathSampler(problem, 1))
    .map(({ arrivals }) => arrivals);
  yield* strictDecisions('10 sampled Shinkansen streams', problem, streams);
  const withoutSingles = streams.map((arrivals) => arrivals.filter(({ sale }) => sale.uses[0].units > 1));
  yield* strictDecisions('the same without lone travellers', problem, withoutSingles);
  if (dataDirectory) yield* strictDecisions('the reference stream', problem, [referenceStream(problem, dataDirectory)]);
};

/** From the request to the placed party, with any repair and exact search that it takes. */
function* strictDecisions(
  name: string,
  problem: Problem,
  streams: readonly (readonly Arrival[])[],
): Iterable<Measurement> {
  let undecided = 0;
  const times = streams.flatMap((arrivals) => {
    const stock = new SimulatedStock(problem);
    return arrivals.map((arrival, id) => {
      const start = performance.now();
      if (stock.sell(id, arrival) === 'unsettled') undecided++;
      return performance.now() - start;
    });
  });
  const measured = quantile(times, 0.99);
  yield { name: `SFCFS decision on ${name}, 99th percentile`, measured, unit: 'ms', atMost: 20 };
  yield { name: `SFCFS decision on ${name}, slowest`, measured: Math.max(...times), unit: 'ms' };
  yield { name: `SFCFS on ${name}, undecided`, measured: undecided, unit: 'requests', atMost: 0 };
}

function referenceStream({ products }: Problem, dataDirectory: string): Arrival[] {
  const text = readFileSync(join(dataDirectory, '004/shinkansen-stream.json'), 'utf8');
  const { requests } = JSON.parse(text) as { requests: [trip: number, size: number][] };
  return requests.map(([trip, size], time) => {
    const product = trip * ASSUMED_PARTY_SHARES.length + size - 1;
    return { time, product, sale: products[product] };
  });
}
