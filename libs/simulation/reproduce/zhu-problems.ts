import { range } from '#libs/common/arrays';
import type { AssignmentMode } from '#libs/inventory/layout';
import type { Demand, Problem } from '#libs/policies/problem';
import { usesOf } from '#libs/policies/resources';
import type { Path } from '../path.js';
import { SimulatedStock } from '../simulated-stock.js';
import { inventoryProblem } from './inventory-problems.js';

/** From a stop, to a stop, at a fare for the party. */
export type Trip = readonly [from: number, to: number, fare: number, size?: number];

/** A train of one coach, with a product for each trip. */
export function oneCoach(
  seats: number,
  trips: readonly Trip[],
  demand: Demand,
  assignment: AssignmentMode = 'SEAT_AT_BOOKING',
  legs = Math.max(...trips.map(([, to]) => to)),
): Problem {
  const sections = [{ code: '1', pool: 'second', size: seats }];
  const extent = { from: 0, to: legs };
  const types = trips.map(([from, to, fare, size = 1]) => ({ name: `${from}-${to}`, from, to, size, fare }));
  return inventoryProblem({ name: 'train', kind: 'departure', assignment, sections, extent }, types, demand);
}

/** Section 5.1: six legs and five periods for each seat. In case 2, each sixth of the time favours longer trips. */
export function syntheticTrain(study: 1 | 2, seats: number, assignment?: AssignmentMode): Problem {
  const trips = range(0, 6).flatMap((from) =>
    range(from + 1, 7).map((to): Trip => [from, to, Math.floor(10 * (to - from) ** 0.8)]),
  );
  const phases = range(1, 7).map((episode) => ({
    end: Math.floor((episode * 5 * seats) / 6),
    rates: trips.map(([from, to]) => {
      if (study === 1) return 0.8 / 21;
      return to - from === episode ? 0.5 / (7 - episode) : 0.3 / (14 + episode);
    }),
  }));
  return oneCoach(seats, trips, { arrivals: 'periods', phases }, assignment);
}

/** Tables by first stop and then by length, and a path of requests as [time, first leg, last leg], legs from 1. */
export interface G315Data {
  readonly fares: readonly (readonly number[])[];
  readonly meanDemand: readonly (readonly number[])[];
  readonly path: readonly (readonly [time: number, first: number, last: number])[];
}

/** Train G315 with its real fares and invented demand. */
export function g315({ fares, meanDemand, path }: G315Data, seats: number): { problem: Problem; path: Path } {
  const trips = fares.flatMap((row, from) => row.map((fare, further): Trip => [from, from + further + 1, fare]));
  const problem = oneCoach(seats, trips, { arrivals: 'poisson', phases: [{ end: 1, rates: meanDemand.flat() }] });
  const arrivals = path.map(([time, first, last]) => {
    const product = trips.findIndex(([from, to]) => from === first - 1 && to === last);
    return { time, product, sale: problem.products[product] };
  });
  return { problem, path: { arrivals, seed: 1 } };
}

/** The stock of a one-coach train from a string for each seat, in which 1 is a free leg. */
export function partlySold(problem: Problem, free: readonly string[]): SimulatedStock {
  const stock = new SimulatedStock(problem);
  const taken = free.flatMap((legs, seat) =>
    legs.split('').flatMap((mark, leg) => (mark === '1' ? [] : { seat, leg })),
  );
  for (const [index, { seat, leg }] of taken.entries()) {
    const needs = [{ inventory: 0, pool: 0, from: leg, to: leg + 1, size: 1, picked: [seat] }];
    const sale = { fare: 0, needs, uses: usesOf(problem.inventories ?? [], needs) };
    stock.sell(-1 - index, { time: 0, product: undefined, sale });
  }
  return stock;
}
