import { groupBy } from '#libs/common/arrays';
import type { InventoryNeed } from '../problem.js';
import type { Request, Stock, Verdict } from './request.js';
import { type Line, lineOf, spanNumber } from './run-prices.js';

/** Places set aside for each trip, and a limit on the sales of each product. */
export interface Earmarks {
  readonly kind: 'earmarks';
  readonly lines: readonly Line[];
  /** By the number of a trip's span. An earmark is unused for as long as its place is free over that span. */
  readonly places: readonly (readonly number[])[];
  /** On sales less cancellations, counted from the start of sales. */
  readonly limits: Int32Array;
}

export function decideByEarmarks(controls: Earmarks, { product, needs = [] }: Request, stock: Stock): Verdict {
  if (product !== undefined && stock.sold(product) >= controls.limits[product]) {
    return { accept: false, note: 'The booking limit of this fare is reached.' };
  }
  const unused = (need: InventoryNeed) => {
    const matrix = stock.matrices[need.inventory];
    const earmarked = controls.places[spanNumber(lineOf(controls.lines, need), need.from, need.to)];
    if (!earmarked) return {};
    const free = earmarked.filter((place) => matrix.isFree(place, need));
    const bySection = [...groupBy(free, (place) => matrix.layout.sectionOf(place)).values()];
    const places = bySection.find((inSection) => inSection.length >= need.size);
    return places && { places: places.slice(0, need.size) };
  };
  const hints = needs.map(unused);
  if (hints.includes(undefined)) return { accept: false, note: 'The places set aside for this trip are sold.' };
  return { accept: true, hints };
}
