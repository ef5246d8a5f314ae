import { InputError } from '#libs/common/input-error';
import { readLog } from '#libs/event-store/log';
import type { Runtime } from '../../runtime/runtime.js';
import { sellConcert } from './concert.js';
import { sellHotel } from './hotel.js';
import { sellParallelTrains } from './parallel-trains.js';
import { sellShinkansen } from './shinkansen.js';
import { SIMULATED, Stage } from './stage.js';

const ACTS: readonly ((stage: Stage) => Promise<void>)[] = [sellShinkansen, sellParallelTrains, sellConcert, sellHotel];

/** Fills an empty database with simulated sales, through the same commands as real ones. */
export async function seedDemo(runtime: Runtime): Promise<void> {
  const [first] = await readLog(runtime.services.database.pool, { limit: 1 });
  if (first?.actor === SIMULATED.actor) return;
  if (first)
    throw new InputError(
      '',
      'This database holds sales of its own. Use "berth serve", or another database for the demo.',
    );

  process.stderr.write('Selling the sample inventories to simulated customers...\n');
  const stage = new Stage(runtime);
  try {
    for (const act of ACTS) await act(stage);
  } finally {
    await stage.close();
  }
}
