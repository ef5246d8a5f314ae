import type { CapacityMatrix } from './capacity-matrix.js';
import type { Span } from './layout.js';
import type { PlaceSet } from './place-set.js';

/** A property's nights never end, so a run is followed only this far to either side of a span. */
const REACH = 128;

/** Places that share a free run: a stretch of free segments that cannot be extended. */
export interface FreeRun extends Span {
  readonly places: PlaceSet;
}

/**
 * Splits places that are free over `span` by the free run that holds it. The run that starts latest comes first, and
 * of those the one that ends soonest: taking the first leaves long runs whole for long trips (Zhu, Liu, Wang and
 * Wang, SSRN 3477339, section 5.1).
 */
export function* freeRuns(matrix: CapacityMatrix, free: PlaceSet, span: Span): Generator<FreeRun> {
  const earliest = Math.max(matrix.extent.from, span.from - REACH);
  const latest = Math.min(matrix.extent.to, span.to + REACH);
  for (const [before, starting] of byFirstTaken(matrix, free.copy(), span.from - 1, earliest - 1, -1)) {
    for (const [to, places] of byFirstTaken(matrix, starting, span.to, latest, 1)) {
      yield { from: before + 1, to, places };
    }
  }
}

/** Walks from segment `first` towards `end`, and hands over places where they are first taken. Uses up `places`. */
function* byFirstTaken(matrix: CapacityMatrix, places: PlaceSet, first: number, end: number, step: 1 | -1) {
  for (let segment = first; (end - segment) * step > 0; segment += step) {
    const taken = matrix.takenOn(segment);
    if (!taken?.intersects(places)) continue;
    yield [segment, places.copy().keep(taken)] as const;
    places.drop(taken);
  }
  if (places.size > 0) yield [end, places] as const;
}

/** Every free run of these places within `extent`, by first segment and then by last. */
export function* allFreeRuns(matrix: CapacityMatrix, among: PlaceSet, extent: Span): Generator<FreeRun> {
  for (let from = extent.from; from < extent.to; from++) {
    const before = from === extent.from ? among : matrix.takenOn(from - 1);
    if (!before) continue;
    const starting = among.copy().keep(before);
    const taken = matrix.takenOn(from);
    if (taken) starting.drop(taken);
    for (const [to, places] of byFirstTaken(matrix, starting, from + 1, extent.to, 1)) yield { from, to, places };
  }
}
