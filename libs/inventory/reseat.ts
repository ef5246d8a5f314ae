import { keepLeast, minBy, range, sumBy } from '#libs/common/arrays';
import { type Allocation, CapacityMatrix } from './capacity-matrix.js';
import { choosePlaces, WHEELCHAIR } from './choose-places.js';
import { type AssignmentMode, overlap } from './layout.js';
import type { Need } from './need.js';
import { place } from './place.js';

/** A party that was sold places, on a train that has changed under it. */
export interface Occupant {
  readonly id: string;
  readonly need: Need;
  /** What it must be told: its places, its section, or nothing yet. */
  readonly mode: AssignmentMode;
  /** Its old section, and those of its old places, that the train still has. */
  readonly section?: number;
  readonly places?: readonly number[];
}

/**
 * Finds room for everyone on `vacant`, a matrix that holds only what is out of use. Occupants come in the order in
 * which they booked; those missing from the result do not fit. Changes nothing.
 *
 * Whoever can stay does. The others take free places, together and as near their old ones as can be. Only a party
 * that would otherwise be left behind makes anyone else move. If some are left behind all the same, the earlier
 * bookings travel, unless seating the large parties first carries more people.
 */
export function reseat(vacant: CapacityMatrix, occupants: readonly Occupant[]): Map<string, Allocation> {
  const packed = new Reseating(vacant, occupants).seat(
    (a, b) => b.need.size - a.need.size || a.need.from - b.need.from,
  );
  if (packed.size === occupants.length) return packed;
  const inTurn = new Reseating(vacant, occupants).seat(() => 0);
  const people = (seated: Map<string, Allocation>) => sumBy(seated.values(), ({ size }) => size);
  return people(packed) > people(inTurn) ? packed : inTurn;
}

class Reseating {
  private readonly matrix: CapacityMatrix;
  private readonly occupants: ReadonlyMap<string, Occupant>;

  constructor(vacant: CapacityMatrix, occupants: readonly Occupant[]) {
    this.matrix = CapacityMatrix.from(vacant.toData());
    this.occupants = new Map(occupants.map((occupant) => [occupant.id, occupant]));
  }

  seat(order: (a: Occupant, b: Occupant) => number): Map<string, Allocation> {
    const displaced = [...this.occupants.values()].filter((occupant) => !this.stay(occupant));
    const hopeless = new Set<string>();
    for (const occupant of displaced.sort(order)) {
      const { pool, from, to, size } = occupant.need;
      const kind = `${pool} ${from} ${to} ${size}`;
      if (!hopeless.has(kind) && !this.moveToFree(occupant) && !this.makeRoom(occupant)) hopeless.add(kind);
    }
    this.nameTheRest();
    return new Map([...this.matrix.allocations].filter(([id]) => this.occupants.has(id)));
  }

  private stay({ id, need: { from, to, size, preferences }, mode, section, places = [] }: Occupant): boolean {
    if (section === undefined) return false;
    const told = mode === 'SEAT_AT_BOOKING' ? { places } : mode === 'DEFERRED' && { movable: true };
    const allocation = { from, to, size, section, ...told };
    const accessible =
      preferences?.includes(WHEELCHAIR) && mode === 'SEAT_AT_BOOKING' && this.matrix.layout.placesWith(WHEELCHAIR);
    if (!this.matrix.admits(allocation) || (accessible && !places.some((seat) => accessible.has(seat)))) return false;
    this.matrix.take(id, allocation);
    return true;
  }

  private moveToFree(occupant: Occupant): boolean {
    const { matrix } = this;
    const { id, need, mode, section } = occupant;
    const placement = place(matrix, mode, need, mode === 'SEAT_AT_BOOKING' ? undefined : { section });
    if (placement.outcome !== 'placed') return false;
    matrix.move(placement.moves);
    matrix.take(id, this.nearOldPlaces(occupant, placement.allocation) ?? placement.allocation);
    return true;
  }

  /** Places in the old section that are no further apart than `best`, and of which the most are the party's own. */
  private nearOldPlaces({ need, section, places: old = [] }: Occupant, best: Allocation): Allocation | undefined {
    const { matrix } = this;
    const { layout } = matrix;
    if (!best.places || section === undefined || matrix.freeInSection(section, need) < need.size) return undefined;
    const spread = (places: readonly number[]) => layout.distance(places[0], places[places.length - 1]);
    const chosen = choosePlaces(matrix, need, [section]);
    const accessible = (places: readonly number[]) =>
      places.filter((seat) => layout.placesWith(WHEELCHAIR)?.has(seat)).length;
    const free = matrix.freePlacesInSection(section, need).list();
    const stretches = range(0, free.length - need.size + 1).map((start) => free.slice(start, start + need.size));
    const bar = best.places;
    const asGood = [...(chosen ? [chosen] : []), ...stretches].filter(
      (places) => spread(places) <= spread(bar) && accessible(places) === accessible(bar),
    );
    const places = minBy(asGood, (some) => some.filter((seat) => !old.includes(seat)).length);
    return places && { ...best, section, places };
  }

  /** By head count alone, if need be by sending others to another section. Places are named afterwards. */
  private makeRoom({ id, need, mode }: Occupant): boolean {
    const { matrix } = this;
    if (matrix.freeInPool(need.pool, need) < need.size) return false;
    const loose = new CapacityMatrix(matrix.layout, matrix.extent);
    for (const [other, { from, to, size, section, blocked }] of matrix.allocations) {
      loose.take(other, { from, to, size, section, movable: !blocked });
    }
    const placement = place(loose, 'DEFERRED', need);
    if (placement.outcome !== 'placed') return false;
    const settled = ({ from, to, size, section }: Allocation, told?: AssignmentMode): Allocation => ({
      from,
      to,
      size,
      section,
      ...(told === 'DEFERRED' && { movable: true }),
    });
    matrix.move(placement.moves.map(([other, moved]) => [other, settled(moved, this.occupants.get(other)?.mode)]));
    matrix.take(id, settled(placement.allocation, mode));
    return true;
  }

  /**
   * Goes from stop to stop. The head count guarantees enough places that are free as a party boards; whoever holds
   * one of them further on gives it up, and gets another in turn when the sweep reaches their stop.
   */
  private nameTheRest(): void {
    const { matrix } = this;
    const waiting = [...this.occupants.values()].filter(
      ({ id, mode }) => mode === 'SEAT_AT_BOOKING' && matrix.allocations.has(id),
    );
    for (const { id, need } of waiting.sort((a, b) => a.need.from - b.need.from || b.need.size - a.need.size)) {
      const party = matrix.allocations.get(id) as Allocation;
      if (party.places) continue;
      matrix.release(id);
      let places;
      do places = choosePlaces(matrix, need, [party.section]);
      while (!places && this.clearOnePlace(party));
      if (places) matrix.take(id, { ...party, places });
    }
  }

  /** Frees, for the whole of the party's trip, the place that the fewest other people must give up. False if all are blocked on the way. */
  private clearOnePlace(party: Allocation): boolean {
    const { matrix } = this;
    const inTheWay = [...matrix.allocations].filter(
      ([, other]) => other.section === party.section && overlap(other, party),
    );
    const holders = matrix
      .freePlacesInSection(party.section, { from: party.from, to: party.from + 1 })
      .list()
      .map((seat) => inTheWay.filter(([, other]) => other.places?.includes(seat)))
      .filter((some) => some.length > 0 && some.every(([, { blocked }]) => !blocked));
    const fewest = keepLeast(holders, (some) => sumBy(some, ([, { size }]) => size));
    // The later they board, the fewer people they can displace in their turn.
    const [chosen] = keepLeast(fewest, (some) => -Math.min(...some.map(([, { from }]) => from)));
    if (chosen) matrix.move(chosen.map(([id, { from, to, size, section }]) => [id, { from, to, size, section }]));
    return chosen !== undefined;
  }
}
