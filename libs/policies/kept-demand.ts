import { expectedDemand } from './demand.js';
import type { Situation } from './method.js';
import type { Problem } from './problem.js';

/**
 * The requests still expected, without those that will be cancelled. The request in hand is taken to be one of them,
 * so in calendar time, where a forecast may expect none, its product counts at least once.
 */
export function keptDemand({ demand, products }: Problem, { time, request }: Pick<Situation, 'time' | 'request'>) {
  const expected = new Float64Array(products.length);
  expected.set(expectedDemand(demand, time));
  if (demand.arrivals === 'poisson' && request?.product !== undefined)
    expected[request.product] = Math.max(1, expected[request.product]);
  return expected.map((requests, product) => requests * (1 - (products[product].cancellation ?? 0)));
}

/** `keptDemand` in whole requests. Each rounding is carried to the next product, or thin demand would round to nothing. */
export function wholeDemand(problem: Problem, situation: Pick<Situation, 'time'>): Float64Array {
  let carried = 0;
  return keptDemand(problem, situation).map((expected) => {
    if (expected === 0) return 0;
    const whole = Math.max(0, Math.round(expected + carried));
    carried += expected - whole;
    return whole;
  });
}
