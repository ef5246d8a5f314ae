import { range } from '#libs/common/arrays';
import { decide } from '#libs/policies/controls/decide';
import type { Problem } from '#libs/policies/problem';
import { choosePolicy } from '#libs/policies/registry';
import { hallProblem } from '#libs/simulation/reproduce/inventory-problems';
import { pathSampler } from '#libs/simulation/sample-paths';
import { SimulatedStock } from '#libs/simulation/simulated-stock';
import { type Benchmark, quantile } from './benchmark.js';

const POLICIES = [
  'first-come',
  'dynamic-seat-assignment',
  'relaxed-dp',
  'dynamic-primal',
  'pattern-bid-prices',
  'published-plan',
];

export const measure: Benchmark = function* () {
  const hall = busyHall();
  for (const name of POLICIES) {
    const measured = quantile(decisionTimes(hall, name), 0.99);
    yield { name: `Seat decision in a hall of 2,000, ${name}, 99th percentile`, measured, unit: 'ms', atMost: 10 };
  }
};

/** 100 benches of 16 to 24 seats, a gap of one, and 900 parties of 1 to 6 over 30 days: half again as many as fit. */
function busyHall(): Problem {
  const shares = [0.15, 0.45, 0.12, 0.18, 0.05, 0.05];
  const hall = hallProblem(
    range(0, 100).map((row) => 16 + 2 * (row % 5)),
    1,
    shares,
    0,
  );
  return { ...hall, demand: { arrivals: 'poisson', phases: [{ end: 30, rates: shares.map((share) => 30 * share) }] } };
}

/** Planning for the request, deciding and seating it, in milliseconds. The first sales period is a warm-up. */
function decisionTimes(problem: Problem, name: string): number[] {
  const { policy, options } = choosePolicy({ name }, problem);
  const planner = policy.planner(problem, options, { seed: 1 });
  const published = planner.plan(new SimulatedStock(problem).situation(0));
  const [, ...warm] = range(0, 4)
    .map(pathSampler(problem, 1))
    .map(({ arrivals }) => {
      const stock = new SimulatedStock(problem);
      return arrivals.map((arrival, id) => {
        const start = performance.now();
        const request = { ...arrival.sale, time: arrival.time, product: arrival.product, draw: () => 0 };
        const controls = policy.perRequest ? planner.plan(stock.situation(arrival.time, request)) : published;
        const { accept, hints } = decide(controls, request, stock);
        if (accept) stock.sell(id, arrival, hints);
        return performance.now() - start;
      });
    });
  planner[Symbol.dispose]?.();
  return warm.flat();
}
