import { sumBy } from '#libs/common/arrays';
import { Bins } from './bins.js';
import type { Allocation, CapacityMatrix } from './capacity-matrix.js';
import { choosePlaces } from './choose-places.js';
import { chooseStretch } from './choose-stretch.js';
import { type AssignmentMode, overlap } from './layout.js';
import type { Need, Placement, PlacementHint } from './need.js';
import { repair } from './repair.js';
import { keepUnbroken } from './room-packing.js';

/** Finds room for a party under an assignment mode. It never says `full` while the mode has room. Changes nothing. */
export function place(matrix: CapacityMatrix, mode: AssignmentMode, need: Need, hint?: PlacementHint): Placement {
  if (need.picked) return takePicked(matrix, need, need.picked);
  if (matrix.freeInPool(need.pool, need) < need.size) return { outcome: 'full' };
  const allocation =
    mode === 'SEAT_AT_BOOKING' ? findPlaces(matrix, need, hint) : findSection(matrix, need, hint, mode === 'DEFERRED');
  if (allocation) return keepUnbroken(matrix, { outcome: 'placed', allocation, moves: [] });
  return mode === 'DEFERRED' ? repair(matrix, need) : { outcome: 'full' };
}

/** How many people travelling alone could still be sold the span. */
export function placesLeft(matrix: CapacityMatrix, mode: AssignmentMode, need: Omit<Need, 'size'>): number {
  if (mode === 'DEFERRED') return matrix.freeInPool(need.pool, need);
  if (matrix.layout.spacingOf(need.pool) !== undefined) {
    const bins = new Bins(matrix, need.pool, need);
    return bins.space.holds(bins.partyOf({ ...need, size: 1 }));
  }
  if (mode === 'SEAT_AT_BOOKING') return matrix.freePlacesInPool(need.pool, need).size;
  return sumBy(matrix.layout.sectionsOf(need.pool), (section) => matrix.freeInSection(section, need));
}

function takePicked(matrix: CapacityMatrix, { from, to, size }: Need, places: readonly number[]): Placement {
  const allocation = { from, to, size, section: matrix.layout.sectionOf(places[0]), places };
  if (matrix.admits(allocation)) return keepUnbroken(matrix, { outcome: 'placed', allocation, moves: [] });
  const holderOf = (seat: number | undefined) => {
    if (seat === undefined) return undefined;
    return [...matrix.allocations].find(([, held]) => held.places?.includes(seat) && overlap(held, allocation))?.[0];
  };
  for (const place of places.filter((picked) => !matrix.isFree(picked, allocation))) {
    const holder = holderOf(place);
    if (holder !== undefined) return { outcome: 'full', obstacle: { place, holder } };
  }
  for (const place of places) {
    const holder = holderOf(matrix.tooNear(place, allocation));
    if (holder !== undefined) return { outcome: 'full', obstacle: { place, holder, spacing: true } };
  }
  return { outcome: 'full' };
}

function findPlaces(matrix: CapacityMatrix, need: Need, hint: PlacementHint = {}): Allocation | undefined {
  const { layout } = matrix;
  const { from, to, size, pool } = need;
  const at = (places?: readonly number[]) => {
    if (!places) return undefined;
    const allocation = { from, to, size, section: layout.sectionOf(places[0]), places };
    return layout.poolOf(allocation.section) === pool && matrix.admits(allocation) ? allocation : undefined;
  };
  if (layout.spacingOf(pool) !== undefined) return at(chooseStretch(matrix, need, hint.places));
  // What the passenger asks for comes before what a policy would like.
  if (need.preferences?.length) return at(choosePlaces(matrix, need, layout.sectionsOf(pool)));
  return (
    at(hint.places) ??
    (hint.section === undefined ? undefined : at(choosePlaces(matrix, need, [hint.section]))) ??
    at(choosePlaces(matrix, need, layout.sectionsOf(pool)))
  );
}

function findSection(matrix: CapacityMatrix, need: Need, hint: PlacementHint = {}, movable: boolean) {
  const { from, to, size, pool } = need;
  const fits = (section: number) =>
    matrix.layout.poolOf(section) === pool && matrix.freeInSection(section, need) >= size;
  const section =
    hint.section !== undefined && fits(hint.section) ? hint.section : matrix.layout.sectionsOf(pool).find(fits);
  return section === undefined ? undefined : { from, to, size, section, ...(movable && { movable }) };
}
