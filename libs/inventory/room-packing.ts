import { groupBy, range, sum } from '#libs/common/arrays';
import type { Allocation, CapacityMatrix } from './capacity-matrix.js';
import { EjectionChain, type Loading } from './ejection-chain.js';
import type { Span } from './layout.js';
import type { Move, Placed, Placement } from './need.js';
import { type Party, partyKey, Space } from './space.js';

/** About ten milliseconds. */
const MOST_WORK = 500_000;

/** A room that is free from one named stay or block to the next. */
interface Vacancy extends Span {
  readonly place: number;
}

/**
 * The stays of a section that have no rooms yet, and the vacancies that the named ones leave. Whether each can have
 * one room throughout is NP-hard (Biró, Hujter and Tuza 1992, precolouring extension on interval graphs). Vacancies
 * that end together need only a head count, though, so each such set is a bin, and each room of a stay a party of one.
 */
export class RoomPacking {
  /** By arrival, and the longest first. */
  readonly kinds: readonly Party[];
  /** How many rooms each kind needs. */
  readonly counts: readonly number[];
  /** With nobody in it. The bin that ends soonest is first. */
  readonly space: Space;
  private readonly members: readonly (readonly Move[])[];
  private readonly bins: readonly (readonly Vacancy[])[];

  private constructor(stays: readonly Move[], named: readonly Allocation[], places: readonly number[]) {
    const sorted = stays.toSorted(([idA, a], [idB, b]) => a.from - b.from || b.to - a.to || (idA < idB ? -1 : 1));
    this.members = [...groupBy(sorted, ([, { from, to }]) => partyKey({ from, to, size: 1 })).values()];
    this.kinds = this.members.map(([[, { from, to }]]) => ({ from, to, size: 1 }));
    this.counts = this.members.map((members) => sum(members.map(([, { size }]) => size)));
    const from = this.kinds[0]?.from ?? 0;
    const span = { from, to: this.kinds.reduce((last, { to }) => Math.max(last, to), from) };
    const vacancies = vacanciesAmong(places, named, span).sort((a, b) => a.to - b.to);
    this.bins = [...groupBy(vacancies, ({ to }) => to).values()];
    this.space = new Space(
      span,
      this.bins.map((bin) => headCount(bin, span)),
    );
  }

  /** Every stay of the section, in its first `rooms` places. */
  static of(matrix: CapacityMatrix, section: number, rooms: number): RoomPacking {
    const { stays, named } = holdersOf(matrix, section);
    const first = matrix.layout.firstPlaceOf(section);
    return new RoomPacking(stays, named, range(first, first + rooms));
  }

  /** All that must be packed to know whether `newcomer` can join. Undefined where the head count has settled it. */
  static admitting(matrix: CapacityMatrix, newcomer: Allocation): RoomPacking | undefined {
    const { section, places } = newcomer;
    const { stays, named } = holdersOf(matrix, section);
    if (places) named.push(newcomer);
    else stays.push(['', newcomer]);
    // From the last named arrival on, no vacancy ends, so all are alike.
    const last = named.reduce((latest, { from }) => Math.max(latest, from), -Infinity);
    if (!places && newcomer.from >= last) return undefined;
    const before = stays.filter(([, { from }]) => from < last);
    if (before.length === 0) return undefined;
    return new RoomPacking(before, named, range(matrix.layout.firstPlaceOf(section), matrix.layout.endOf(section)));
  }

  /** Each stay in turn takes the vacancy that ends soonest, and those that find none displace others. Not exact. */
  pack(work = MOST_WORK): { loading: Loading; homeless: number } {
    const space = this.space.copy();
    const left: number[] = [];
    const loading = this.kinds.map((party, kind) => {
      const counts = new Array<number>(this.bins.length).fill(0);
      let rooms = this.counts[kind];
      for (let bin = 0; rooms > 0 && bin < this.bins.length; bin++) {
        if (this.bins[bin][0].to < party.to) continue;
        counts[bin] = Math.min(rooms, space.spare(bin, party) + 1);
        space.fill(bin, party, counts[bin]);
        rooms -= counts[bin];
      }
      while (rooms-- > 0) left.push(kind);
      return counts;
    });
    if (left.length === 0) return { loading, homeless: 0 };

    return { loading, homeless: new EjectionChain(space, this.kinds, loading).settleWithin(left, work).length };
  }

  /** A working choice of rooms for each stay. One that the packing left out has fewer than it needs. */
  rooms(): Map<string, number[]> {
    const { loading } = this.pack();
    const vacancies = this.bins.map((bin) => bin.map(({ place, from }) => ({ place, from })));
    const rooms = new Map<string, number[]>();
    this.kinds.forEach(({ from, to }, kind) => {
      const places = loading[kind].flatMap((count, bin) => {
        const taken = count > 0 ? vacancies[bin].filter((vacancy) => vacancy.from <= from).slice(0, count) : [];
        for (const vacancy of taken) vacancy.from = to;
        return taken.map(({ place }) => place);
      });
      for (const [id, { size }] of this.members[kind]) rooms.set(id, places.splice(0, size));
    });
    return rooms;
  }
}

/** In an unbroken section, room by head count is not yet room. Quick but not exact. */
export function keepUnbroken(matrix: CapacityMatrix, placed: Placed): Placement {
  if (!matrix.layout.sections[placed.allocation.section].unbroken) return placed;
  const packing = RoomPacking.admitting(matrix, placed.allocation);
  if (!packing) return placed;
  if (packing.kinds.some((party, kind) => packing.space.holds(party) < packing.counts[kind]))
    return { outcome: 'full' };
  return packing.pack().homeless === 0 ? placed : { outcome: 'unsettled' };
}

function holdersOf(matrix: CapacityMatrix, section: number): { stays: Move[]; named: Allocation[] } {
  const stays: Move[] = [];
  const named: Allocation[] = [];
  matrix.allocations.forEach((allocation, id) => {
    if (allocation.section !== section) return;
    if (allocation.places) named.push(allocation);
    else stays.push([id, allocation]);
  });
  return { stays, named };
}

function vacanciesAmong(places: readonly number[], named: readonly Allocation[], span: Span): Vacancy[] {
  const claims = named.flatMap(({ from, to, places: held = [] }) => held.map((place) => ({ place, from, to })));
  const byPlace = groupBy(
    claims.sort((a, b) => a.from - b.from),
    ({ place }) => place,
  );
  return places.flatMap((place) => {
    const taken = byPlace.get(place) ?? [];
    return range(0, taken.length + 1)
      .map((next) => ({
        place,
        from: Math.max(span.from, taken[next - 1]?.to ?? span.from),
        to: Math.min(span.to, taken[next]?.from ?? span.to),
      }))
      .filter(({ from, to }) => from < to);
  });
}

/** The vacancies end together. */
function headCount(vacancies: readonly Vacancy[], span: Span): number[] {
  const cells = new Array<number>(span.to - span.from).fill(0);
  for (const { from } of vacancies) cells[from - span.from]++;
  for (let night = 1; night < vacancies[0].to - span.from; night++) cells[night] += cells[night - 1];
  return cells;
}
