import { randomUUID } from 'node:crypto';
import { DAY } from '#libs/common/clock';
import { day, doubles, Hotel } from '../support/hotel.js';

/**
 * For each kind of inventory: variants to try in turn, how to put one on sale with a forecast, and a request for
 * its best product, of which there is room for `capacity`.
 */
export const counters = {
  departure: {
    variants: [
      { assignment: 'SEAT_AT_BOOKING' },
      { assignment: 'COACH_AT_BOOKING' },
      { assignment: 'SEAT_AT_BOOKING', stops: ['A', 'C'] },
      { assignment: 'SEAT_AT_BOOKING', partySizes: [1] },
    ],
    open: async (api, { assignment, stops = ['A', 'B', 'C'], partySizes = [3, 1] }) => {
      const fares = [
        { from: 'A', to: 'B', price: '10' },
        { from: 'B', to: 'C', price: '10' },
        { from: 'A', to: 'C', price: '50' },
      ].filter(({ from, to }) => stops.includes(from) && stops.includes(to));
      const networkId = await api.createDeparture({ stops, seats: [2, 1], fares, assignment });
      const entries = fares.map(({ from, to }) => ({ from, to, partySizes, requests: 1.5 }));
      await api.mutate('setForecast', { networkId, entries }, 'id');
      return networkId;
    },
    book: (api, id) => api.book(id, 'A', 'C'),
    capacity: 3,
  },
  property: {
    variants: [
      {
        stays: [
          [10, 11],
          [11, 12],
          [10, 12],
        ],
      },
    ],
    open: async (api, { stays }) => {
      const { id: networkId } = await Hotel.open(api, [doubles(2)]);
      const entries = stays.map(([from, to]) => ({ from: day(from), to: day(to), requests: 0.7 }));
      await api.mutate('setForecast', { networkId, entries }, 'id');
      return networkId;
    },
    book: (api, propertyId) => api.bookAll({ stays: [{ propertyId, arrival: day(10), departure: day(12) }] }),
    capacity: 2,
  },
  show: {
    variants: [
      { spacing: 1, seats: ['1', '2', '3'] },
      { spacing: 0, seats: ['1', '2'] },
    ],
    open: async (api, { spacing, seats }) => {
      const venue = randomUUID();
      const sections = [{ code: 'Stalls', plan: { rows: [{ names: ['A'], benches: [seats] }] } }];
      await api.mutate('saveVenue', { code: venue, sections }, 'code');
      const startsAt = new Date(Date.now() + 30 * DAY).toISOString();
      const show = { code: 'S1', venue, currency: 'EUR', startsAt, spacing, prices: [{ price: '20' }] };
      const { id: networkId } = await api.mutate('createShow', show, 'id');
      const entries = [{ from: 'start', to: 'end', requests: 2.5, partySizes: [9, 1] }];
      await api.mutate('setForecast', { networkId, entries }, 'id');
      return networkId;
    },
    book: (api, showId) => api.bookAll({ tickets: [{ showId }] }),
    capacity: 2,
  },
};
