import { groupBy } from '#libs/common/arrays';
import type { Allocation, CapacityMatrix } from './capacity-matrix.js';
import { choosePlaces, endsSoon } from './choose-places.js';
import { allFreeRuns, freeRuns } from './free-runs.js';
import type { Move } from './need.js';
import { pivotOrder, structureOf } from './shared-endpoints.js';

export interface Naming {
  /** To be made at once, with `matrix.move`. */
  readonly moves: Move[];
  /** Parties that keep their section but got no places, because places named earlier cut up the free ones. */
  readonly unseated: string[];
}

type Seater = (id: string, party: Allocation) => number[] | undefined;

/**
 * Gives each member of every party that has only a section one place for the whole span. Changes nothing.
 *
 * Parties are seated in the order in which they board, so a place that is free when one boards stays free: if no
 * places were named before, everyone is seated (the greedy colouring of an interval graph). With some named, the
 * problem is NP-hard, and a section where anyone is left over is tried again without keeping parties together.
 */
export function nameSeats(matrix: CapacityMatrix, preferences?: ReadonlyMap<string, readonly string[]>): Naming {
  const waiting = [...matrix.allocations].filter(([, { places }]) => !places).sort(byBoarding);
  const needOf = ({ from, to, size, section }: Allocation) => ({ from, to, size, pool: matrix.layout.poolOf(section) });
  // Places named further on are the only obstacle, so the run that ends soonest is the one to use up.
  const together: Seater = (id, party) =>
    choosePlaces(matrix, { ...needOf(party), preferences: preferences?.get(id) }, [party.section], endsSoon);
  const apart: Seater = (_, party) => {
    const free = matrix.freePlacesInSection(party.section, party);
    const runs = [...freeRuns(matrix, free, party)].sort((a, b) => a.to - b.to);
    const places = runs.flatMap((run) => run.places.list(party.size)).slice(0, party.size);
    return places.length === party.size ? places.sort((a, b) => a - b) : undefined;
  };

  const sections = [...groupBy(waiting, ([, { section }]) => section).values()].map((parties) => {
    const first = seatInTurn(matrix, parties, together);
    if (first.unseated.length === 0) return first;
    const second = seatInTurn(matrix, inSafestOrder(matrix, parties), apart);
    return second.unseated.length < first.unseated.length ? second : first;
  });
  return { moves: sections.flatMap(({ moves }) => moves), unseated: sections.flatMap(({ unseated }) => unseated) };
}

/** Where the places named earlier leave runs that share endpoints, there is an order that cannot go wrong. */
function inSafestOrder(matrix: CapacityMatrix, parties: readonly Move[]): readonly Move[] {
  const [[, { section, from }]] = parties;
  const to = parties.reduce((last, [, party]) => Math.max(last, party.to), from);
  const runs = [...allFreeRuns(matrix, matrix.freePlacesInSection(section, { from, to: from }), { from, to })];
  if (structureOf(runs) === 'general') return parties;
  const order = pivotOrder(runs);
  return parties.toSorted(([, a], [, b]) => order(a, b));
}

function seatInTurn(matrix: CapacityMatrix, parties: readonly Move[], seat: Seater): Naming {
  const naming: Naming = { moves: [], unseated: [] };
  matrix.trial(() => {
    for (const [id, party] of parties) {
      const { from, to, size, section } = party;
      matrix.release(id);
      const places = seat(id, party);
      const allocation = places ? { from, to, size, section, places } : party;
      matrix.take(id, allocation);
      if (places) naming.moves.push([id, allocation]);
      else naming.unseated.push(id);
    }
  });
  return naming;
}

/** At one stop the large parties choose first. The id settles ties, so the order of the allocations plays no part. */
function byBoarding([idA, a]: Move, [idB, b]: Move): number {
  return a.from - b.from || b.size - a.size || b.to - a.to || (idA < idB ? -1 : 1);
}
