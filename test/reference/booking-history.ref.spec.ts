import { expect, it } from 'vitest';
import { groupBy } from '#libs/common/arrays';
import { readBookingHistory } from '#libs/importers/history/booking-history';
import { loadFile } from '#libs/importers/tables/input-file';
import { referencePath } from '../support/reference-data.js';

it('accounts for every booking of the resort hotel', async () => {
  const { rows, bookings, skipped } = await readBookingHistory(await loadFile(referencePath('hotel/resort-hotel.csv')));
  const reasons = [...groupBy(skipped, ({ reason }) => reason)].map(([reason, each]) => [reason, each.length]);
  expect(Object.fromEntries(reasons)).toEqual({ 'the stay has no nights': 384, 'adr: -6.38 is negative': 1 });
  expect([rows, bookings.length]).toEqual([40_060, 40_060 - 385]);
  expect(bookings[0]).toMatchObject({
    row: 4,
    bookedOn: '2015-06-24',
    arrival: '2015-07-01',
    nights: 1,
    guests: 1,
    roomType: 'A',
    assignedRoomType: 'C',
    nightlyRate: 7500,
    status: 'stayed',
    cancelledOn: undefined,
  });
});
