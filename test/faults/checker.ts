import { groupBy, range } from '#libs/common/arrays';
import { readStream } from '#libs/event-store/log';
import { verify } from '#libs/projections/rebuild';
import type { Workload } from './workload.js';

/**
 * Compares what the clients were told with the log, and returns every promise that was broken. It reads the events
 * itself, and shares no code with the states that decided them.
 */
export async function brokenPromises(database, departureIds: string[], workload: Workload, seatsInCoach: number) {
  const broken = workload.disagreements.map(({ first }) => `two answers to one key: ${first.id}`);
  const items = new Map();
  for (const id of departureIds) broken.push(...(await replay(database, id, items, seatsInCoach)));

  const logged = groupBy(items.values(), (item) => item.bookingId);
  for (const id of logged.keys()) if (!workload.bookings.has(id)) broken.push(`doubled: nobody was told of ${id}`);
  for (const [id, told] of workload.bookings) {
    const fault = logged.has(id) ? mismatch(told, logged.get(id)) : 'lost';
    if (fault) broken.push(`${fault}: ${id}`);
  }
  try {
    for (const { table } of (await verify(database)).differences) broken.push(`projection differs: ${table}`);
  } catch (error) {
    broken.push(`the log does not replay: ${error.message}`);
  }
  return broken;
}

function mismatch({ answer, items: count }, logged) {
  if (logged.length !== count) return logged.length < count ? 'half a booking' : 'doubled items';
  const current = logged.filter(({ exchanged }) => !exchanged).sort((a, b) => a.position - b.position);
  const possible = answer.status === 'HELD' ? ['HELD', 'EXPIRED'] : [answer.status];
  if (current.some(({ status }) => !possible.includes(status))) return `not ${answer.status}`;
  if (current.length !== answer.journeys.length) return 'other journeys';
  const seatsKept = current.every(
    ({ seats }, at) =>
      answer.status === 'CANCELLED' || seats === answer.journeys[at].seats.map(({ number }) => number).join(),
  );
  return seatsKept ? undefined : 'other seats';
}

async function replay(database, departureId: string, items, seatsInCoach: number) {
  const broken = [];
  const held = new Map();
  const counts = new Map();
  const count = ({ from, to, size, section, places = [] as number[] }, sign: number) => {
    for (const leg of range(from, to)) {
      const claims = [
        [`coach ${section} leg ${leg}`, size, seatsInCoach],
        ...places.map((place) => [`seat ${place} leg ${leg}`, 1, 1]),
      ];
      for (const [what, units, most] of claims) {
        counts.set(what, (counts.get(what) ?? 0) + sign * units);
        if (sign > 0 && counts.get(what) > most) broken.push(`sold twice: ${what} of ${departureId}`);
      }
    }
  };
  const release = (id: string) => (
    held.has(id) ? count(held.get(id), -1) : broken.push(`ended twice: ${id}`),
    held.delete(id)
  );
  const take = (id: string, allocation) => (count(allocation, 1), held.set(id, allocation));

  for await (const page of readStream(database.pool, `inventory/${departureId}`)) {
    for (const { event } of page as { event }[]) {
      if (event.type === 'Booked' || event.type === 'Held') {
        const { bookingId, position, allocation } = event;
        const seats = (allocation.places ?? []).map((place) => (place % seatsInCoach) + 1).join();
        items.set(`${bookingId}/${position}`, {
          bookingId,
          position,
          seats,
          status: event.type === 'Held' ? 'HELD' : 'CONFIRMED',
        });
        take(`${bookingId}/${position}`, allocation);
      } else if (event.type === 'HoldConfirmed') {
        items.get(event.item).status = 'CONFIRMED';
      } else if (event.type === 'BookingCancelled' || event.type === 'HoldExpired') {
        Object.assign(items.get(event.item), {
          status: event.type === 'HoldExpired' ? 'EXPIRED' : 'CANCELLED',
          exchanged: event.cause === 'EXCHANGE',
        });
        release(event.item);
      } else if (event.type === 'PlacesAssigned') {
        for (const [id] of event.moves) release(id);
        for (const [id, allocation] of event.moves) take(id, allocation);
      }
    }
  }
  return broken;
}
