import { groupBy, range } from '#libs/common/arrays';
import { readStream } from '#libs/event-store/log';
import { verify } from '#libs/projections/rebuild';
import { PARTNER, SEATS_IN_COACH, type Workload } from './workload.js';

/**
 * Compares what the clients were told with the log. It returns every promise that was broken, and the webhooks that
 * the partner is owed. It reads the events itself, and shares no code with the states that decided them.
 */
export async function audit(database, workload: Workload) {
  const broken = workload.disagreements.map(({ first }) => `two answers to one key: ${first.id}`);
  const items = new Map();
  for (const id of workload.departureIds) await replay(database, id, items, broken);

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
  return { broken, webhooksOwed: [...items].flatMap(webhooksFor) };
}

function webhooksFor([id, { channel, confirmed, status, exchanged }]) {
  if (channel !== PARTNER) return [];
  const types = [
    confirmed && 'confirmed',
    status === 'EXPIRED' && 'expired',
    status === 'CANCELLED' && !exchanged && 'cancelled',
  ];
  return types.filter(Boolean).map((type) => `booking.${type} ${id}`);
}

function mismatch(told, logged) {
  const count = told.items;
  if (logged.length !== count) return logged.length < count ? 'half a booking' : 'doubled items';
  const current = logged.filter(({ exchanged }) => !exchanged).sort((a, b) => a.position - b.position);
  const possible = told.status === 'HELD' ? ['HELD', 'EXPIRED'] : [told.status];
  if (current.some(({ status }) => !possible.includes(status))) return `not ${told.status}`;
  if (current.length !== told.seats.length) return 'other journeys';
  const seatsKept = told.status === 'CANCELLED' || current.every(({ seats }, at) => seats === told.seats[at]);
  return seatsKept ? undefined : 'other seats';
}

async function replay(database, departureId: string, items, broken: string[]) {
  const held = new Map();
  const counts = new Map();
  const count = ({ from, to, size, section, places = [] as number[] }, sign: number) => {
    for (const leg of range(from, to)) {
      const claims = [
        [`coach ${section} leg ${leg}`, size, SEATS_IN_COACH],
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
        const { bookingId, position, channel, allocation } = event;
        const seats = (allocation.places ?? []).map((place) => (place % SEATS_IN_COACH) + 1).join();
        items.set(`${bookingId}/${position}`, {
          bookingId,
          position,
          channel,
          seats,
          confirmed: event.type === 'Booked',
          status: event.type === 'Held' ? 'HELD' : 'CONFIRMED',
        });
        take(`${bookingId}/${position}`, allocation);
      } else if (event.type === 'HoldConfirmed') {
        Object.assign(items.get(event.item), { status: 'CONFIRMED', confirmed: true });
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
}
