import { range } from '#libs/common/arrays';
import { writeCsv } from '#libs/common/csv';
import { runImport, upload } from '../../support/imports.js';
import { textFile } from '../../support/sample-files.js';
import { date, type Sample } from './sample.js';

const SET_UP = {
  name: 'Harbour',
  checkInTime: '08:00',
  planningDays: 7,
  ratePlans: [{ code: 'FLEX' }, { code: 'PREPAID', percent: 90, refundPercent: 0, exchangeable: false }],
};
const doubles = (rooms: string[]) => {
  return { code: 'DBL', rooms, rate: '100.00', overbooking: { limit: 1, cost: '250.00', optimise: true } };
};

/** Today is day 1. */
export async function addHotel(sample: Sample) {
  const { api } = sample;
  const place = { code: 'Harbour', currency: 'EUR', timeZone: 'Europe/Lisbon' };
  const created = { ...place, ...SET_UP, roomTypes: [doubles(['101', '102', '103'])] };
  const { id: propertyId } = await sample.once('createProperty', created, 'id code');
  const roomTypes = [doubles(['101', '102', '103', '104']), { code: 'STE', rooms: ['201'], rate: '240.00' }];
  await api.mutate('updateProperty', { propertyId, ...SET_UP, roomTypes }, 'id');
  const changes = [{ from: date(4), to: date(6), roomType: 'DBL', price: '130.00', minStay: 2 }];
  await api.mutate('setRates', { propertyId, changes }, 'id');
  const leak = { propertyId, room: '104', from: date(3), to: date(5), reason: 'Leak' };
  await sample.once('blockRoom', leak, '... on RoomBlock { id room from to }');
  await addHistory(sample, propertyId);

  const stay = (arrival: number, departure: number, more = {}) => ({
    stays: [{ propertyId, arrival: date(arrival), departure: date(departure), ratePlan: 'FLEX', ...more }],
  });
  const book = async (input: object) => ({ bookingId: (await sample.booked('book', input)).id });
  const inHouse = await book({ ...stay(1, 3), contact: { name: 'Sample Guest' } });
  await sample.booked('checkIn', { ...inHouse, rooms: ['101'] });
  await sample.booked('extendStay', { ...inHouse, departure: date(4) });
  const left = await book(stay(1, 3, { roomType: 'STE' }));
  await sample.booked('checkIn', left);
  await sample.booked('checkOut', left);
  await sample.booked('markNoShow', await book(stay(1, 2)));
  await sample.booked('turnAway', await book(stay(1, 2)));
  await sample.booked('assignRooms', { ...(await book(stay(4, 6, { ratePlan: 'PREPAID' }))), rooms: ['102'] });

  sample.later('a stay at the stored rates', 'book', stay(3, 6));
  sample.later('a stay that is too short', 'book', stay(4, 5, { roomType: 'DBL' }));
  sample.later('a guest who leaves early', 'checkOut', inHouse);
}

/** Just enough past stays for show rates to be learned, and one that is still to come. */
async function addHistory(sample: Sample, propertyId: string) {
  const { api } = sample;
  const rows = range(0, 60).map((at) => {
    const arrival = -2 - (at >> 1);
    return [date(arrival), 1, date(arrival - 1 - (at % 9)), '95', 'DBL', at % 7 ? 'Checked out' : 'Cancelled'];
  });
  const head = ['Arrival', 'Nights', 'Booked on', 'Rate', 'Room type', 'Status'];
  const csv = writeCsv(head, [...rows, [date(8), 2, date(-10), '110', 'DBL', 'Confirmed']]);
  await runImport(api, 'importBookings', { propertyId, bookings: { file: await upload(api, textFile(csv)) } });
  await api.mutate('setPolicy', { networkId: propertyId, policy: { name: 'dlp' } }, 'id');
  await sample.logged(propertyId, 'ShowRatesEstimated');
  await sample.logged(propertyId, 'ControlsPublished');
}
