import { setTimeout as pause } from 'node:timers/promises';
import { range } from '#libs/common/arrays';
import { dayNumber } from '#libs/common/calendar';
import { InputError } from '#libs/common/input-error';
import { YEAR } from '#libs/forecasting/comparables';
import { readStayDemand } from '#libs/projections/stay-demand';
import { LocalDays } from '#libs/sales/properties/local-days';
import { inventoryNamed, inventoryStream } from '#libs/sales/state/inventory-state';
import type { Period } from '#libs/simulation/replay/stay-book';
import { MEMORY_DAYS } from '../forecasts/property-history.js';
import { readNetworkLog, readSearches } from '../history/network-log.js';
import { historyOf, runNamed, seriesOf } from '../history/line-history.js';
import type { PackedHistory } from '../history/packed-record.js';
import { defineJob, type JobContext, jobFor } from '../queue/job-kind.js';
import type { Findings, Lanes } from './findings.js';
import { task as propertyTask } from './property-replay.task.js';
import { task as replayTask } from './replay.task.js';
import { resultOf } from './result.js';
import { type Scenario, scenarioInput } from './scenario.js';
import { type Scope, scopeOf } from './scenario-scope.js';

/** A share of a scenario that any worker can do. All parts read the log up to the same time. */
interface Part {
  readonly scenario: Scenario;
  readonly networks: Scope['networks'];
  readonly lanes: Lanes;
  readonly asOf: number;
}

const NETWORKS_IN_A_PART = 10;
const PARTS_ON_OFFER = 4;
const POLL_MS = 250;
/** Enough for the guests who are in the house at the starting point to have arrived. */
const SETTLING_DAYS = 21;
const FAR_OFF = 2 ** 30;

export const whatIfPartJob = defineJob({
  name: 'what-if-part',
  lane: 'optimisation',
  run: (part: Part, context) => runPart(part, context),
});

/**
 * Reads the log and writes only the scenario's result. It offers its parts to other workers and takes back each that
 * none has started, so it never waits for a job that is itself waiting for a free worker.
 */
export const whatIfJob = defineJob({
  name: 'what-if',
  lane: 'optimisation',
  async run({ scenarioId }: { scenarioId: string }, context) {
    const { database, store } = context;
    const { rows } = await database.pool.query<{ input: unknown }>('SELECT input FROM scenario WHERE id = $1', [
      scenarioId,
    ]);
    if (rows.length === 0) throw new InputError('', 'The scenario was deleted');
    const scenario = scenarioInput.parse(rows[0].input);
    const { networks, definitions } = await scopeOf(database.pool, store, scenario);
    const asOf = store.clock();
    const parts = partsOf(scenario, networks, asOf);

    const findings = await runParts(parts, scenarioId, context);
    const result = resultOf(scenario, findings, definitions[0].currency, asOf);
    await database.pool.query('UPDATE scenario SET result = $2 WHERE id = $1', [scenarioId, JSON.stringify(result)]);
    return result;
  },
});

/** Only a few parts are on offer at a time, so that planning never waits long behind them. */
async function runParts(parts: readonly Part[], subjectId: string, context: JobContext): Promise<Findings[]> {
  const { jobs } = context;
  const offered: (string | undefined)[] = [undefined];
  const findings: Findings[] = [];
  try {
    for (const [at, part] of parts.entries()) {
      for (const next of parts.slice(offered.length, at + 1 + PARTS_ON_OFFER)) {
        offered.push(await jobs.add(jobFor(whatIfPartJob, next, { subjectId })));
      }
      context.progress(at / parts.length, `Part ${at + 1} of ${parts.length}`);
      const done = await doneElsewhere(context, offered[at]);
      findings.push(...(done ?? (await runPart(part, context, { before: at, of: parts.length }))));
      offered[at] = undefined;
    }
  } finally {
    for (const id of offered) if (id && (await jobs.find(id))) await jobs.cancel(id);
  }
  return findings;
}

/** Many networks are split among the parts, and for a few each policy has a part to itself. */
function partsOf(scenario: Scenario, all: Scope['networks'], asOf: number): Part[] {
  const policies = [...scenario.policies.keys()];
  const together = [{ baseline: true, policies }];
  const apart = [
    ...policies.map((index) => ({ baseline: false, policies: [index] })),
    { baseline: true, policies: [] },
  ];
  return range(0, Math.ceil(all.length / NETWORKS_IN_A_PART)).flatMap((chunk) => {
    const networks = all.slice(chunk * NETWORKS_IN_A_PART, (chunk + 1) * NETWORKS_IN_A_PART);
    return (all.length > NETWORKS_IN_A_PART ? together : apart).map((lanes) => ({ scenario, networks, lanes, asOf }));
  });
}

/** Undefined if the part is this job's to do: nobody has started it, or it failed, and must fail here to be reported. */
async function doneElsewhere({ jobs, signal }: JobContext, id: string | undefined): Promise<Findings[] | undefined> {
  while (id !== undefined) {
    const job = await jobs.find(id);
    if (job?.status === 'COMPLETED') return job.result as Findings[];
    if (job?.status === 'WAITING' || job?.status === 'SCHEDULED') await jobs.cancel(id);
    if (job?.status !== 'RUNNING') break;
    await pause(POLL_MS, undefined, { signal });
  }
  return undefined;
}

async function runPart(
  { scenario, networks, lanes, asOf }: Part,
  context: JobContext,
  share = { before: 0, of: 1 },
): Promise<Findings[]> {
  const { pool } = context.database;
  const [id] = networks[0].inventoryIds;
  const definition = await context.store.read(
    [inventoryStream(id)],
    (view) => inventoryNamed(view, id, 'networkId').definition,
  );
  if (definition.kind === 'property') {
    const period = periodOf(scenario, LocalDays.in(definition.timeZone), asOf);
    const stays = await readStayDemand(pool, id, definition, {
      from: period.from - MEMORY_DAYS,
      to: Math.min(period.to, FAR_OFF),
    });
    return context.solve(propertyTask, { property: { id, definition, stays, period, asOf }, scenario, lanes });
  }

  const histories = new Map<string, PackedHistory>();
  const recorded = [];
  for (const network of networks) {
    const series: string[] = [];
    for (const member of network.inventoryIds) {
      const run = await runNamed(pool, member);
      series.push(seriesOf(run));
      if (!histories.has(seriesOf(run))) histories.set(seriesOf(run), await historyOf(context, run, asOf));
    }
    const events = (await readNetworkLog(pool, network.inventoryIds)).filter(({ at }) => at <= asOf);
    recorded.push({ ...network, series, events, searches: await readSearches(pool, network.inventoryIds, asOf) });
  }
  return context.solve(replayTask, { scenario, networks: recorded, histories, lanes, share });
}

/** By default the last year and all that is to come, or from shortly before the starting point. */
function periodOf({ from, through, startingAt }: Scenario, days: LocalDays, asOf: number): Period {
  const usual = startingAt === undefined ? days.dayAt(asOf) - YEAR : days.dayAt(startingAt) - SETTLING_DAYS;
  const end = through === undefined ? Infinity : dayNumber(through) + 1;
  return { from: from === undefined ? Math.min(usual, end - 1) : dayNumber(from), to: end };
}
