import { isDeepStrictEqual } from 'node:util';
import type { Append } from '#libs/event-store/command';
import { type Allocation, CapacityMatrix } from '#libs/inventory/capacity-matrix';
import { type AssignmentMode, Layout } from '#libs/inventory/layout';
import type { Move, Need } from '#libs/inventory/need';
import { place } from '#libs/inventory/place';
import { type Occupant, reseat } from '#libs/inventory/reseat';
import type { PlacesRearranged } from '../state/events.js';
import type { InventoryState } from '../state/inventory-state.js';
import { byBooking, type Item, itemId } from '../state/item.js';
import { allocationOf } from './block.js';

export type Rearrangement = Pick<PlacesRearranged, 'reason' | 'sections' | 'blocks'>;

/**
 * The event that brings in these blocks, and these sections if any are given, with a re-seating of everyone booked.
 * The same state and change always give the same event. Changes nothing.
 */
export function rearrange(state: InventoryState, change: Rearrangement): PlacesRearranged {
  const layout = change.sections ? new Layout(change.sections) : state.layout;
  const vacant = new CapacityMatrix(layout, state.matrix.extent);
  for (const block of change.blocks) vacant.take(...allocationOf(layout, block));
  const items = state.items.all().sort(byBooking);
  const occupants = items.map((item) => occupantOf(state, item, layout)).filter(({ need }) => need.pool >= 0);
  const seated = reseat(vacant, occupants);
  const moves = items.flatMap((item): Move[] => {
    const allocation = seated.get(itemId(item));
    const stays = !change.sections && isDeepStrictEqual(plain(allocation), plain(item.allocation));
    return allocation && !stays ? [[itemId(item), allocation]] : [];
  });
  const unseated = items.filter((item) => item.allocation && !seated.has(itemId(item))).map(itemId);
  return { type: 'PlacesRearranged', ...change, moves, unseated };
}

/** Places for the earliest booking that lost its own and now fits. It comes before the waiting list and any sale. */
export function seatAnUnseatedParty(state: InventoryState): Append[] | undefined {
  for (const item of state.items.unseated()) {
    const need = needOf(item, state.layout);
    const placement = need.pool >= 0 ? place(state.matrix, state.assignment, need) : undefined;
    if (placement?.outcome !== 'placed') continue;
    const moves: Move[] = [...placement.moves, [itemId(item), placement.allocation]];
    return [state.append({ type: 'PlacesAssigned', moves, cause: 'RESEATED' })];
  }
  return undefined;
}

function occupantOf(state: InventoryState, item: Item, layout: Layout): Occupant {
  const { allocation } = item;
  const occupant = { id: itemId(item), need: needOf(item, layout), mode: modeOf(allocation) ?? state.assignment };
  const code = allocation && state.layout.sections[allocation.section].code;
  const section = layout.sections.findIndex((known) => known.code === code && known.pool === item.pool);
  if (section < 0) return occupant;
  return { ...occupant, section, places: item.places.flatMap((number) => layout.placeNumbered(section, number) ?? []) };
}

function modeOf(allocation: Allocation | undefined): AssignmentMode | undefined {
  if (!allocation) return undefined;
  if (allocation.places) return 'SEAT_AT_BOOKING';
  return allocation.movable ? 'DEFERRED' : 'COACH_AT_BOOKING';
}

function needOf({ from, to, size, pool, preferences }: Item, layout: Layout): Need {
  return { from, to, size, pool: layout.pools.indexOf(pool), preferences };
}

function plain(allocation: Allocation | undefined) {
  return [allocation?.section, allocation?.places];
}
