import { call } from './client';

const uploaded = new WeakMap<File, string>();

/** Sends a file once, and returns the id by which a mutation names it. */
export async function upload(file: File): Promise<string> {
  const known = uploaded.get(file);
  if (known) return known;
  const response = await call(`/uploads?${new URLSearchParams({ name: file.name })}`, 'POST', file);
  const { id } = (await response.json()) as { id: string };
  uploaded.set(file, id);
  return id;
}
