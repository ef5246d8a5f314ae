import { describe, expect, it } from 'vitest';
import {
  choose,
  expectAccessible,
  field,
  fill,
  follow,
  noBrowser,
  PASSWORD,
  press,
  see,
  startBrowser,
  visit,
} from './support/browser.js';
import { startBerth } from './support/server.js';

const MARKUP = '<img src=x onerror=alert(1)>';
const DEMAND = [
  { from: 'A', to: 'B', requests: 8 },
  { from: 'A', to: 'D', requests: 20 },
];

const { api, url } = await startBerth();
const { newPage, open } = await startBrowser(api);

describe('serving the console', () => {
  it('loads it at any address that a browser opens, under a policy that allows only its own scripts', async () => {
    const page = await fetch(`${url}/departures/some-id/seats`, { headers: { accept: 'text/html' } });
    expect(await page.text()).toContain('<div id="root">');
    expect(page.headers.get('content-security-policy')).toMatch(
      /^default-src 'self';(?!.*script-src).*frame-ancestors 'none'/,
    );
    expect((await fetch(`${url}/no-such-endpoint`)).status).toBe(404);
    expect((await fetch(`${url}/assets/gone.js`)).status).toBe(404);
  });

  it('throttles guesses at one name, however it is written, and lets others in', async () => {
    await api.mutate('createUser', { username: 'guessed', password: PASSWORD, role: 'AGENT' }, 'id');
    await api.mutate('createUser', { username: 'other', password: PASSWORD, role: 'AGENT' }, 'id');
    const headers = { 'content-type': 'application/json', 'x-berth-console': '1' };
    const signIn = (username: string, password: string) =>
      fetch(`${url}/session`, { method: 'POST', headers, body: JSON.stringify({ username, password }) });
    const guesses = await Promise.all(
      ['guessed', 'Guessed', ' guessed', 'GUESSED', 'guessed ', 'guesseD'].map((name) => signIn(name, 'wrong')),
    );
    expect(guesses.map(({ status }) => status).sort((a, b) => a - b)).toEqual([401, 401, 401, 401, 401, 429]);
    expect(Number(guesses.find(({ status }) => status === 429)?.headers.get('retry-after'))).toBeGreaterThan(0);
    expect((await signIn('other', PASSWORD)).status).toBe(204);
  });
});

describe.skipIf(noBrowser)('the console', () => {
  it('signs in to an empty system, sets up a line and sells on it', async () => {
    await api.mutate('createUser', { username: 'first', password: PASSWORD, role: 'ADMINISTRATOR' }, 'id');
    const page = await newPage(/401/);
    await page.goto('/');
    await fill(page, { Username: 'first', Password: 'wrong' });
    await page.keyboard.press('Enter');
    await see(page, 'The username or password is wrong.');
    await expectAccessible(page);
    await fill(page, { Password: PASSWORD });
    await page.keyboard.press('Enter');
    await see(page, 'Nothing is on sale yet');
    expect(await page.evaluate('document.cookie')).toBe('');

    await follow(page, 'Coach types');
    await press(page, 'Add a coach type');
    await fill(page, { Code: 'OPEN', Name: 'Open saloon', 'Rows of block 1': '1-3' });
    await press(page, 'Save');
    await see(page, '12 seats');

    await follow(page, 'Departures');
    await follow(page, 'Add departures');
    await press(page, 'Add a stop');
    await fill(page, {
      'Train number or name': MARKUP,
      Line: 'Coast',
      'First day': '2040-05-01',
      'Repeat until': '2040-05-02',
    });
    for (const [stop, [name, time]] of [
      ['Genoa', '09:00'],
      ['Pisa', '11:00'],
      ['Rome', '14:00'],
    ].entries()) {
      await fill(page, { [`Station of stop ${stop + 1}`]: name, [`Time of stop ${stop + 1}`]: time });
    }
    await choose(page, 'Seat plan of coach 1', 'Open saloon');
    await fill(page, { 'Standard, Genoa to Pisa': '19.905', 'Standard, Genoa to Rome': '45.50' });
    await press(page, 'Put on sale');
    await see(page, 'EUR has 2 decimals');
    await expectAccessible(page);
    await fill(page, { 'Standard, Genoa to Pisa': '19.90' });
    await press(page, 'Put on sale');
    await see(page, '2 departures are on sale.');

    await follow(page, 'Desk');
    await choose(page, 'From', 'Genoa');
    await choose(page, 'To', 'Rome');
    await fill(page, { Date: '2040-05-02', Passengers: '2' });
    await press(page, 'Search');
    await press(page, /€91.00/);
    await choose(page, `Seats on ${MARKUP}`, 'Pick on the seat map');
    await press(page, /^Seat 2C/);
    await press(page, /^Seat 2D/);
    await fill(page, { "Customer's name": `${MARKUP} Rossi` });
    await expectAccessible(page);
    await press(page, 'Book for €91.00');
    await see(page, 'Coach 1, seats 2C, 2D');
    await see(page, `${MARKUP} Rossi`);
    expect(await page.locator('img[src=x]').count()).toBe(0);

    await press(page, 'Sign out');
    await see(page, 'Sign in to Berth');
  });

  it('shows a sale as it happens, then confirms, exchanges and refunds it', async () => {
    const leaves = Date.parse('2040-06-01T08:00Z');
    const first = await api.createDeparture({ code: 'Early', leaves });
    const second = await api.createDeparture({ code: 'Late', leaves: leaves + 5 * 3_600_000 });
    const page = await open(`/departures/${first}`, 'AGENT');
    await see(page, 'Seats by leg');
    const { id } = await api.book(first, 'B', 'D', 2, { holdMinutes: 60 });
    await press(page, /seat \d: B → D/);

    await press(page, 'Confirm');
    await fill(page, { 'Payment reference': 'card-7' });
    await page.keyboard.press('Enter');
    await see(page, 'The booking is confirmed.');

    await follow(page, 'Exchange');
    await choose(page, 'From', 'A');
    await press(page, 'Search');
    await press(page, /€60.00/);
    await see(page, 'The customer pays €20.00.');
    await expectAccessible(page);
    await press(page, 'Exchange');
    await see(page, 'Given back in an exchange');
    expect([await api.free(first), await api.free(second)]).toEqual([
      [4, 4, 4],
      [2, 2, 2],
    ]);

    await press(page, 'Cancel or refund');
    await fill(page, { 'How many cancel': '1' });
    await see(page, 'The refund will be €30.00.');
    await press(page, 'Cancel these places');
    await see(page, 'Part of the party cancelled');
    expect(await api.booking(id, 'charged { amount } journeys { partySize }')).toEqual({
      charged: { amount: '30.00' },
      journeys: [{ partySize: 1 }],
    });
  });

  it('re-seats after losing a coach, and asks again if the train changed after the preview', async () => {
    const id = await api.createDeparture({ code: 'Short', seats: [3, 3] });
    const picked = (coach: string, seats: string[]) =>
      api.bookAll({ journeys: [{ departureId: id, from: 'A', to: 'D', partySize: seats.length, coach, seats }] });
    const party = await picked('1', ['1', '2']);
    const page = await open(`/departures/${id}/disruption`, 'AGENT');
    await press(page, 'Take seats out of use');
    await fill(page, { Reason: 'Broken heating' });
    await press(page, 'Preview');
    await see(page, '2 passengers would move, and nobody would have no place.');
    await expectAccessible(page);

    await picked('1', ['3']);
    await picked('2', ['3']);
    await press(page, 'Apply');
    await see(page, 'and 1 passenger would have no place.');
    expect((await api.departure(id, 'blocks { coach }')).blocks).toEqual([]);
    await press(page, 'Apply');
    await see(page, 'Parties with no place');
    expect((await api.booking(party.id)).journeys[0].coach).toBe('2');

    await follow(page, 'Overview');
    await see(page, '1 party has no place.');
  });

  it('runs a what-if, adopts the winner, and explains the refusal that follows', async () => {
    const id = await api.createDeparture({ code: 'Trial', seats: [6] });
    const page = await open(`/revenue/${id}/forecast`, 'REVENUE_MANAGER');
    await press(page, 'Enter a forecast');
    await fill(page, { 'Parties of trip 1': '20' });
    await press(page, 'Save the forecast');
    await see(page, 'The forecast is saved.');
    const cheap = [await api.book(id, 'A', 'B', 3), await api.book(id, 'A', 'B', 2)];
    for (let request = 0; request < 6; request++) await api.book(id, 'A', 'D');

    await follow(page, 'What-if');
    await choose(page, 'Policy 1', 'Linear-programme bid prices');
    await press(page, 'Show options');
    await fill(page, { Solves: '3' });
    await press(page, 'Run the scenario');
    await see(page, 'Policies compared');
    expect(await page.getByRole('group', { name: 'What happened' }).innerText()).toContain('€80.00');
    expect(await page.getByRole('group', { name: 'Best policy' }).innerText()).toContain('€180.00');
    await expectAccessible(page);
    await page.getByRole('row', { name: /Best/ }).getByRole('button', { name: 'Adopt' }).click();
    await page.getByRole('dialog').getByRole('button', { name: 'Adopt' }).click();
    await see(page, 'The policy is adopted.');
    expect((await api.network(id, 'policy { name options }')).policy).toMatchObject({
      name: 'dlp',
      options: { solves: 3 },
    });

    await expect.poll(async () => (await api.network(id)).status).toBe('CURRENT');
    await api.cancel(cheap[0].id);
    expect((await api.book(id, 'A', 'B')).code).toBe('FARE_CLOSED');
    await follow(page, 'Revenue controls');
    await follow(page, 'Decisions');
    await see(page, /Refused\..*Linear-programme bid prices/);

    await follow(page, 'Fares');
    await page
      .getByRole('button', { name: /Closed/ })
      .first()
      .click();
    await press(page, 'Add an override');
    await fill(page, { Reason: 'School trip' });
    await press(page, 'Add');
    await see(page, 'The override is in force.');
    expect((await api.book(id, 'A', 'B')).status).toBe('CONFIRMED');
  });

  it('previews an import with its bad rows before it changes anything', async () => {
    const id = await api.createDeparture({ code: 'Repriced' });
    const page = await open('/imports', 'REVENUE_MANAGER');
    await press(page, 'Import fares');
    const rows = ['from,to,price', 'A,B,11.00', 'A,C,22.00', 'A,D,33.00', 'B,C,11.00', 'B,D,22.00', 'C,D,soon'];
    await page
      .getByLabel('Fare table file')
      .setInputFiles({ name: 'fares.csv', mimeType: 'text/csv', buffer: Buffer.from(rows.join('\n')) });
    await choose(page, 'For the departures', /^Repriced/);
    await field(page, 'For the departures').blur();
    await press(page, 'Preview');
    await see(page, /7.*soon/);
    const cheapest = async () => (await api.departure(id, 'fares { price { amount } }')).fares[0].price.amount;
    expect(await cheapest()).toBe('10.00');
    await press(page, 'Import');
    await expect.poll(cheapest).toBe('11.00');
  });

  it('shows a read-only user every page at the width of a tablet, and nothing that would change anything', async () => {
    const id = await api.createDeparture({ code: 'Watched' });
    await api.optimise(id, { name: 'dlp' }, DEMAND);
    const booking = await api.book(id, 'A', 'D', 1, { contact: { name: 'Rossi' }, holdMinutes: 60 });
    const page = await open('/log', 'READ_ONLY');
    await page.setViewportSize({ width: 800, height: 1000 });
    const addresses = [
      '/',
      '/bookings',
      `/bookings/${booking.id}`,
      '/departures',
      '/what-if',
      '/networks',
      '/coach-types',
      '/jobs',
      '/log',
      ...['seats', 'seat-map', 'coaches', 'manifest', 'waiting-list', 'disruption', 'fares', 'analyses'].map(
        (tab) => `/departures/${id}/${tab}`,
      ),
      ...['forecast', 'fares', 'bid-prices', 'decisions', 'overrides', 'policy', 'what-if'].map(
        (tab) => `/revenue/${id}/${tab}`,
      ),
    ];
    const harmless = /^(Jump to|Coach \d|Open|Closed|Download CSV|Show more|Record)/;
    for (const address of addresses) {
      await visit(page, address);
      await expectAccessible(page);
      const buttons = await page
        .locator('main button:enabled:not([tabindex="-1"])')
        .evaluateAll((all) => all.map((one) => one.ariaLabel ?? one.textContent ?? ''));
      expect(
        buttons.filter((name) => !harmless.test(name)),
        address,
      ).toEqual([]);
      expect(await page.evaluate('document.documentElement.scrollWidth'), address).toBeLessThanOrEqual(800);
    }
    await visit(page, '/users');
    await see(page, 'This page is not open to your role');

    const query = `mutation { cancelBooking(input: { idempotencyKey: "k", bookingId: "${booking.id}" }) { __typename } }`;
    const refused = await page.request.post('/graphql', { headers: { 'x-berth-console': '1' }, data: { query } });
    expect((await refused.json()).errors[0].extensions.code).toBe('FORBIDDEN');
  });

  it('measures a what-if with forecast customers against first come, not against what happened', async () => {
    const networkId = await api.createDeparture({ code: 'Drawn', seats: [6] });
    const entries = [
      { from: 'A', to: 'B', requests: 20 },
      { from: 'A', to: 'D', requests: 10 },
    ];
    await api.mutate('setForecast', { networkId, entries }, 'id');
    await api.book(networkId, 'A', 'B');
    const scenario = { networkId, customers: 'FORECAST', runs: 20, policies: [{ name: 'dlp' }] };
    const page = await open(`/what-if/${(await api.mutate('startWhatIf', scenario, 'id')).id}`, 'REVENUE_MANAGER');
    await see(page, 'Gain over first come');
    expect(await page.locator('main').innerText()).not.toMatch(/what happened/i);
  });

  it('draws only the rows in view of 1,323 seats on 14 legs', async () => {
    const stops = Array.from({ length: 15 }, (_, stop) => `S${stop}`);
    const id = await api.createDeparture({ code: 'Long', stops, seats: [...Array(13).fill(100), 23] });
    await api.bookAll({ journeys: [{ departureId: id, from: 'S3', to: 'S14', coach: '14', seats: ['23'] }] });
    const page = await open(`/departures/${id}/seats`);
    const matrix = page.getByRole('group', { name: 'Seat matrix' });
    await matrix.press('End');
    await matrix.getByRole('button', { name: 'Coach 14, seat 23: S3 → S14' }).waitFor();
    expect(await matrix.getByText(/^Coach \d+ · /).count()).toBeLessThan(50);
  });
});

describe('the overview', () => {
  it('sets sales beside what the forecast still expects to fit', async () => {
    const id = await api.createDeparture({ code: 'Outlook', currency: 'CHF', stops: ['A', 'B', 'C'], seats: [10] });
    await api.book(id, 'A', 'C', 2);
    await api.cancel((await api.book(id, 'A', 'B')).id);
    const entries = [
      { from: 'A', to: 'B', requests: 12 },
      { from: 'A', to: 'C', requests: 4 },
    ];
    await api.mutate('setForecast', { networkId: id, entries }, 'id');

    // 16 want the 8 seats left on the first leg, so half of each are expected to get one.
    const { nodes } = await api.run(
      '{ inventories(search: "outlook") { nodes { loadFactor revenue { amount } outlook { loadFactor revenue { amount } } } } }',
    );
    expect(nodes).toEqual([
      {
        loadFactor: 0.2,
        revenue: { amount: '40.00' },
        outlook: { loadFactor: expect.closeTo(0.7), revenue: { amount: '140.00' } },
      },
    ]);
    const days = await api.run('{ dailySales(timeZone: "Asia/Tokyo") { places revenue { amount currency } } }');
    expect(days).toContainEqual({ places: 2, revenue: { amount: '40.00', currency: 'CHF' } });
  });
});
