import { range } from '#libs/common/arrays';
import { overlap, type Span } from '#libs/inventory/layout';
import type { InventoryState } from '../state/inventory-state.js';

/** Every place of an inventory as a shopper sees it for one span: free only if it is free throughout. */
export function seatMap({ layout, matrix, assignment }: InventoryState, span: Span) {
  const blocked = layout.setOf(
    [...matrix.allocations.values()].flatMap((held) =>
      held.blocked && overlap(held, span) ? (held.places ?? []) : [],
    ),
  );
  const statusOf = (place: number) => {
    if (blocked.has(place)) return 'BLOCKED';
    if (!matrix.isFree(place, span)) return 'TAKEN';
    return matrix.tooNear(place, span) === undefined ? 'FREE' : 'BLOCKED';
  };
  const sections = layout.sections.map(({ code, pool, plan }, section) => ({
    code,
    class: pool,
    planned: plan !== undefined,
    free: Math.min(matrix.freeInSection(section, span), matrix.freePlacesInSection(section, span).size),
    seats: range(layout.firstPlaceOf(section), layout.endOf(section)).map((place) => ({
      ...layout.places[place],
      status: statusOf(place),
    })),
  }));
  return { pickable: assignment === 'SEAT_AT_BOOKING', sections };
}
