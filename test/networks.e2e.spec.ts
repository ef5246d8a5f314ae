import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readProblem } from '#libs/simulation/files/read-problem';
import { simulate } from '#libs/simulation/simulate';
import { upload } from './support/imports.js';
import { startBerth } from './support/server.js';

const { api } = await startBerth();
const HOUR = 3_600_000;
const leaves = Date.now() + 720 * HOUR;

/** Two roomy feeders meet one small train at a hub. Through passengers pay 110, and will more than fill it. */
async function hub() {
  const leg = async (from, to, price, seats, hour) => {
    const changes = { stops: [from, to], seats: [seats], leaves: leaves + hour * HOUR, fares: [{ from, to, price }] };
    return { inventoryId: await api.createDeparture({ ...changes, code: `${from}-${to}` }), from, to };
  };
  const trains = [await leg('North', 'Hub', '100', 50, 0), await leg('South', 'Hub', '20', 50, 0)];
  const [north, south, onward] = [...trains, await leg('Hub', 'Port', '10', 14, 2)];
  const inventoryIds = [north, south, onward].map(({ inventoryId }) => inventoryId);
  const { id } = await api.mutate('createNetwork', { name: 'Hub', inventoryIds }, 'id');
  const entries = [
    { ...north, onward: [onward], requests: 20 },
    { ...south, onward: [onward], requests: 20 },
    ...[north, south, onward].map((trip) => ({ ...trip, requests: 5 })),
  ];
  const book = (...trips) =>
    api.bookAll({ journeys: trips.map(({ inventoryId, from, to }) => ({ departureId: inventoryId, from, to })) });
  return { id, entries, north, south, onward, book };
}

async function solve(input) {
  const job = await api.mutate('startSolve', input, 'id');
  return api.result(job.id, '... on SolveResult { method { name options } bound details }');
}

describe('a hub', () => {
  it.each(['lagrangian', 'dlp', 'irt'])('keeps its onward seats for the best connection under %s', async (name) => {
    const { id, entries, north, south, onward, book } = await hub();
    await api.optimise(id, { name }, entries);
    expect(await book(onward)).toMatchObject({ code: 'FARE_CLOSED' });
    expect(await book(south, onward)).toMatchObject({ code: 'FARE_CLOSED' });
    expect(await book(south)).toMatchObject({ status: 'CONFIRMED' });
    expect(await book(north, onward)).toMatchObject({ status: 'CONFIRMED', total: { amount: '110.00' } });
    const free = await Promise.all([north, south, onward].map(({ inventoryId }) => api.free(inventoryId)));
    expect(free.flat()).toEqual([49, 49, 13]);
  });

  it('is solved for the seats that are left', async () => {
    const { id, entries, onward, book } = await hub();
    const input = { networkId: onward.inventoryId, method: { name: 'dlp' } };
    await expect(solve(input)).rejects.toThrow('has no forecast');
    await api.mutate('setForecast', { networkId: id, entries }, 'id');
    await book(onward);
    expect((await solve(input)).bound).toBeCloseTo(100 * (13 * 110 + 5 * 100 + 5 * 20), -1);
  });
});

describe('a problem file', () => {
  const path = 'examples/two-legs.json';
  const send = (bytes) => upload(api, { name: 'problem', bytes });

  it('is solved and simulated as on the command line', async () => {
    const uploadId = await send(readFileSync(path));
    const solved = await solve({ uploadId, method: { name: 'dlp' } });
    expect(solved).toMatchObject({ bound: expect.closeTo(1173), details: { bidPrices: [12, 15] } });

    const experiment = { policies: [{ name: 'first-come' }, { name: 'irt' }], runs: 40, seed: 3, hindsight: true };
    const job = await api.mutate('startSimulation', { uploadId, ...experiment }, 'id');
    const fields = 'results { policy { name } revenue { mean } gain { low } regret { high } }';
    const { results } = await api.result(job.id, `... on SimulationResult { ${fields} }`);
    const { meanRevenue, gain, regret } = simulate(await readProblem(path), experiment).results[1];
    expect(results[1]).toEqual({
      policy: { name: 'irt' },
      revenue: { mean: meanRevenue },
      gain: { low: gain.low },
      regret: { high: regret.high },
    });
  });

  it.each([
    ['2\n1\n1 0 many', 'line 3: the capacity must be a number'],
    ['\0\0', 'line 1: the number of periods'],
    [
      '{"phases":[1],"\\u0000\\ud800":1,"products":[{"name":"a","fare":1,"demand":1}]}',
      'Unrecognized key: "\uFFFD\uFFFD"',
    ],
  ])('fails its job with the fault in %j', async (text, message) => {
    await expect(solve({ uploadId: await send(text), method: { name: 'dlp' } })).rejects.toThrow(message);
  });

  it('is refused at once if it was never sent, or the method cannot solve', async () => {
    await expect(solve({ uploadId: 'x', method: { name: 'dlp' } })).rejects.toMatchObject({ field: 'uploadId' });
    await expect(solve({ uploadId: 'x', method: { name: 'first-come' } })).rejects.toThrow('gives no bound');
    await expect(solve({ method: { name: 'dlp' } })).rejects.toThrow('give either');
  });
});
