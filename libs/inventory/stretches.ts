import type { CapacityMatrix } from './capacity-matrix.js';
import type { Span } from './layout.js';

/** Seats side by side that a party could take, any or all of them, without sitting too near another. */
export interface Stretch {
  readonly first: number;
  readonly length: number;
}

/** In the order of the layout. Nothing is stored, so a cancellation joins the stretches on either side by itself. */
export function freeStretches(matrix: CapacityMatrix, pool: number, span: Span): Stretch[] {
  const { benchLinks } = matrix.layout;
  const stretches: { first: number; length: number }[] = [];
  for (const place of matrix.freePlacesInPool(pool, span).list()) {
    if (matrix.tooNear(place, span) !== undefined) continue;
    const last = stretches.at(-1);
    if (last && last.first + last.length === place && benchLinks.has(place - 1)) last.length++;
    else stretches.push({ first: place, length: 1 });
  }
  return stretches;
}
