import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EmbeddedPostgres } from '#libs/event-store/embedded-postgres';

/** One server for the whole run, in which each test file makes its own database. BERTH_TEST_DATABASE_URL names another. */
export async function setup({ provide }) {
  if (process.env.BERTH_TEST_DATABASE_URL) return provide('postgres', process.env.BERTH_TEST_DATABASE_URL);
  const directory = mkdtempSync(join(tmpdir(), 'berth-test-'));
  const server = new EmbeddedPostgres(directory);
  provide('postgres', await server.start());
  return async () => {
    await server.stop();
    for (const path of [server.home, directory]) rmSync(path, { recursive: true, force: true });
  };
}
