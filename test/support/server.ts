import { afterAll } from 'vitest';
import { startApi } from '#apps/api/server';
import { Runtime } from '#apps/runtime/runtime';
import { readSettings } from '#apps/runtime/settings';
import { startWorker } from '#apps/worker/worker';
import { ADMIN_KEY, Client } from './client.js';
import { createDatabase } from './database.js';

/**
 * Berth in this process, on a database of its own, until the test file ends. Call it at the top of the file. Solver
 * threads and migrations load from `dist`. To move the clock of Berth and of its queue, use `setClock`.
 */
export async function startBerth({ worker = true, env = {}, databaseUrl = '' } = {}) {
  const database = databaseUrl ? undefined : await createDatabase();
  const variables = {
    DATABASE_URL: database?.url ?? databaseUrl,
    PORT: '0',
    BERTH_ADMIN_KEY: ADMIN_KEY,
    BERTH_LOG_LEVEL: 'error',
  };
  // Generous, so that a busy machine does not turn a solver's answer into a fallback.
  const settings = readSettings({ ...variables, BERTH_SOLVER_DEADLINE_MS: '30000', ...env });
  const runtime = await Runtime.open(settings, () => Date.now());
  afterAll(async () => {
    await runtime.close();
    await database?.drop();
  });
  if (worker) await startWorker(runtime);
  const url = await startApi(runtime);
  const sql = async (text: string, values: unknown[] = []) =>
    (await runtime.services.database.pool.query(text, values)).rows;
  return { url, runtime, services: runtime.services, databaseUrl: variables.DATABASE_URL, api: new Client(url), sql };
}
