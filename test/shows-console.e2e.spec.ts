import { describe, expect, it } from 'vitest';
import { expectAccessible, fill, follow, noBrowser, press, see, startBrowser } from './support/browser.js';
import { startBerth } from './support/server.js';

const { api } = await startBerth({ worker: false });
const { open } = await startBrowser(api);

describe.skipIf(noBrowser)('the console', () => {
  it('sets up a venue and a show, sells seats from the map, and blocks others', async () => {
    const page = await open('/venues');
    await press(page, 'New venue');
    await fill(page, {
      Name: 'Studio',
      Code: 'STUDIO',
      'Rows of line 1': 'A-C',
      'Seats between aisles of line 1': '2, 6',
      'Blocked seats of line 1': 'Z9',
    });
    await press(page, 'Save the venue');
    await see(page, '"Z9" matches no seat');
    await fill(page, { 'Blocked seats of line 1': 'C8', 'Wheelchair places of line 1': 'A1' });
    await press(page, 'Save the venue');
    await see(page, 'The venue is saved.');

    await follow(page, 'Shows');
    await press(page, 'New show');
    await fill(page, {
      Title: '<b>Hamlet</b>',
      Starts: '2099-05-01T20:00',
      'Empty seats between parties': '1',
      'Price in zone A': '24.50',
    });
    await press(page, 'Put on sale');
    await press(page, 'Seat B4, Free');
    await press(page, 'Seat B5, Free');
    await press(page, 'Sell 2 seats');
    await see(page, 'Prices for B4, B5');
    await expectAccessible(page);
    await press(page, 'Book for €49.00');
    await see(page, 'Stalls, B4, B5');

    await follow(page, '<b>Hamlet</b>');
    await page.getByRole('button', { name: 'Seat B6, Out of use' }).waitFor();
    await press(page, 'Seat A8, Free');
    await press(page, 'Block');
    await fill(page, { Reason: 'Camera' });
    await press(page, 'Block');
    await page.getByRole('button', { name: 'Seat A8, Out of use' }).waitFor();
    await follow(page, 'Zones and prices');
    await press(page, 'Change prices');
    await fill(page, { 'A · STANDARD': '30' });
    await press(page, 'Save');
    await see(page, '€30.00');
    const { nodes } = await api.run('{ shows { nodes { startsAt zones { seats taken free } } } }');
    expect(nodes).toEqual([
      { startsAt: expect.stringMatching(/^2099-05-01T20:00/), zones: [{ seats: 24, taken: 2, free: 18 }] },
    ]);
  });
});
