import { join } from 'node:path';
import { dayNumber } from '#libs/common/calendar';
import { readBookingHistory } from '#libs/importers/history/booking-history';
import { stayOfBooking } from '#libs/importers/history/past-stays';
import { loadFile } from '#libs/importers/tables/input-file';
import { replayStays, stayHindsight } from '#libs/simulation/replay/replay-stays';
import { type Benchmark, cpuSeconds } from './benchmark.js';

const POLICIES = [
  { name: 'dlp', seconds: 20 },
  { name: 'expected-value', seconds: 20 },
  { name: 'auto', seconds: 120, share: 94.5 },
];

/** The resort hotel of Antonio, de Almeida and Nunes (2019), with 130 rooms, over its last year. */
export const measure: Benchmark = async function* ({ dataDirectory }) {
  if (!dataDirectory) return;
  const { bookings } = await readBookingHistory(await loadFile(join(dataDirectory, 'hotel/resort-hotel.csv')));
  const scenario = {
    stays: bookings.map((booking) => stayOfBooking(booking)),
    sections: [{ code: 'rooms', pool: 'rooms', size: 130 }],
    period: { from: dayNumber('2016-09-01'), to: Infinity },
  };
  const hindsight = stayHindsight(scenario);
  for (const { name, seconds, share } of POLICIES) {
    let revenue = 0;
    const measured = cpuSeconds(() => (revenue = replayStays(scenario, { name }, { seed: 1 }).measures.revenue));
    yield { name: `A hotel's year under ${name}`, measured, unit: 's CPU', atMost: seconds };
    yield {
      name: `Its revenue under ${name}`,
      measured: (100 * revenue) / hindsight,
      unit: '% of hindsight',
      atLeast: share,
    };
  }
};
