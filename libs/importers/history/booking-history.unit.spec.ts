import { expect, it } from 'vitest';
import { textFile } from '../../../test/support/sample-files.js';
import { readBookingHistory } from './booking-history.js';

const read = (lines, options) => readBookingHistory(textFile(lines.join('\n')), options);

it('reads an export through a column mapping, and keeps repeated rows', async () => {
  const stay = '28.03.2025;31.03.2025;02.01.2025;2;601,00;DZ;Cancelled;15.03.2025';
  const { bookings, skipped } = await read(
    ['Anreise;Abreise;Gebucht;Rooms;Umsatz;Room type;Status;Cancelled on', stay, stay],
    {
      columns: { arrival: 'Anreise', departure: 'Abreise', 'booked-on': 'Gebucht', total: 'Umsatz' },
    },
  );
  const booking = {
    bookedOn: '2025-01-02',
    arrival: '2025-03-28',
    nights: 3,
    rooms: 2,
    roomType: 'DZ',
    nightlyRate: 10017,
    total: 60100,
    status: 'cancelled',
    cancelledOn: '2025-03-15',
  };
  expect(bookings).toEqual([
    { ...booking, row: 2 },
    { ...booking, row: 3 },
  ]);
  expect(skipped).toEqual([]);
});

it.each([
  ['2025-03-02,2025-03-02,,2025-01-01,80,,', 'the stay has no nights'],
  ['2025-03-02,2025-03-01,,2025-01-01,80,,', 'Check-out: 2025-03-01 is before the arrival on 2025-03-02'],
  ['2025-03-02,2025-03-04,3,2025-01-01,80,,', 'Nights: is 3, but 2025-03-02 to 2025-03-04 makes 2'],
  ['2025-03-02,,1,2025-03-03,80,,', 'Created: 2025-03-03 is after the arrival on 2025-03-02'],
  ['2025-03-02,,1,2025-01-01,,,', 'the rate is missing'],
  ['2025-03-02,,1,2025-01-01,80,GBP,', 'Currency: is GBP, but the file is being read in EUR'],
  ['2025-03-02,,1,2025-01-01,80,,maybe', 'Status: "maybe" is none of checked out, cancelled, no-show, confirmed'],
])('reports %s', async (line, reason) => {
  const history = await read(['Check-in,Check-out,Nights,Created,Rate,Currency,Status', line]);
  expect(history).toMatchObject({ rows: 1, bookings: [], skipped: [{ row: 2, reason }] });
});

it('says which columns would do when some are missing', async () => {
  await expect(read(['Arrival,Nights,Rate', '2025-03-02,1,80'])).rejects.toThrow(
    'no column "booked on" or "lead_time"',
  );
});
