import { groupBy } from '#libs/common/arrays';
import { HOUR, isoTime } from '#libs/common/clock';
import type { View } from '#libs/event-store/command';
import { SYSTEM } from '#libs/event-store/stream';
import type { ServiceForecast } from '#libs/forecasting/forecaster';
import { learningOf } from '#libs/sales/networks/learning';
import { findNetwork, networkLookup, networkNamed } from '#libs/sales/networks/network-state';
import { lastClose } from '../history/demand-record.js';
import { currentRecord, historyOf, runNamed, seriesOf } from '../history/line-history.js';
import type { PackedRecord } from '../history/packed-record.js';
import { defineJob, type JobContext, jobFor, jobNote, type JobRequest } from '../queue/job-kind.js';
import { task as learnTask } from './learn.task.js';
import { learnedForecast, refreshInterval } from './learned-forecast.js';

interface LearnData {
  readonly networkIds: readonly string[];
  readonly evenIfFresh?: boolean;
}

/** Makes new versions of the forecasts of networks that learn theirs. Those of one line share one reading of its history. */
export const learnJob = defineJob({
  name: 'forecast',
  lane: 'live',
  async run({ networkIds, evenIfFresh = false }: LearnData, context) {
    const now = context.store.clock();
    const briefs = [];
    for (const id of networkIds) briefs.push(await context.store.read(networkLookup(id), (view) => briefing(view, id)));
    const learners = briefs.flatMap((brief) => (brief && (brief.due || evenIfFresh) ? { ...brief, evenIfFresh } : []));
    if (learners.length === 0)
      return jobNote('The forecast is fresh or one that staff supplied, or sales have closed.');

    const forecasts = await forecastMembers(context, learners, now);
    let made = 0;
    for (const learner of learners) made += Number(await publish(context, learner, forecasts, now));
    if (forecasts.size > 0 && made === 0) return jobNote('A newer forecast or other settings came first.');
    if (made === 0)
      return jobNote('No earlier departure like it has finished. Name a comparable line, or supply a forecast.');
    return jobNote(made === 1 ? 'Learned a new forecast.' : `Learned ${made} new forecasts.`);
  },
});

export function relearn(networkId: string, { evenIfFresh = false } = {}): JobRequest {
  return jobFor(learnJob, { networkIds: [networkId], evenIfFresh }, { subjectId: networkId, coalesce: !evenIfFresh });
}

const STEERED = `
  SELECT network_id AS id, min(coalesce(definition->>'line', code)) AS line FROM inventory
  WHERE kind <> 'property' AND starts_at > $1 AND NOT cancelled AND EXISTS (
    SELECT FROM log_event WHERE stream = 'network/' || network_id AND type IN ('PolicyChosen', 'LearningSet'))
  GROUP BY network_id`;

export const refreshForecastsJob = defineJob({
  name: 'refresh-forecasts',
  lane: 'housekeeping',
  every: 6 * HOUR,
  async run(_: undefined, { database, store, jobs }) {
    const { rows } = await database.pool.query<{ id: string; line: string }>(STEERED, [isoTime(store.clock())]);
    for (const [line, networks] of groupBy(rows, (row) => row.line)) {
      const networkIds: string[] = [];
      for (const { id } of networks) {
        if (await store.read(networkLookup(id), (view) => briefing(view, id)?.due)) networkIds.push(id);
      }
      if (networkIds.length > 0) await jobs.add(jobFor(learnJob, { networkIds }, { subjectId: line, coalesce: true }));
    }
  },
});

type Learner = NonNullable<ReturnType<typeof briefing>> & { readonly evenIfFresh: boolean };

function briefing(view: View, id: string) {
  const network = findNetwork(view, id);
  const learning = network && learningOf(network);
  if (!learning) return undefined;
  const { state, members } = network;
  const timeToGo = lastClose(members) - view.now;
  if (timeToGo <= 0) return undefined;
  const due = !state.forecast || view.now - state.forecast.from >= refreshInterval(timeToGo);
  return { id: state.id, learning, memberIds: state.inventoryIds, due };
}

async function forecastMembers(context: JobContext, learners: readonly Learner[], now: number) {
  const members = [];
  for (const { memberIds, learning } of learners) {
    for (const id of memberIds) members.push({ run: await runNamed(context.database.pool, id), like: learning.like });
  }
  const forecasts = new Map<string, ServiceForecast | undefined>();
  for (const alike of groupBy(members, ({ run, like }) => `${seriesOf(run)} ${like}`).values()) {
    context.progress(forecasts.size / members.length, alike[0].run.route);
    const history = await historyOf(context, alike[0].run, now, alike[0].like);
    if (history.own.length + (history.like?.length ?? 0) === 0) continue;
    const targets: PackedRecord[] = [];
    for (const { run } of alike) targets.push(await currentRecord(context, run.id));
    const made = await context.solve(learnTask, { history, targets, now });
    alike.forEach(({ run }, at) => forecasts.set(run.id, made[at]));
  }
  return forecasts;
}

/** Staff may have supplied a forecast or changed the settings meanwhile, or another job may have been quicker. */
function publish(
  { store }: JobContext,
  { id, learning, evenIfFresh }: Learner,
  forecasts: Map<string, ServiceForecast | undefined>,
  now: number,
) {
  return store.execute({
    origin: SYSTEM,
    streams: networkLookup(id),
    decide(view) {
      const current = briefing(view, id);
      if (!current || current.learning.like !== learning.like || !(current.due || evenIfFresh))
        return { answer: false };
      const network = networkNamed(view, id);
      const members = network.members.map(({ id: member, definition: { code }, offering }) => {
        return { id: member, code, offering, forecast: forecasts.get(member) };
      });
      const forecast = learnedForecast(members, now, current.learning.adjustments);
      return {
        answer: !!forecast,
        appends: forecast ? [network.state.append({ type: 'ForecastSet', forecast, learned: true })] : [],
      };
    },
  });
}
