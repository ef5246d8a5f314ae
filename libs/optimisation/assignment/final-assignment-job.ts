import { SYSTEM } from '#libs/event-store/stream';
import { nameSeats } from '#libs/inventory/name-seats';
import { inventoryNamed } from '#libs/sales/state/inventory-state';
import { itemId } from '#libs/sales/state/item';
import { defineJob, jobNote } from '../queue/job-kind.js';

/** Tells every party its coach and seats. Later sales get theirs at once. */
export const finalAssignmentJob = defineJob({
  name: 'final-assignment',
  lane: 'live',
  run: ({ departureId }: { departureId: string }, { floor }) =>
    floor.execute({
      origin: SYSTEM,
      inventoryIds: [departureId],
      decide({ view }) {
        const state = inventoryNamed(view, departureId, 'departureId', 'departure');
        const preferences = new Map(state.items.all().map((item) => [itemId(item), item.preferences ?? []]));
        const { moves, unseated } = nameSeats(state.matrix, preferences);
        const appends = moves.length > 0 ? [state.append({ type: 'PlacesAssigned', moves, cause: 'FINAL' })] : [];
        if (!state.terms.finalised) appends.push(state.append({ type: 'AssignmentFinalised' }));
        const left =
          unseated.length > 0 ? ` Parties with room in a coach but no one seat throughout: ${unseated.length}.` : '';
        return { answer: jobNote(`Parties given their seats: ${moves.length}.${left}`), appends };
      },
    }),
});
