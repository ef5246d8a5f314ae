import { describe, expect, it } from 'vitest';
import { choose, fill, noBrowser, PASSWORD, press, see, startBrowser, visit } from './support/browser.js';
import { doubles, Hotel } from './support/hotel.js';
import { sampleFeed } from './support/sample-feed.js';
import { textFile } from './support/sample-files.js';
import { startBerth } from './support/server.js';

// The webhook is paused before there is anything to send it.
const { api } = await startBerth({ env: { BERTH_WEBHOOK_NETWORKS: '127.0.0.1/32' } });
const { open } = await startBrowser(api);

const attach = (page, label, { name, bytes }) =>
  page.getByLabel(`${label} file`).setInputFiles({ name, mimeType: 'application/octet-stream', buffer: bytes });
const confirm = async (page, name) => {
  await press(page, name);
  await page.getByRole('dialog').getByRole('button', { name, exact: true }).click();
};

describe.skipIf(noBrowser)('the console', () => {
  it('saves and removes coach types, networks, users, keys and webhooks', async () => {
    for (const code of ['Feeder', 'Trunk']) await api.createDeparture({ code });
    const page = await open('/coach-types');
    await press(page, 'Add a coach type');
    await fill(page, { Code: 'SALOON', 'Rows of block 1': '1-3' });
    await press(page, 'Save');
    await see(page, 'SALOON · STANDARD · 12 seats');
    await confirm(page, 'Delete');
    await see(page, 'No coach types');

    await visit(page, '/networks');
    await press(page, 'Create a network');
    await choose(page, 'Members', /^Feeder/);
    await page.getByRole('option', { name: /^Trunk/ }).click();
    await fill(page, { Name: 'Junction' });
    await press(page, 'Create');
    await see(page, 'The network is created.');
    expect((await api.run('{ networks { nodes { inventories { code } } } }')).nodes[0].inventories).toHaveLength(2);
    await confirm(page, 'Dissolve');
    await see(page, 'No networks');

    await visit(page, '/users');
    await press(page, 'Add a user');
    await fill(page, { Username: 'clerk', Password: PASSWORD });
    await press(page, 'Save');
    await page.getByRole('row', { name: /clerk/ }).getByRole('button', { name: 'Edit' }).click();
    await page.getByRole('checkbox', { name: 'Disabled' }).check();
    await press(page, 'Save');
    await page.getByRole('row', { name: /clerk.*Disabled/ }).waitFor();

    await api.as('CHANNEL', 'shop');
    await visit(page, '/keys');
    await confirm(page, 'Revoke');
    await expect
      .poll(async () => (await api.run('{ apiKeys { nodes { revokedAt } } }')).nodes[0].revokedAt)
      .not.toBeNull();

    await visit(page, '/webhooks');
    await press(page, 'Add a webhook');
    await fill(page, { Address: `${api.url}/nowhere`, Channel: 'shop' });
    await press(page, 'Add');
    await page
      .getByRole('dialog')
      .getByText(/whsec_/)
      .or(page.locator('input[value^="whsec_"]'))
      .waitFor();
    await page.keyboard.press('Escape');
    await press(page, 'Pause');
    await see(page, 'Paused:');
    await confirm(page, 'Remove');
    await see(page, 'No webhooks');
  });

  it('imports a timetable, a venue, and bookings whose dates can be read two ways', async () => {
    const page = await open('/imports');
    await press(page, 'Import timetable');
    await attach(page, 'GTFS feed', sampleFeed());
    await fill(page, { 'First day': '2040-01-02', 'Last day': '2040-01-03' });
    await press(page, 'Preview');
    await press(page, 'Import');
    await expect.poll(() => api.run('{ schedules { lastDate } }')).toEqual([{ lastDate: '2040-01-03' }]);

    await visit(page, '/venues');
    await press(page, 'Import a venue');
    await fill(page, { Name: 'Studio', Code: 'STUDIO' });
    await attach(page, 'Seats', textFile('row,seat\nA,1\nA,2\nB,1'));
    await press(page, 'Preview');
    await press(page, 'Import');
    await expect.poll(() => api.run('{ venues { seats } }')).toEqual([{ seats: 3 }]);

    const hotel = await Hotel.open(api, [doubles(2)]);
    await visit(page, `/properties/${hotel.id}`);
    await press(page, 'Import bookings');
    await attach(page, 'Bookings', textFile('Arrival;Nights;Booked on;Rate\n01/02/2020;1;01/01/2020;80,50'));
    await press(page, 'Preview');
    await see(page, /could be 2020-02-01 or 2020-01-02/);
    await see(page, 'go back and open');
    await press(page, 'Back');
    await press(page, 'How to read this file');
    await choose(page, 'Dates', 'Day first');
    await choose(page, 'Decimal mark', 'Comma');
    await press(page, 'Preview');
    await press(page, 'Import');
    const night = 'report(from: "2020-02-01", to: "2020-02-02") { total { revenue { amount } } }';
    await expect.poll(async () => (await hotel.read(night)).report.total.revenue.amount).toBe('80.50');
  });
});
