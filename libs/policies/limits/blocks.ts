import { groupBy, sum, sumBy } from '#libs/common/arrays';
import { Programme } from '#libs/solver/programme';
import type { Nest } from '../controls/nested-limits.js';
import { nonIncreasing } from './non-increasing.js';
import type { Outlook } from './outlook.js';
import type { BlockValues } from './seat-values.js';
import type { UpsellClass } from './upsell.js';

/** A trip that gets a block of seats to itself. */
export interface Itinerary {
  /** The products of each class. */
  readonly members: readonly number[][];
  readonly classes: readonly UpsellClass[];
  readonly legs: readonly number[];
  /** The largest block that fits and could be of use. */
  readonly most: number;
}

const NEGLIGIBLE = 1e-6;

export function itineraryOf({ problem, room }: Outlook, members: number[][], classes: UpsellClass[]): Itinerary {
  const legs = problem.products[members[0][0]].uses.map(({ resource }) => resource);
  const demand = sumBy(classes, ({ mean }) => mean);
  const useful = demand > 0 ? Math.ceil(demand + 4 * Math.sqrt(demand) + 2) : 0;
  return { members, classes, legs, most: Math.max(0, Math.floor(Math.min(useful, ...legs.map((leg) => room[leg])))) };
}

/**
 * Shares out the room in blocks, and nests each itinerary's classes in its own. Seats that no block wants are open to
 * every itinerary, so that none is stranded, but not to a class that was shut to make its customers buy up.
 */
export function blockNests(
  room: ArrayLike<number>,
  itineraries: readonly Itinerary[],
  values: readonly BlockValues[],
): Nest[] {
  const blocks = blockSizes(room, itineraries, values);
  const left = Array.from(room);
  itineraries.forEach(({ legs }, at) => legs.forEach((leg) => (left[leg] -= blocks[at])));
  return itineraries.map(({ members, classes, legs }, at) => {
    let spare = Math.max(0, Math.floor(Math.min(...legs.map((leg) => left[leg]))));
    const limits = values[at].limitsAt(blocks[at]).map((limit, rank) => {
      if (limit === 0 && sum(classes[rank].upsell) > 0) spare = 0;
      return limit + spare;
    });
    return { classes: members, limits };
  });
}

/**
 * Pun et al., Algorithm 1, steps 1 and 5. The programme has a whole-number optimum when trips are stretches of one
 * line. Elsewhere it is rounded down.
 */
function blockSizes(
  room: ArrayLike<number>,
  itineraries: readonly Itinerary[],
  values: readonly BlockValues[],
): number[] {
  using programme = new Programme('maximise');
  for (const seats of Array.from(room)) programme.addRow({ upper: Math.max(0, seats) });
  const columns = itineraries.map(({ legs }, at) => {
    const slopes = nonIncreasing(values[at].slopes).filter((slope) => slope > NEGLIGIBLE);
    const entries = legs.map((leg) => [leg, 1] as const);
    return Array.from(groupBy(slopes, (slope) => slope.toPrecision(6)).values(), (alike) =>
      programme.addColumn({ cost: alike[0], upper: alike.length, entries }),
    );
  });
  const solution = programme.solve().values;
  return columns.map((own) => Math.floor(sumBy(own, (column) => solution[column]) + NEGLIGIBLE));
}
