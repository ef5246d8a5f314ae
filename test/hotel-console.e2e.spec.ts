import { describe, expect, it } from 'vitest';
import { choose, expectAccessible, fill, follow, noBrowser, press, see, startBrowser } from './support/browser.js';
import { day, ZONE } from './support/hotel.js';
import { startBerth } from './support/server.js';

const { api } = await startBerth({ worker: false });
const { open } = await startBrowser(api);

describe.skipIf(noBrowser)('hotel staff', () => {
  it('set a property up, sell a stay, check the guest in and move the room', async () => {
    const page = await open('/properties/new');
    await fill(page, { Name: 'Harbour', 'Short code': 'H1', 'Time zone': ZONE });
    await page.getByRole('option', { name: ZONE }).click();
    await fill(page, {
      'Code of room type 1': 'DBL',
      'Name of room type 1': 'Double',
      'Rooms of room type 1': '101-103',
      'Rate of room type 1': '100',
    });
    await press(page, 'Put on sale');

    await follow(page, 'Rates');
    await press(page, 'Set rates');
    await fill(page, { Price: '120', 'Minimum stay': '2' });
    await press(page, 'Save');
    await see(page, 'Min 2');
    await follow(page, 'Sell');
    await press(page, 'Search');
    await see(page, 'the minimum stay is 2 nights');
    await fill(page, { Departure: day(2) });
    await press(page, 'Search');
    await press(page, /^Standard/);
    await fill(page, { "Customer's name": '<b>Guest</b>' });
    await press(page, 'Book for €220.00');

    await follow(page, 'H1');
    await follow(page, 'Arrivals and departures');
    await press(page, 'Check in');
    await page.getByRole('dialog').getByRole('button', { name: 'Check in' }).click();
    await see(page, 'Checked in to room 101.');
    await follow(page, 'Tape chart');
    await press(page, /^Room 101: <b>Guest<.b>.*in house$/);
    await press(page, 'Move');
    await choose(page, 'Room', '103');
    await page.getByRole('dialog', { name: 'Move' }).getByRole('button', { name: 'Move' }).click();
    await see(page, 'Moved to room 103.');
    await page.getByRole('dialog', { name: 'Move' }).waitFor({ state: 'detached' });
    await expectAccessible(page);

    const { nodes } = await api.run('{ bookings { nodes { stays { progress roomNumbers } } } }');
    expect(nodes).toEqual([{ stays: [{ progress: 'IN_HOUSE', roomNumbers: ['103'] }] }]);
  });
});
