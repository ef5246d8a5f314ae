import { describe, expect, it, vi } from 'vitest';
import { methods } from '#libs/policies/registry';
import { startBerth } from '../support/server.js';
import { lightOptions } from './scenarios.js';
import { counters } from './counters.js';

const { api } = await startBerth();
const live = methods.filter(({ policy }) => policy && !policy.benchmarkOnly);

describe.each(Object.entries(counters))('on a %s', (kind, { variants, open, book, capacity }) => {
  const names = live.filter(({ appliesTo }) => appliesTo.includes(kind)).map((method) => [method.name, method]);

  it.concurrent.each(names)('%s sells over GraphQL, within capacity, under its own controls', async (name, method) => {
    const id = await underPolicy(method, variants, open);
    const sales = [];
    for (let request = 0; request < capacity + 1; request++) sales.push(await book(api, id));
    const sold = sales.filter(({ status }) => status === 'CONFIRMED');
    expect(sold.length).toBeGreaterThan(0);
    expect(sold.length).toBeLessThanOrEqual(capacity);
    expect(await api.cancel(sold[0].id)).toMatchObject({ status: 'CANCELLED' });
    await book(api, id);

    const query = 'query ($id: ID!) { decisions(inventoryId: $id) { nodes { refusal policy explanation } } }';
    const decisions = (await api.run(query, { id })).nodes.filter(({ refusal }) => refusal !== 'SOLD_OUT');
    // A decision under an automatic policy names the policy that it picked.
    const governing = method.purpose === 'automatic' ? expect.toBeOneOf(live.map((pick) => pick.name)) : name;
    if (name !== 'first-come') expect([...new Set(decisions.map(({ policy }) => policy))]).toEqual([governing]);
    expect(decisions.map(({ explanation }) => explanation).join()).not.toMatch(/did not answer|NaN|undefined/);
  });
});

/** Opens the first variant of the inventory that the policy accepts, and waits for its controls. */
async function underPolicy(method, variants, open) {
  const refusals = [];
  for (const variant of variants) {
    const networkId = await open(api, variant);
    const policy = { name: method.name, options: lightOptions(method) };
    const set = await api.mutate('setPolicy', { networkId, policy }, 'id').catch((error) => {
      if (error.field !== 'policy.name' && error.field !== 'method') throw error;
      refusals.push(error.message);
    });
    if (!set) continue;
    const settled = async () => {
      const query = 'query ($id: ID!) { jobs(subjectId: $id, status: FAILED) { nodes { error } } }';
      const { status } = await api.network(networkId, 'status');
      return status === 'CURRENT' ? status : (await api.run(query, { id: networkId })).nodes[0]?.error;
    };
    expect(await vi.waitUntil(settled, { interval: 200, timeout: 60_000 })).toBe('CURRENT');
    return networkId;
  }
  throw new Error(`Every variant in counters.ts was refused: ${refusals.join(' / ')}`);
}
