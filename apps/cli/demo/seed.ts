import { readLog } from '#libs/event-store/log';
import type { Runtime } from '../../runtime/runtime.js';
import { sellConcert } from './concert.js';
import { sellHotel } from './hotel.js';
import { sellParallelTrains } from './parallel-trains.js';
import { sellShinkansen } from './shinkansen.js';
import { SIMULATED, Stage } from './stage.js';

const ACTS: Readonly<Record<string, (stage: Stage) => Promise<void>>> = {
  'three Shinkansen': sellShinkansen,
  'three trains that compete': sellParallelTrains,
  'a concert': sellConcert,
  'a hotel': sellHotel,
};

/**
 * Fills an empty database with simulated sales, through the same commands as real ones. A database with sales of its
 * own is left alone. Says whether this one is a demo's.
 */
export async function seedDemo(runtime: Runtime): Promise<boolean> {
  const [first] = await readLog(runtime.services.database.pool, { limit: 1 });
  if (first?.actor === SIMULATED.actor) return true;
  if (first) {
    process.stderr.write('This database holds sales of its own, so it gets no sample data and no demo user.\n');
    return false;
  }

  const stage = new Stage(runtime);
  try {
    for (const [what, act] of Object.entries(ACTS)) {
      process.stderr.write(`Selling ${what} to simulated customers...\n`);
      await act(stage);
    }
    return true;
  } finally {
    await stage.close();
  }
}
