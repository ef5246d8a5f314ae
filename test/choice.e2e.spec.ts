import { DateTime } from 'luxon';
import { describe, expect, it } from 'vitest';
import { openParallelTrains } from '#apps/cli/demo/parallel-trains';
import { range, sumBy } from '#libs/common/arrays';
import { DAY } from '#libs/common/clock';
import { setClock } from './support/clock.js';
import { startBerth } from './support/server.js';

const { api, services } = await startBerth();

const SEGMENTS =
  'forecast { entries { requests } segments { model shoppers alternatives { trips { inventoryId family } } } }';
let routes = 0;

/** Two trains on a route of their own, with a saver at 40 and a flexible fare at 100. */
async function twoTrains({ seats = 20, daysAhead = 30, from = `A${++routes}` } = {}) {
  const day = new Date(Date.now() + daysAhead * DAY).toISOString().slice(0, 10);
  const ids = [];
  for (const hour of ['08', '10']) {
    const fares = Object.entries({ SAVER: '40', FLEX: '100' }).map(([family, price]) => ({
      from,
      to: 'B',
      family,
      price,
    }));
    const fareFamilies = [{ code: 'SAVER' }, { code: 'FLEX' }];
    const leaves = Date.parse(`${day}T${hour}:00Z`);
    ids.push(
      await api.createDeparture({ code: `T${hour}`, stops: [from, 'B'], seats: [seats], leaves, fareFamilies, fares }),
    );
  }
  const { id } = await api.mutate('createNetwork', { name: from, inventoryIds: ids }, 'id');
  const trip = (train, family) => ({ inventoryId: ids[train], from, to: 'B', family });
  return {
    id,
    ids,
    trip,
    offered: async (shopperId = 'somebody') => {
      const query = 'query ($input: OffersInput!) { offers(input: $input) { outward { offers { family { code } } } } }';
      const { outward } = await api.run(query, { input: { from, to: 'B', date: day, shopperId } });
      return outward.map(({ offers }) => offers.map(({ family }) => family.code));
    },
    book: (train, family, shopperId = 'somebody') =>
      api.bookAll({ shopperId, journeys: [{ departureId: ids[train], from, to: 'B', family }] }),
    forecast: (segments, entries = []) => api.mutate('setForecast', { networkId: id, entries, segments }, 'id'),
  };
}

describe('a forecast of choosing customers', async () => {
  // Those on the early train would nearly all pay more; those on the late one would not.
  const trains = await twoTrains();
  await trains.forecast([
    {
      name: 'business',
      alternatives: [
        { ...trains.trip(0, 'SAVER'), weight: 20 },
        { ...trains.trip(0, 'FLEX'), weight: 5 },
      ],
      shoppers: 10,
    },
    { name: 'leisure', alternatives: [trains.trip(1, 'SAVER')], shoppers: 10 },
  ]);

  it.each([
    'choice-decomposition',
    'cdlp',
    'product-closing',
    'pac',
    'improved-bid-prices',
    'sdcp',
    'sdcp-plus',
    'sblp',
    'weak-affine',
    'choice-affine',
    'strong-lagrangian',
  ])('lets %s close a saver that would be bought down, in offers and bookings alike', async (name) => {
    await api.optimise(trains.id, { name });
    expect(await trains.offered()).toEqual([['FLEX'], ['SAVER', 'FLEX']]);
    expect((await trains.book(0, 'SAVER')).code).toBe('FARE_CLOSED');
    expect((await trains.book(1, 'SAVER')).status).toBe('CONFIRMED');
  });

  it('explains a fare that is closed although it covers its seat', async () => {
    await api.optimise(trains.id, { name: 'choice-decomposition' });
    await trains.book(0, 'SAVER');
    const query = 'query ($id: ID!) { decisions(inventoryId: $id, first: 1) { nodes { explanation } } }';
    const { nodes } = await api.run(query, { id: trains.ids[0] });
    expect(nodes[0].explanation).toMatch(/40.00 EUR covers .* closed all the same/);
  });

  it('leaves it open under a policy that ignores choice', async () => {
    await api.optimise(trains.id, { name: 'dlp' });
    expect((await trains.offered())[0]).toEqual(['SAVER', 'FLEX']);
  });

  it('stops counting on an alternative once it has left sale', async () => {
    const { id, trip, offered, forecast } = await twoTrains({ daysAhead: 2 });
    const alternatives = [trip(1, 'SAVER'), trip(0, 'FLEX')];
    await forecast([{ name: 'either', model: 'RANKING', alternatives, shoppers: 10 }]);
    await api.optimise(id, { name: 'choice-decomposition' });
    expect((await offered())[1]).toEqual(['FLEX']);
    setClock(Date.parse(new Date(Date.now() + 2 * DAY).toISOString().replace(/T.*/, 'T09:00Z')));
    expect((await offered()).at(-1)).toEqual(['SAVER', 'FLEX']);
  });

  it.each([
    [{ alternatives: [{ ...trains.trip(0, 'FLEX'), weight: 0 }] }, 'segments[0].alternatives[0].weight'],
    [{ alternatives: [trains.trip(0, 'FLEX'), trains.trip(0, 'FLEX')] }, 'segments[0].alternatives[1]'],
    [{ alternatives: [trains.trip(0, 'GOLD')] }, 'segments[0].alternatives[0].family'],
    [{ model: 'RANKING', alternatives: [{ ...trains.trip(0, 'FLEX'), weight: 2 }] }, 'cannot rise'],
  ])('is refused, naming the fault: %#', async (segment, fault) => {
    await expect(trains.forecast([{ name: 'x', shoppers: 1, ...segment }])).rejects.toThrow(fault);
  });
});

describe('estimating choice from the log', () => {
  const estimate = async (input) =>
    api.result(
      (await api.mutate('estimateChoice', input, 'id')).id,
      '... on ChoiceEstimate { shoppers purchases sales }',
    );

  /** Of 60 shoppers, two in three want the early saver or else its flexible fare. The saver closes part of the way. */
  async function sellAfterSearches(from) {
    const past = await twoTrains({ seats: 50, daysAhead: 1, from });
    for (const shopper of range(0, 60)) {
      if (shopper === 23) {
        await past.forecast([], [{ ...past.trip(0, 'FLEX'), requests: 500 }]);
        await api.optimise(past.id, { name: 'dlp' });
      }
      const [early] = await past.offered(`shopper ${shopper}`);
      if (shopper % 3 > 0) await past.book(0, early[0], `shopper ${shopper}`);
    }
    await past.offered('shopper 0');
    await past.book(1, 'SAVER', 'without a search');
    return past;
  }

  it('finds the buy-up on an earlier day, and the policy then acts on it', async () => {
    const past = await sellAfterSearches('Estimated');
    setClock(Date.now() + 2 * DAY);
    const next = await twoTrains({ seats: 100, daysAhead: 5, from: 'Estimated' });
    await next.forecast([], [{ ...next.trip(0, 'SAVER'), requests: 7 }]);
    expect(await estimate({ networkId: next.id, sourceId: past.id })).toEqual({
      shoppers: 60,
      purchases: 40,
      sales: 41,
    });

    const { entries, segments } = (await api.network(next.id, SEGMENTS)).forecast;
    const buyingUp = segments.filter(({ alternatives }) => alternatives.length === 2);
    expect(buyingUp[0].alternatives.flatMap(({ trips }) => trips)).toEqual([
      { inventoryId: next.ids[0], family: 'SAVER' },
      { inventoryId: next.ids[0], family: 'FLEX' },
    ]);
    expect(Math.abs(sumBy(buyingUp, ({ shoppers }) => shoppers) - 40)).toBeLessThan(3);
    expect(entries).toEqual([]);
    await api.optimise(next.id, { name: 'choice-decomposition' });
    expect((await next.offered())[0]).toEqual(['FLEX']);
  });

  it('fits logit segments to a network while it is still selling', async () => {
    const past = await sellAfterSearches('Selling');
    await estimate({ networkId: past.id, model: 'LOGIT' });
    const { segments } = (await api.network(past.id, SEGMENTS)).forecast;
    expect(segments.map(({ model, alternatives }) => [model, alternatives.length])).toContainEqual(['LOGIT', 4]);
  });

  it('says why it cannot, and leaves the forecast alone', async () => {
    const { id } = await twoTrains();
    await expect(estimate({ networkId: id })).rejects.toThrow('the same shopperId');
    expect((await api.network(id, SEGMENTS)).forecast).toBeNull();
  });
});

describe('what-if with choosing customers', () => {
  const RESULT = `... on WhatIfResult {
    policies { revenue { amount } gain { low { amount } high { amount } } picks } ceilings { revenue { amount } } }`;
  const whatIf = async (input) =>
    api.result((await api.mutate('startWhatIf', { customers: 'FORECAST', ...input }, 'id')).id, RESULT);
  const revenues = (outcomes) => outcomes.map(({ revenue }) => Number(revenue.amount));

  it('shows on the demo network that allowing for choice beats ignoring it, under the ceilings', async () => {
    const { networkId } = await openParallelTrains(services, DateTime.utc().plus({ days: 30 }));
    const policies = [{ name: 'lagrangian', options: { solves: 1 } }, { name: 'choice-decomposition' }];
    const result = await whatIf({
      networkId,
      policies,
      ceilings: [{ name: 'choice-decomposition' }, { name: 'cdlp' }],
      runs: 40,
    });
    const [ignoring, allowing] = revenues(result.policies);
    const [tighter, looser] = revenues(result.ceilings);
    expect(Number(result.policies[1].gain.low.amount)).toBeGreaterThan(0.05 * ignoring);
    expect(allowing / tighter).toBeCloseTo(1, 1);
    expect(tighter).toBeLessThan(looser);
  });

  it('lets earlier sales stand, and lets auto pick a choice policy', async () => {
    const { id, trip, book, forecast } = await twoTrains({ seats: 3 });
    await book(0, 'SAVER');
    await forecast([
      { name: 'all', model: 'RANKING', alternatives: [trip(0, 'SAVER'), trip(0, 'FLEX')], shoppers: 40 },
    ]);
    const { policies, ceilings } = await whatIf({
      networkId: id,
      policies: [{ name: 'first-come' }, { name: 'auto' }],
    });
    expect(revenues([...policies, ...ceilings])).toEqual([120, 240, 240]);
    expect(policies[1].picks[0]).toMatch(/Picked (choice-decomposition|cdlp)/);
  });

  it('refuses a bound that ignores choice, and a network with no forecast', async () => {
    const input = { networkId: (await twoTrains()).id, policies: [{ name: 'cdlp' }] };
    await expect(whatIf({ ...input, ceilings: [{ name: 'dlp' }] })).rejects.toThrow('ceilings[0].name');
    await expect(whatIf(input)).rejects.toThrow('has no forecast');
  });
});
