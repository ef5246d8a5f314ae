import { keepLeast, minBy, range } from '#libs/common/arrays';
import type { CapacityMatrix } from './capacity-matrix.js';
import { freeRuns } from './free-runs.js';
import type { Layout, Span } from './layout.js';
import type { Need } from './need.js';
import { PlaceSet } from './place-set.js';

/** The attribute of places that are given out last, unless they are asked for. */
export const WHEELCHAIR = 'wheelchair';

/** Stranding a seat is the least of the concerns, and the first few rows show every kind of bench. */
const MOST_COMPARED = 24;

/** What it costs to put one member of the party into a free run. */
export type RunCost = (run: Span) => number;

/**
 * Places for a party, all in one of `sections` and each free for the whole span, or undefined if there are none.
 * In order of weight: wheelchair places go to those who ask; the party sits together; preferences are met; `costOf`
 * is least; long free runs stay whole; no single seat is stranded beside the party; the number is lowest.
 */
export function choosePlaces(
  matrix: CapacityMatrix,
  need: Need,
  sections: readonly number[],
  costOf?: RunCost,
): number[] | undefined {
  const free = freePlaces(matrix, need, sections);
  const choose = need.size === 1 ? chooseOne : chooseTogether;
  const accessible = matrix.layout.placesWith(WHEELCHAIR);
  const ordinary = accessible && !need.preferences?.includes(WHEELCHAIR) && free.copy().drop(accessible);
  return (ordinary && choose(matrix, need, ordinary, costOf)) || choose(matrix, need, free, costOf);
}

/** Parties with no places named yet count against a section too, so a section may be full with places to spare. */
function freePlaces(matrix: CapacityMatrix, need: Need, sections: readonly number[]): PlaceSet {
  const { layout } = matrix;
  const free = matrix.freePlacesInPool(need.pool, need);
  const all = layout.sectionsOf(need.pool);
  for (const section of all) {
    const open = (sections === all || sections.includes(section)) && matrix.freeInSection(section, need) >= need.size;
    if (!open) free.deleteRange(layout.firstPlaceOf(section), layout.endOf(section));
  }
  return free;
}

/** A wheelchair place is a need rather than a wish, so it comes before the others. */
function wishes(layout: Layout, { preferences = [] }: Need): PlaceSet[] {
  return preferences
    .toSorted((a, b) => Number(b === WHEELCHAIR) - Number(a === WHEELCHAIR))
    .flatMap((attribute) => layout.placesWith(attribute) ?? []);
}

function chooseOne(matrix: CapacityMatrix, need: Need, free: PlaceSet, costOf?: RunCost): number[] | undefined {
  for (const wished of wishes(matrix.layout, need)) if (wished.intersects(free)) free.keep(wished);
  const runs = freeRuns(matrix, free, need);
  const [best] = costOf ? keepLeast([...runs], costOf) : runs;
  return best?.places.list(1);
}

function chooseTogether(matrix: CapacityMatrix, need: Need, free: PlaceSet, costOf?: RunCost): number[] | undefined {
  const { layout } = matrix;
  const plain = !need.preferences?.length && !layout.placesWith(WHEELCHAIR)?.intersects(free);
  const links = plain && [layout.benchLinks, layout.rowLinks].find((linked) => free.chains(need.size, linked).size > 0);
  return links ? chooseSideBySide(matrix, need, free, links, costOf) : chooseNearest(matrix, need, free, costOf);
}

/** The usual case, in a few word operations: admits free runs, best first, until their places hold the party. */
function chooseSideBySide(matrix: CapacityMatrix, need: Need, free: PlaceSet, links: PlaceSet, costOf?: RunCost) {
  const { benchLinks, placeCount } = matrix.layout;
  const pair = (place: number) => place >= 0 && benchLinks.has(place) && free.has(place) && free.has(place + 1);
  const stranded = (first: number, last = first + need.size - 1) =>
    Number(pair(first - 1) && !pair(first - 2)) + Number(pair(last) && !pair(last + 1));

  const runs = freeRuns(matrix, free, need);
  const admitted = PlaceSet.empty(placeCount);
  for (const run of costOf ? [...runs].sort((a, b) => costOf(a) - costOf(b)) : runs) {
    const starts = admitted.join(run.places).chains(need.size, links).list(MOST_COMPARED);
    const first = minBy(starts, stranded);
    if (first !== undefined) return range(first, first + need.size);
  }
  return undefined;
}

/** The candidates are the stretches of `size` consecutive entries in the list of free places, known by their start. */
function chooseNearest(matrix: CapacityMatrix, need: Need, free: PlaceSet, costOf?: RunCost): number[] | undefined {
  const { layout } = matrix;
  const { size } = need;
  const places = free.list();
  let starts = startsWithinSections(layout, places, size);
  const prefer = (cost: (start: number) => number) => {
    if (starts.length > 1) starts = keepLeast(starts, cost);
  };
  const preferByMember = (cost: (place: number) => number) =>
    prefer((start) => {
      let total = 0;
      for (let member = 0; member < size; member++) total += cost(places[start + member]);
      return total;
    });

  const accessible = layout.placesWith(WHEELCHAIR);
  if (accessible?.intersects(free)) {
    const hasOne = (start: number) => places.slice(start, start + size).some((place) => accessible.has(place));
    if (need.preferences?.includes(WHEELCHAIR)) prefer((start) => (hasOne(start) ? 0 : 1));
    preferByMember((place) => Number(accessible.has(place)));
  }
  prefer((start) => layout.distance(places[start], places[start + size - 1]));
  for (const wished of wishes(layout, need)) preferByMember((place) => Number(!wished.has(place)));
  if (starts.length > 1) {
    const runs = [...freeRuns(matrix, free, need)];
    const runOf = new Uint16Array(layout.placeCount);
    for (let run = 1; run < runs.length; run++) for (const place of runs[run].places.list()) runOf[place] = run;
    for (const cost of runs.length > 1 ? [...(costOf ? [costOf] : []), startsLate, endsSoon] : []) {
      const costs = runs.map(cost);
      preferByMember((place) => costs[runOf[place]]);
    }
  }
  return starts.length > 0 ? places.slice(starts[0], starts[0] + size) : undefined;
}

const startsLate: RunCost = (run) => -run.from;
export const endsSoon: RunCost = (run) => run.to;

function startsWithinSections(layout: Layout, places: readonly number[], size: number): number[] {
  const starts: number[] = [];
  for (let start = 0, section = 0; start + size <= places.length; start++) {
    while (places[start] >= layout.endOf(section)) section++;
    if (places[start + size - 1] < layout.endOf(section)) starts.push(start);
  }
  return starts;
}
