import { range, sumBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { contains, Layout } from '#libs/inventory/layout';
import { opening } from '../capacity.js';
import { spanNumber } from '../controls/run-prices.js';
import { defineMethod } from '../method.js';
import { cutIntoPeriods } from '../periods.js';
import type { Problem } from '../problem.js';
import { onRuns, PAPER } from './family.js';
import { checkRuns, RunNetwork } from './run-network.js';

/** Seat maps x periods x products. */
const MOST_STEPS = 1e8;
const MOST_SEAT_MAPS = 2e5;

export const seatDp = defineMethod({
  ...onRuns,
  name: 'seat-dp',
  title: 'Exact optimum with fixed seats',
  summary:
    'The most that any policy can expect when seats are given at booking, beside what first come, first served ' +
    'expects. Only for a handful of seats and legs, and passengers who travel alone.',
  source: `${PAPER}, eq. 12`,
  purpose: 'bound',
  check: checkTiny,
  solve(problem, _options, _context, { time, matrices } = opening(problem)) {
    const network = new RunNetwork(problem);
    const moves = explore(network, network.count(matrices));
    let best = new Float64Array(moves.length);
    let myopic = best;
    const { phases } = cutIntoPeriods(problem.demand, time).demand;
    for (const [phase, { end, rates }] of [...phases.entries()].reverse()) {
      const step = (later: Float64Array, gain: (fare: number, losses: number[]) => number) =>
        later.map(
          (value, state) =>
            sumBy(moves[state].entries(), ([product, next]) => {
              const losses = next.map((after) => value - later[after]);
              return losses.length > 0 ? rates[product] * gain(problem.products[product].fare, losses) : 0;
            }) + value,
        );
      for (const _ of range(phases[phase - 1]?.end ?? 0, end)) {
        best = step(best, (fare, losses) => Math.max(0, fare - Math.min(...losses)));
        myopic = step(myopic, (fare, [loss]) => fare - loss);
      }
    }
    return { bound: best[0], details: { firstCome: myopic[0], states: moves.length } };
  },
});

/** For each state that can be reached, and each product: the states that a sale can lead to, by the tie rule. */
function explore(network: RunNetwork, start: Float64Array): number[][][] {
  const states = [start];
  const known = new Map([[start.join(), 0]]);
  const numberOf = (counts: Float64Array) => {
    const key = counts.join();
    if (!known.has(key)) known.set(key, states.push(counts) - 1);
    return known.get(key) as number;
  };
  const fitting = network.problem.products.map((product) => {
    const trip = network.spans[network.tripsOf(product)[0][0]];
    const runs = network.spans.filter((run) => run.line === trip.line && contains(run, trip));
    return { trip, runs: runs.sort((a, b) => b.from - a.from || a.to - b.to) };
  });
  const moves: number[][][] = [];
  for (const counts of states) {
    moves.push(
      fitting.map(({ trip, runs }) =>
        runs
          .filter(({ number }) => counts[number] > 0)
          .map(({ line, from, to, number }) => {
            const after = counts.slice();
            after[number]--;
            if (from < trip.from) after[spanNumber(line, from, trip.from)]++;
            if (trip.to < to) after[spanNumber(line, trip.to, to)]++;
            return numberOf(after);
          }),
      ),
    );
  }
  return moves;
}

function checkTiny(problem: Problem): void {
  checkRuns(problem);
  const { products, inventories = [], demand } = problem;
  const network = new RunNetwork(problem);
  if (products.some((product) => product.cancellation || sumBy(network.tripsOf(product), ([, size]) => size) !== 1)) {
    throw new InputError('method', '"seat-dp" allows no parties, connections or cancellations; "bpc-m" gives a bound');
  }
  // Seats are alike, so a seat map is a multiset of the patterns that one seat can have.
  let seatMaps = 1;
  for (const { inventory, pool, from, to } of network.lines) {
    const seats = new Layout(inventories[inventory].sections).poolSize(pool);
    for (let seat = 1; seat <= seats; seat++) seatMaps *= (2 ** (to - from) + seat - 1) / seat;
  }
  if (seatMaps > MOST_SEAT_MAPS || seatMaps * cutIntoPeriods(demand).count * products.length > MOST_STEPS) {
    throw new InputError('method', 'there are too many seats and legs for "seat-dp"; "bpc-m" gives a bound');
  }
}
