import { MINUTE } from '#libs/common/clock';
import type { Follower } from '#libs/event-store/follower';
import { idOfStream, type Logged } from '#libs/event-store/stream';
import type { NetworkEvent } from '#libs/sales/networks/network-state';
import type { InventoryEvent } from '#libs/sales/state/events';
import { finalAssignmentJob } from './assignment/final-assignment-job.js';
import { roomCheckJob } from './assignment/room-check-job.js';
import { settleJob } from './housekeeping.js';
import { followSettings, replan } from './planning/plan-job.js';
import { coalescingKey, jobFor, type JobRequest, type JobServices } from './queue/job-kind.js';

type AnyEvent = InventoryEvent | NetworkEvent;
type Reaction<Event> = (id: string, event: Event, position: number) => JobRequest | undefined;

const serveWaitingList = (inventoryId: string) =>
  jobFor(settleJob, { inventoryId }, { subjectId: inventoryId, coalesce: true });

/** Rounded up to the second, so that holds that end together share a job. */
function settleAt(inventoryId: string, instant: number): JobRequest {
  const runAt = Math.ceil(instant / 1000) * 1000;
  return jobFor(settleJob, { inventoryId }, { id: `settle-${inventoryId}-${runAt}`, runAt });
}

/** The job that each event calls for. `id` is that of the event's inventory or network. */
const reactions: { [Type in AnyEvent['type']]?: Reaction<Extract<AnyEvent, { type: Type }>> } = {
  InventoryCreated(departureId, { definition }) {
    if (definition.kind !== 'departure' || definition.assignment === 'SEAT_AT_BOOKING') return undefined;
    const runAt = definition.stops[0].departsAt - definition.assignMinutesBefore * MINUTE;
    return jobFor(
      finalAssignmentJob,
      { departureId },
      { id: `final-assignment-${departureId}`, subjectId: departureId, runAt },
    );
  },
  RoomCheckRequested: (inventoryId, { need }, position) =>
    jobFor(roomCheckJob, { inventoryId, need }, { id: `room-check-${position}`, subjectId: inventoryId }),
  Held: (id, { until }) => settleAt(id, until),
  BookingCancelled: serveWaitingList,
  PartyReduced: serveWaitingList,
  OverrideSet: serveWaitingList,
  OverrideLifted: serveWaitingList,
  AllotmentSet: serveWaitingList,
  WaitingListJoined: serveWaitingList,
  StayEnded: serveWaitingList,
  FaresSet: replan,
  RatesSet: replan,
  HistoryImported: replan,
  PropertyChanged: replan,
  PlacesRearranged: replan,
  InventoryCancelled: replan,
  NetworkJoined: (id, { networkId }) => (networkId === id ? replan(id) : undefined),
  PolicyChosen: followSettings,
  ForecastSet: followSettings,
};

/** Jobs follow from committed events, so a crash between the commit and the queue loses none. */
export function jobFollower(jobs: JobServices['jobs']): Follower<AnyEvent> {
  return {
    name: 'jobs',
    types: Object.keys(reactions),
    async handle(events: readonly Logged<AnyEvent>[]) {
      const requests = events.flatMap(({ event, stream, position }) => {
        const react = reactions[event.type] as Reaction<AnyEvent>;
        return react(idOfStream(stream), event, position) ?? [];
      });
      const distinct = new Map(requests.map((request) => [request.id ?? coalescingKey(request), request]));
      for (const request of distinct.values()) await jobs.add(request);
    },
  };
}
