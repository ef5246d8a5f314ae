import { range } from '#libs/common/arrays';
import { Random } from '#libs/common/random';
import { CapacityMatrix } from '#libs/inventory/capacity-matrix';
import { Layout } from '#libs/inventory/layout';
import { place } from '#libs/inventory/place';
import { decide } from '#libs/policies/controls/decide';
import { choosePolicy } from '#libs/policies/registry';
import { oneCoach, type Trip } from '#libs/simulation/reproduce/zhu-problems';
import { pathSampler } from '#libs/simulation/sample-paths';
import { SimulatedStock } from '#libs/simulation/simulated-stock';
import { type Benchmark, cpuSeconds, quantile } from './benchmark.js';

const LEGS = 14;

export const measure: Benchmark = function* () {
  for (const size of [1, 2, 4, 6]) {
    choiceMicroseconds(size);
    yield { name: `Seat choice for a party of ${size}, 1,360 seats`, measured: choiceMicroseconds(size), unit: 'µs' };
  }
  yield { name: 'RDP decision on 14 legs, median', measured: decisionMilliseconds('rdp'), unit: 'ms', atMost: 5 };
  yield { name: 'BPC-M decision on 14 legs, median', measured: decisionMilliseconds('bpc-m'), unit: 'ms' };
};

/** The mean, while trains of 16 coaches with 3 + 2 seats in a row fill up. */
function choiceMicroseconds(size: number): number {
  const rows = [
    {
      names: range(1, 18).map(String),
      benches: [
        ['A', 'B', 'C'],
        ['D', 'E'],
      ],
    },
  ];
  const plan = { rows, attributes: { wheelchair: ['1E'] } };
  const layout = new Layout(range(1, 17).map((code) => ({ code: `${code}`, pool: 'second', size: 85, plan })));
  const random = new Random(size);
  const [trains, parties] = [10, Math.round(2500 / size)];
  const seconds = cpuSeconds(() => {
    for (const _ of range(0, trains)) {
      const matrix = new CapacityMatrix(layout, { from: 0, to: LEGS });
      for (const party of range(0, parties)) {
        const from = random.below(LEGS);
        const placement = place(matrix, 'SEAT_AT_BOOKING', {
          pool: 0,
          from,
          to: from + 1 + random.below(LEGS - from),
          size,
        });
        if (placement.outcome === 'placed') matrix.take(`${party}`, placement.allocation);
      }
    }
  });
  return (1e6 * seconds) / (trains * parties);
}

/** Planning and deciding, by the clock, for each request that has room on 600 seats. */
function decisionMilliseconds(name: string): number {
  const trips = range(0, LEGS).flatMap((from) =>
    range(from + 1, LEGS + 1).map((to): Trip => [from, to, 60 * (to - from) ** 0.8]),
  );
  const problem = oneCoach(600, trips, { arrivals: 'poisson', phases: [{ end: 1, rates: trips.map(() => 20) }] });
  const { policy, options } = choosePolicy({ name }, problem);
  const planner = policy.planner(problem, options, { seed: 1 });
  const stock = new SimulatedStock(problem);
  const times: number[] = [];
  for (const [id, arrival] of pathSampler(problem, 1)(0).arrivals.entries()) {
    if (!stock.hasRoom(arrival.sale)) continue;
    const request = { ...arrival.sale, time: arrival.time, product: arrival.product, draw: () => 0 };
    const started = performance.now();
    const { accept, hints } = decide(planner.plan(stock.situation(arrival.time, request)), request, stock);
    times.push(performance.now() - started);
    if (accept) stock.sell(id, arrival, hints);
  }
  planner[Symbol.dispose]?.();
  return quantile(times, 0.5);
}
