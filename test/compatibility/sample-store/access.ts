import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect } from 'vitest';
import { START, type Sample } from './sample.js';

/** Users, a session, keys and a webhook. Their secrets are made for this store and open nothing else. */
export async function addAccess(sample: Sample) {
  const { api } = sample;
  const user = { username: 'agent', password: 'only for the frozen store' };
  await api.mutate('createUser', { ...user, role: 'AGENT' }, 'id');
  const signedIn = await fetch(`${api.url}/session`, {
    method: 'POST',
    headers: { 'x-berth-console': '1', 'content-type': 'application/json' },
    body: JSON.stringify(user),
  });
  const [cookie] = signedIn.headers.getSetCookie()[0].split(';');

  sample.shop = await api.as('CHANNEL', 'shop');
  const { key } = await api.mutate('createApiKey', { name: 'retired', role: 'READ_ONLY' }, 'key { id }');
  await api.run(`mutation { revokeApiKey(apiKeyId: "${key.id}") { id } }`);
  await addWebhook(sample);
  return { user, cookie };
}

/** Its receiver takes one message and is then gone. That pauses it, so a restored store sends nothing anywhere. */
async function addWebhook({ api }: Sample) {
  let received = 0;
  const receiver = createServer((_, response) => response.writeHead(received++ ? 410 : 204).end());
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${receiver.address().port}/berth`;
  await api.mutate('createWebhook', { url, channel: 'shop', types: ['inventory.created'] }, 'secret');
  for (const code of ['Heard', 'Unheard']) await api.createDeparture({ code, stops: ['A', 'B'], leaves: START + 3e9 });
  await expect.poll(async () => (await api.run('{ webhooks { pausedBecause } }'))[0].pausedBecause).not.toBeNull();
  receiver.close();
}
