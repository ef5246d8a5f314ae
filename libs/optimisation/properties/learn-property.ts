import { isDeepStrictEqual } from 'node:util';
import { SYSTEM } from '#libs/event-store/stream';
import { policyNamed } from '#libs/policies/registry';
import { readStayDemand } from '#libs/projections/stay-demand';
import type { Forecast, ForecastEntry } from '#libs/sales/networks/forecast';
import { findNetwork, networkLookup } from '#libs/sales/networks/network-state';
import { isProperty, propertyNamed } from '#libs/sales/properties/property-state';
import { LocalDays } from '#libs/sales/properties/local-days';
import { inventoryStream } from '#libs/sales/state/inventory-state';
import { MEMORY_DAYS } from '../forecasts/property-history.js';
import type { JobContext } from '../queue/job-kind.js';
import { type Lessons, task } from './learn-stays.task.js';

type Learner = Pick<JobContext, 'store' | 'database' | 'solve'>;

/** For a network of properties whose policy needs a forecast, unless staff have supplied one for nights still to come. */
export async function learnStayForecast(context: Learner, networkId: string): Promise<Forecast | undefined> {
  const { ids, now } = await context.store.read(networkLookup(networkId), (view) => {
    const { state, members = [] } = findNetwork(view, networkId) ?? {};
    const properties = members.filter(isProperty);
    const isToCome = ({ trips }: Pick<ForecastEntry, 'trips'>) =>
      trips[0].from >= properties[0].offering.days.dayAt(view.now);
    const { entries = [], segments = [] } = state?.forecast ?? {};
    const wanted = state && properties.length > 0 && !policyNamed(state.policy.name)?.needsNoForecast;
    const supplied = wanted && [...entries, ...segments.flatMap(({ alternatives }) => alternatives)].some(isToCome);
    return { ids: wanted && !supplied ? properties.map(({ id }) => id) : [], now: view.now };
  });
  const lessons: Lessons[] = [];
  for (const id of ids) lessons.push(await learnProperty(context, id, { forecast: true }));
  const entries = lessons.flatMap((learned) => learned.entries);
  return entries.length > 0 ? { from: now, entries, uncertainty: lessons[0].uncertainty } : undefined;
}

/**
 * Learns from a property's stays, and records the show rates. The forecast stays out of the log, which would otherwise
 * grow by megabytes a day: the plan that is made from it keeps it.
 */
export async function learnProperty(
  { store, database, solve }: Learner,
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
