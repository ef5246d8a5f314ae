import { InputError } from '#libs/common/input-error';
import { CapacityMatrix } from '#libs/inventory/capacity-matrix';
import { Layout, type Section } from '#libs/inventory/layout';
import type { Move } from '#libs/inventory/need';
import { RoomPacking } from '#libs/inventory/room-packing';
import { allocationOf } from '../seating/block.js';
import type { PlacesRearranged } from '../state/events.js';
import { itemId } from '../state/item.js';
import type { PropertyState } from './property-state.js';

/** Carries every stay over to new room types. Nobody may lose a room by it, nor the room that they were promised. */
export function relayRooms(state: PropertyState, sections: readonly Section[]): PlacesRearranged {
  const layout = new Layout(sections);
  const matrix = new CapacityMatrix(layout, state.matrix.extent);
  const blocks = state.terms.blocks.flatMap((block) => {
    const room = layout.places.find(({ number }) => number === block.numbers[0]);
    return room ? { ...block, section: sections[room.section].code } : [];
  });
  for (const block of blocks) matrix.take(...allocationOf(layout, block));

  const moves = state.items.all().flatMap((item): Move[] => {
    if (!item.allocation) return [];
    const code = state.layout.sections[item.allocation.section].code;
    const section = layout.pools.indexOf(code);
    const places = section < 0 ? [] : item.places.flatMap((number) => layout.placeNumbered(section, number) ?? []);
    const allocation = { ...item.allocation, section, ...(item.allocation.places && { places }) };
    if (section < 0 || !matrix.admits(allocation)) {
      const what = places.length < item.places.length ? `room ${item.places.join(', ')}` : `a ${code} room`;
      throw new InputError(
        'roomTypes',
        `booking ${item.reference} needs ${what} from ${item.origin} to ${item.destination}`,
      );
    }
    matrix.take(itemId(item), allocation);
    return [[itemId(item), allocation]];
  });

  sections.forEach(({ code, size, plan }, section) => {
    const before = state.layout.sections.find((known) => known.code === code);
    const rooms = new Set(plan?.rows[0].benches[0]);
    const shrank =
      before && (size < before.size || before.plan?.rows[0].benches[0].some((room) => room && !rooms.has(room)));
    if (shrank && RoomPacking.of(matrix, section, size).pack().homeless > 0) {
      throw new InputError(
        `roomTypes[${section}].rooms`,
        'are too few for each stay that is booked to keep one throughout',
      );
    }
  });
  return { type: 'PlacesRearranged', reason: 'The rooms were changed.', sections, blocks, moves, unseated: [] };
}
