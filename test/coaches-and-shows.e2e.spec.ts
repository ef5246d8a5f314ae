import { describe, expect, it } from 'vitest';
import { startBerth } from './support/server.js';

const { api } = await startBerth();

describe('a departure with coaches', () => {
  const priceFairness = (id, seconds) =>
    api.run('mutation ($id: ID!, $seconds: Float) { priceFairness(departureId: $id, seconds: $seconds) { id } }', {
      id,
      seconds,
    });

  it('reports the price of fairness of its requests, refused ones included and cancelled ones not', async () => {
    const id = await api.createDeparture({ seats: [6], assignment: 'COACH_AT_BOOKING' });
    await api.cancel((await api.book(id, 'B', 'C', 3)).id);
    await api.book(id, 'A', 'B', 1);
    expect((await api.book(id, 'A', 'D', 6)).code).toBe('SOLD_OUT');
    const fields = '... on PriceOfFairness { requests hindsight { amount } fairBound { amount } atLeast atMost }';
    expect(await api.result((await priceFairness(id)).id, fields)).toEqual({
      requests: 2,
      hindsight: { amount: '180.00' },
      fairBound: { amount: '10.00' },
      atLeast: 1 - 10 / 180,
      atMost: 1 - 10 / 180,
    });
    await expect(priceFairness(id, 0)).rejects.toThrow(/^seconds: /);
    await expect(priceFairness('nowhere')).rejects.toThrow(/^departureId: there is no departure/);
  });

  it.each(['rolling-slots', 'regret'])('keeps its room for long trips under %s', async (name) => {
    const id = await api.createDeparture({ seats: [3, 3], assignment: 'COACH_AT_BOOKING' });
    await api.optimise(id, { name }, [
      { from: 'A', to: 'D', requests: 30, partySizes: [0, 0, 1] },
      { from: 'A', to: 'B', requests: 5 },
    ]);
    expect((await api.book(id, 'A', 'B')).code).toBe('FARE_CLOSED');
    expect((await api.book(id, 'A', 'D', 3)).status).toBe('CONFIRMED');
  });
});
