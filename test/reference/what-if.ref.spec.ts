import { expect, it } from 'vitest';
import { berth, berthJson } from '../support/berth-cli.js';
import { referencePath } from '../support/reference-data.js';

const hotel = ['what-if', '--bookings', referencePath('hotel/resort-hotel.csv'), '--rooms', '130'];

it("replays the resort hotel's last year beside hindsight", async () => {
  const { hindsight, rowsLeftOut, results } = await berthJson([
    ...hotel,
    '--from',
    '2016-09-01',
    '--policy',
    'first-come',
  ]);
  expect(hindsight).toBe(4_661_504.46);
  expect(rowsLeftOut).toBe(385);
  expect(results[0].revenue / hindsight).toBeCloseTo(0.857, 3);
});

it('names the option at fault', async () => {
  const { status, stderr } = await berth([...hotel, '--from', '2016-02-30']);
  expect([status, stderr]).toEqual([1, expect.stringContaining('--from: must be a calendar date')]);
});
