import type { Client } from './client.js';

/** Returns the upload's id. */
export async function upload({ url, key }: Pick<Client, 'url' | 'key'>, { name, bytes }) {
  const response = await fetch(`${url}/uploads?${new URLSearchParams({ name })}`, {
    method: 'POST',
    headers: { authorization: `Bearer ${key}`, 'content-type': 'application/octet-stream' },
    body: bytes,
  });
  const { id, message } = await response.json();
  if (!response.ok) throw new Error(`${response.status} ${message}`);
  return id as string;
}

/** Starts an import, waits for it, and returns its report with each count as a field. */
export async function runImport(api: Client, mutation: string, input: object) {
  const { id } = await api.mutate(mutation, input, 'id');
  const { counts, ...report } = await api.result(
    id,
    '... on ImportReport { dryRun summary counts { name value } warnings }',
  );
  return { ...report, ...Object.fromEntries(counts.map(({ name, value }) => [name, value])) };
}
