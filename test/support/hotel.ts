import { randomUUID } from 'node:crypto';
import { DateTime } from 'luxon';
import { addDays } from '#libs/common/calendar';
import type { Client } from './client.js';

/** Far enough from UTC that a date handled as an instant shows as the wrong day. */
export const ZONE = 'Pacific/Auckland';
const TODAY = DateTime.now().setZone(ZONE).toISODate() as string;

export const day = (ahead: number) => addDays(TODAY, ahead);
export const localTime = (ahead: number, time: string) =>
  DateTime.fromISO(`${day(ahead)}T${time}`, { zone: ZONE }).toMillis();

export const STAY = `position status progress arrival departure rooms roomType ratePlan price { amount }
  nightlyPrices { amount } assignedRoomType roomNumbers`;
const BOOKED = `id reference status total { amount } charged { amount } refunded { amount } stays { ${STAY} }`;
const ANSWER = `__typename ... on Booking { ${BOOKED} } ... on Refusal { code message }`;

export const doubles = (count: number, more = {}) => ({
  code: 'DBL',
  rooms: Array.from({ length: count }, (_, room) => `${101 + room}`),
  rate: '100.00',
  ...more,
});

/** One property through the public API, with dates as days from today. */
export class Hotel {
  private constructor(
    readonly api: Client,
    readonly id: string,
  ) {}

  static async open(api: Client, roomTypes: object[], more = {}) {
    const input = { code: 'H1', name: 'Harbour', currency: 'EUR', timeZone: ZONE, roomTypes, ...more };
    return new Hotel(api, (await api.mutate('createProperty', input, 'id')).id);
  }

  as(api: Client) {
    return new Hotel(api, this.id);
  }

  stay(from: number, to: number, more = {}) {
    return { propertyId: this.id, arrival: day(from), departure: day(to), ...more };
  }

  book(from: number, to: number, stay = {}, more = {}) {
    return this.api.mutate(
      'book',
      { idempotencyKey: randomUUID(), stays: [this.stay(from, to, stay)], ...more },
      ANSWER,
    );
  }

  offers(from: number, to: number, more = {}) {
    const offers = 'roomType ratePlan { code } total { amount } nightlyPrices { amount } roomsLeft';
    const query = `query ($input: StayOffersInput!) { stayOffers(input: $input) { shopperId restrictions offers { ${offers} } } }`;
    return this.api.run(query, { input: this.stay(from, to, more) });
  }

  /** An operation of the front desk. */
  act(name: string, { id }: { id: string }, more = {}) {
    const input = { idempotencyKey: randomUUID(), bookingId: id, ...more };
    return this.api.mutate(name, input, ANSWER);
  }

  setRates(from: number, to: number, terms: object) {
    return this.api.mutate(
      'setRates',
      { propertyId: this.id, changes: [{ from: day(from), to: day(to), ...terms }] },
      'id',
    );
  }

  block(room: string, from: number, to: number) {
    const input = { propertyId: this.id, room, from: day(from), to: day(to), reason: 'Leak' };
    return this.api.mutate('blockRoom', input, '... on RoomBlock { id } ... on Refusal { message }');
  }

  read(selection: string) {
    return this.api.run(`query ($id: ID!) { property(id: $id) { ${selection} } }`, { id: this.id });
  }

  async during(field: string, from: number, to: number, selection: string) {
    return (await this.read(`${field}(from: "${day(from)}", to: "${day(to)}") { ${selection} }`))[field];
  }

  async available(from: number, to: number) {
    return (await this.during('calendar', from, to, 'available')).map(({ available }) => available);
  }
}
