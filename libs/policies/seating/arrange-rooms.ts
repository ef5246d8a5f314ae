import type { CapacityMatrix } from '#libs/inventory/capacity-matrix';
import type { Need, Placement } from '#libs/inventory/need';
import { RoomPacking } from '#libs/inventory/room-packing';
import { Programme, type SearchLimits } from '#libs/solver/programme';
import { BinRows } from '../coaches/bin-rows.js';

/** The exact check that a stay, which the head count allows, leaves every stay of an unbroken section one room throughout. */
export function arrangeRooms(matrix: CapacityMatrix, need: Need, limits: SearchLimits = {}): Placement {
  const { from, to, size, picked } = need;
  const [section] = matrix.layout.sectionsOf(need.pool);
  const allocation = { from, to, size, section, ...(picked ? { places: picked } : { movable: true }) };
  const packing = RoomPacking.admitting(matrix, allocation);
  if (packing) {
    using programme = new Programme('minimise');
    const rows = new BinRows(programme, packing.space);
    packing.counts.forEach((count, kind) =>
      rows.addParties(packing.kinds[kind], programme.addRow({ lower: count, upper: count })),
    );
    const { status, best } = programme.search(limits);
    if (!best) return { outcome: status === 'infeasible' ? 'full' : 'unsettled' };
  }
  return { outcome: 'placed', allocation, moves: [] };
}
