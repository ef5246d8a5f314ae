import { isDeepStrictEqual } from 'node:util';
import { SYSTEM } from '#libs/event-store/stream';
import { readStayDemand } from '#libs/projections/stay-demand';
import { propertyNamed } from '#libs/sales/properties/property-state';
import { LocalDays } from '#libs/sales/properties/local-days';
import { inventoryStream } from '#libs/sales/state/inventory-state';
import type { JobContext } from '../queue/job-kind.js';
import { type Lessons, task } from './learn-stays.task.js';

/** Two years, and the weeks either side of the same day. */
const MEMORY_DAYS = 770;

/**
 * Learns from a property's stays, and records the show rates. The forecast stays out of the log, which would otherwise
 * grow by megabytes a day: the plan that is made from it keeps it.
 */
export async function learnProperty(
  { store, database, solve }: Pick<JobContext, 'store' | 'database' | 'solve'>,
  id: string,
  { forecast }: { forecast: boolean },
): Promise<Lessons> {
  const stream = inventoryStream(id);
  const definition = await store.read([stream], (view) => propertyNamed(view, id).definition);
  const now = LocalDays.in(definition.timeZone).timeAt(store.clock());
  const window = { from: Math.floor(now), to: Math.floor(now) + definition.planningDays };
  const stays = await readStayDemand(database.pool, id, definition, { from: window.from - MEMORY_DAYS, to: window.to });
  const [pools, plans] = [definition.roomTypes, definition.families].map((all) => all.map(({ code }) => code));
  const lessons = await solve(task, { inventoryId: id, pools, plans, stays, now, window, forecast });
  const { showRates } = lessons;
  await store.execute({
    origin: SYSTEM,
    streams: [stream],
    decide(view) {
      const state = propertyNamed(view, id);
      const isNews = showRates && !isDeepStrictEqual(showRates, state.definition.showRates);
      return { answer: undefined, appends: isNews ? [state.append({ type: 'ShowRatesEstimated', showRates })] : [] };
    },
  });
  return lessons;
}
