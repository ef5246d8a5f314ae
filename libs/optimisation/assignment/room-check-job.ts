import { SYSTEM } from '#libs/event-store/stream';
import type { Need } from '#libs/inventory/need';
import { stillFits } from '#libs/sales/selling/advice';
import { inventoryStream } from '#libs/sales/state/inventory-state';
import { defineJob, jobNote } from '../queue/job-kind.js';
import { task as arrangeTask } from './arrange.task.js';

const SECONDS = 300;
const MOST_ROUNDS = 5;

/**
 * Finishes the exact check for a request that ran out of time. It records the proof that there is no room, or moves
 * parties so that there is, and either way the same request is then answered at once.
 */
export const roomCheckJob = defineJob({
  name: 'room-check',
  lane: 'live',
  async run({ inventoryId, need }: { inventoryId: string; need: Need }, { store, solve }) {
    const stream = inventoryStream(inventoryId);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const { matrix, releases } = await store.read([stream], (view) => {
        const state = view.state(stream);
        return { matrix: state.matrix.toData(), releases: state.releases };
      });
      const placement = await solve(arrangeTask, { matrix, need, seconds: SECONDS });
      if (placement.outcome === 'unsettled') throw new Error(`No arrangement and no proof in ${SECONDS} seconds`);
      const note = await store.execute<string | undefined>({
        origin: SYSTEM,
        streams: [stream],
        decide(view) {
          const state = view.state(stream);
          if (placement.outcome === 'full') {
            if (state.releases !== releases) return { answer: undefined };
            return {
              answer: 'No arrangement seats this party.',
              appends: [state.append({ type: 'NoRoomProved', need })],
            };
          }
          if (!stillFits(state, placement)) return { answer: undefined };
          const { moves } = placement;
          return {
            answer: 'There is now room for this party.',
            appends: [state.append({ type: 'PlacesAssigned', moves, cause: 'ROOM' })],
          };
        },
      });
      if (note) return jobNote(note);
    }
    throw new Error('Bookings changed faster than they could be checked');
  },
});
