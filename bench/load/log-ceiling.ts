import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { appendEvents, readLog } from '#libs/event-store/log';
import { runAll } from '#libs/event-store/rows';

const BATCH = 64;
const WRITERS = 2;

/**
 * Events a second that can be appended and committed. Writers take turns at this step, whatever they sell, so no number
 * of processes gets more from one database. It copies a real booking, into streams that nothing reads.
 */
export async function logCeiling(connectionString: string, seconds: number): Promise<number> {
  const pool = new pg.Pool({ connectionString });
  const [{ event, actor, channel, at }] = await readLog(pool, { types: ['Booked'], limit: 1 });
  const startedAt = performance.now();
  let events = 0;
  const writer = async () => {
    const stream = `benchmark/${randomUUID()}`;
    for (let version = 0; performance.now() - startedAt < 1000 * seconds; events += BATCH) {
      const batch = Array.from({ length: BATCH }, () => ({ stream, version: ++version, actor, channel, at, event }));
      await runAll(pool, appendEvents(batch));
    }
  };
  await Promise.all(Array.from({ length: WRITERS }, writer));
  const rate = (1000 * events) / (performance.now() - startedAt);
  await pool.end();
  return rate;
}
