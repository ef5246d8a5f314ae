import type { CapacityMatrix } from './capacity-matrix.js';
import type { Span } from './layout.js';
import type { Need } from './need.js';
import type { PlaceSet } from './place-set.js';

/** Places for a party, all in one section and each free for the whole span, or undefined if there are none. */
export function choosePlaces(matrix: CapacityMatrix, need: Need, sections: readonly number[]): number[] | undefined {
  const open = sections.filter((section) => matrix.freeInSection(section, need) >= need.size);
  if (need.size === 1 && open.length === matrix.layout.sectionsOf(need.pool).length) {
    const places = snuggest(matrix, matrix.freePlacesInPool(need.pool, need), need).list(1);
    return places.length ? places : undefined;
  }
  for (const section of open) {
    const free = matrix.freePlacesInSection(section, need);
    if (free.size < need.size) continue;
    const snug = snuggest(matrix, free.copy(), need);
    return (snug.size >= need.size ? snug : free).list(need.size);
  }
  return undefined;
}

/**
 * Narrows `free` to the places whose free run starts latest and then ends soonest, which leaves long runs whole for
 * long trips (Zhu, Liu, Wang and Wang, SSRN 3477339, section 5.1).
 */
function snuggest(matrix: CapacityMatrix, free: PlaceSet, { from, to }: Span): PlaceSet {
  const narrow = (segment: number) => {
    const taken = matrix.takenOn(segment);
    return taken?.intersects(free) && free.keep(taken);
  };
  for (let before = from - 1; before >= matrix.extent.from && !narrow(before);) before--;
  for (let after = to; after < matrix.extent.to && !narrow(after);) after++;
  return free;
}
