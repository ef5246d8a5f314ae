import { range } from '#libs/common/arrays';
import { writeCsv } from '#libs/common/csv';
import { InputError } from '#libs/common/input-error';
import type { PersonalDetails } from '../bookings/contacts.js';
import type { StateOf } from '../state/inventory-state.js';
import { byBooking, type Item } from '../state/item.js';
import { sectionNamed } from './picked-seats.js';

export interface ManifestFilter {
  readonly coach?: string;
  readonly stop?: string;
}

export type Passenger = ReturnType<typeof passengersOf>[number];

/** One line for each passenger, by coach and seat. Those who have no place come last, and show under every coach. */
export function passengersOf(state: StateOf<'departure'>, { coach, stop }: ManifestFilter) {
  if (coach !== undefined) sectionNamed(state.layout, coach, 'coach');
  const at = stop === undefined ? undefined : state.definition.stops.findIndex(({ code }) => code === stop);
  if (at === -1) throw new InputError('stop', `the departure does not call at "${stop}"`);
  const { placeCount, sections } = state.layout;
  const rank = ({ allocation, section }: Item, member: number) =>
    allocation && section !== undefined
      ? allocation.section * (placeCount + 1) + (allocation.places?.[member] ?? placeCount)
      : (sections.length + Number(!allocation)) * (placeCount + 1);

  return state.items
    .all()
    .filter((item) => coach === undefined || item.section === coach || !item.allocation)
    .filter(({ from, to }) => at === undefined || (from <= at && at <= to))
    .flatMap((item) => range(0, item.size).map((member) => ({ item, member })))
    .sort(
      (a, b) =>
        rank(a.item, a.member) - rank(b.item, b.member) || a.item.from - b.item.from || byBooking(a.item, b.item),
    )
    .map(({ item, member }) => ({
      coach: item.section,
      seat: item.places.at(member),
      bookingId: item.bookingId,
      reference: item.reference,
      member,
      partySize: item.size,
      from: item.origin,
      to: item.destination,
      class: item.pool,
      status: item.status,
      unseated: !item.allocation,
      atStop: at === undefined ? undefined : movementAt(item, at),
    }));
}

function movementAt({ from, to }: Item, stop: number) {
  if (from === stop) return 'BOARDS';
  return to === stop ? 'ALIGHTS' : 'ABOARD';
}

/** A booking lists its passengers once for all its journeys, so names go with seats only where the counts agree. */
export function manifestOf(passengers: readonly Passenger[], details: ReadonlyMap<string, PersonalDetails>) {
  const rows = passengers.map((passenger) => {
    const { contact, passengers: names = [] } = details.get(passenger.bookingId) ?? {};
    return {
      ...passenger,
      contact: contact?.name,
      name: names.length === passenger.partySize ? names[passenger.member] : undefined,
    };
  });
  const csv = writeCsv(
    [
      'coach',
      'seat',
      'reference',
      'name',
      'contact',
      'party_size',
      'from',
      'to',
      'class',
      'status',
      'unseated',
      'at_stop',
    ],
    rows.map((row) => [
      row.coach,
      row.seat,
      row.reference,
      row.name,
      row.contact,
      row.partySize,
      row.from,
      row.to,
      row.class,
      row.status,
      row.unseated,
      row.atStop,
    ]),
  );
  return { passengers: rows, csv };
}
