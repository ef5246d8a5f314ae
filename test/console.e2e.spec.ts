import { describe, expect, it } from 'vitest';
import { choose, expectAccessible, fill, follow, noBrowser, press, see, startBrowser } from './support/browser.js';
import { startBerth } from './support/server.js';

const { api } = await startBerth();
const { open } = await startBrowser(api);

describe.skipIf(noBrowser)('the console', () => {
  it('shows a sale as it happens, and books and cancels', async () => {
    const id = await api.createDeparture();
    const page = await open(`/departures/${id}`);
    await see(page, 'Seats by leg');
    await api.book(id, 'B', 'D');
    await page.getByRole('button', { name: /seat \d: B → D/ }).waitFor();
    await expectAccessible(page);

    await follow(page, 'Sell');
    await press(page, /€30.00/);
    await fill(page, { "Customer's name": '<img src=x onerror=alert(1)>' });
    await expectAccessible(page);
    await press(page, 'Book for €30.00');
    await see(page, '<img src=x onerror=alert(1)>');
    expect(await api.free(id)).toEqual([3, 2, 2]);

    await press(page, 'Cancel or refund');
    await see(page, 'The refund will be €30.00.');
    await press(page, 'Cancel these places');
    await see(page, 'Refund €30.00');
    expect(await api.free(id)).toEqual([4, 3, 3]);
  });

  it('chooses a policy with its options', async () => {
    const id = await api.createDeparture();
    const page = await open(`/revenue/${id}/policy`);
    await choose(page, 'Sell under', 'Linear-programme bid prices');
    await press(page, 'Show options');
    await fill(page, { Solves: '3' });
    await press(page, 'Use this policy');
    await see(page, 'The policy needs a forecast.');
    expect((await api.network(id, 'policy { name options }')).policy).toEqual({ name: 'dlp', options: { solves: 3 } });
  });
});
