import fc from 'fast-check';
import { sum } from '#libs/common/arrays';
import { Bins } from '#libs/inventory/bins';
import { decide } from '#libs/policies/controls/decide';
import { choosePolicy } from '#libs/policies/registry';
import { binProblem, trainOf } from '#libs/simulation/reproduce/inventory-problems';
import { Seller } from '#libs/simulation/seller';
import { SimulatedStock } from '#libs/simulation/simulated-stock';

/** A train with no forecast, and its requests as `[from, to, size, fare]` in order of arrival. */
export function recordedTrain({ coaches, legs, requests }, assignment = 'COACH_AT_BOOKING') {
  const types = requests.map(([from, to, size, fare]) => ({ from, to, size, fare }));
  const { products, ...train } = binProblem({ ...trainOf(coaches, legs), assignment }, types, [], 0);
  const problem = { ...train, products: [], demand: { arrivals: 'poisson', phases: [] } };
  return { problem, path: { arrivals: products.map((sale, time) => ({ time, product: undefined, sale })), seed: 1 } };
}

export function sellerOf(problem, name, options) {
  return new Seller(problem, choosePolicy({ name, options }, problem), { seed: 1 });
}

export function sell(problem, name, path, options) {
  using seller = sellerOf(problem, name, options);
  return seller.sell(path);
}

/** A policy's expected revenue, over every path of a problem with one phase of periods. */
export function exactMean(problem, name, options) {
  const [{ end, rates }] = problem.demand.phases;
  const idle = 1 - sum(rates);
  using seller = sellerOf(problem, name, options);
  const from = (time, arrivals) => {
    if (time === end) return seller.sell({ arrivals, seed: 1 }).revenue;
    const after = (sale, product) => rates[product] * from(time + 1, [...arrivals, { time, product, sale }]);
    return sum(problem.products.map(after)) + (idle > 1e-9 ? idle * from(time + 1, arrivals) : 0);
  };
  return from(0, []);
}

/** Trains small enough to enumerate, with more requests than room. */
export const smallTrains = fc.integer({ min: 1, max: 4 }).chain((legs) => {
  const leg = fc.nat(legs - 1);
  const request = fc
    .tuple(leg, leg, fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 50 }))
    .map(([a, b, size, fare]) => [Math.min(a, b), Math.max(a, b) + 1, size, fare]);
  return fc.record({
    legs: fc.constant(legs),
    coaches: fc.array(fc.integer({ min: 2, max: 6 }), { minLength: 1, maxLength: 3 }),
    requests: fc.array(request, { minLength: 5, maxLength: 9 }),
  });
});

/**
 * The best revenue by trying every coach for every request. A request may be refused `freely`, only `when-full`,
 * or `never`, which gives -Infinity if they do not all fit. A fifth entry of a request pins it to that coach.
 */
export function enumerate({ coaches, legs, requests }, refusing) {
  const free = coaches.map((size) => new Array(legs).fill(size));
  const from = (index) => {
    if (index === requests.length) return 0;
    const [first, end, size, fare, pinned] = requests[index];
    const fitting = free.filter(
      (coach, at) => (pinned ?? at) === at && coach.slice(first, end).every((n) => n >= size),
    );
    const mayRefuse = refusing === 'freely' || (refusing === 'when-full' && fitting.length === 0);
    let best = mayRefuse ? from(index + 1) : -Infinity;
    for (const coach of fitting) {
      for (let leg = first; leg < end; leg++) coach[leg] -= size;
      best = Math.max(best, fare + from(index + 1));
      for (let leg = first; leg < end; leg++) coach[leg] += size;
    }
    return best;
  };
  return from(0);
}

/**
 * The same for one segment and a policy that looks only at the time and the room in each row, so that paths which
 * leave the same room can be merged.
 */
export function exactRowMean(problem, name, given) {
  const [{ end, rates }] = problem.demand.phases;
  const { policy, options } = choosePolicy({ name, options: given }, problem);
  const planner = policy.planner(problem, options, { seed: 1 });
  const stock = new SimulatedStock(problem);
  const known = new Map();
  const answer = (time, sale, product) => {
    const request = { ...sale, time, product, draw: () => 0 };
    const { accept, hints } = decide(planner.plan(stock.situation(time, request)), request, stock);
    if (!accept || stock.sell(time, { sale, product }, hints) !== 'placed') return from(time + 1);
    const rest = from(time + 1);
    stock.cancel(time, { sale, product });
    return sale.fare + rest;
  };
  const from = (time) => {
    if (time === end) return 0;
    const key = `${time} ${new Bins(stock.matrices[0], 0, { from: 0, to: 1 }).space.spares({ from: 0, to: 1, size: 0 }).join()}`;
    if (!known.has(key)) {
      const answers = problem.products.map((sale, product) => rates[product] * answer(time, sale, product));
      known.set(key, sum(answers) + (1 - sum(rates)) * from(time + 1));
    }
    return known.get(key);
  };
  const mean = from(0);
  planner[Symbol.dispose]?.();
  return mean;
}
