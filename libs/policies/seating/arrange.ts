import { sum } from '#libs/common/arrays';
import type { CapacityMatrix } from '#libs/inventory/capacity-matrix';
import type { AssignmentMode } from '#libs/inventory/layout';
import type { Need, Placement, PlacementHint } from '#libs/inventory/need';
import { place } from '#libs/inventory/place';
import { Reshuffle } from '#libs/inventory/reshuffle';
import { Programme, type SearchLimits } from '#libs/solver/programme';
import { BinRows } from '../coaches/bin-rows.js';
import { arrangeRooms } from './arrange-rooms.js';

/** On a full train a long ejection chain finds room far sooner than the solver, and moves fewer parties. */
const MOST_WORK = 20_000_000;

/**
 * The exact check behind strict first come, first served: can the parties already accepted and this one all be given
 * a section? (Cardonha and Raghunathan 2024, Algorithm 3.) Parties with the same trip and size are interchangeable,
 * so the programme counts them by section. Running out of time gives `unsettled`, never `full`. Changes nothing.
 */
export function arrange(matrix: CapacityMatrix, need: Need, limits: SearchLimits = {}): Placement {
  if (matrix.layout.sections[matrix.layout.sectionsOf(need.pool)[0]].unbroken)
    return arrangeRooms(matrix, need, limits);
  const reshuffle = new Reshuffle(matrix, need);
  const shifted = reshuffle.eject(MOST_WORK);
  if (shifted) return shifted;

  using programme = new Programme('minimise');
  const rows = new BinRows(programme, reshuffle.emptied());
  const columns = reshuffle.kinds.map((party, kind) => {
    const count = sum(reshuffle.loading[kind]) + (kind === reshuffle.newcomer ? 1 : 0);
    return rows.addParties(party, programme.addRow({ lower: count, upper: count }));
  });
  const { status, best } = programme.search(limits);
  if (!best) return { outcome: status === 'infeasible' ? 'full' : 'unsettled' };
  return reshuffle.reach(columns.map((bins) => bins.map((column) => Math.round(best.values[column]))));
}

/** `place`, followed by the exact check where that leaves the answer open. Changes nothing. */
export function placeExactly(
  matrix: CapacityMatrix,
  mode: AssignmentMode,
  need: Need,
  limits: SearchLimits,
  hint?: PlacementHint,
): Placement {
  const placement = place(matrix, mode, need, hint);
  return placement.outcome === 'unsettled' ? arrange(matrix, need, limits) : placement;
}
