import { v7 as uuid } from 'uuid';
import { attach, type View } from '#libs/event-store/command';
import { SYSTEM } from '#libs/event-store/stream';
import { horizonOf } from '#libs/policies/demand';
import { choosePolicy } from '#libs/policies/registry';
import type { Forecast } from '#libs/sales/networks/forecast';
import { LiveStock } from '#libs/sales/networks/live-stock';
import {
  findNetwork,
  FIRST_COME,
  networkLookup,
  networkStream,
  type Publication,
} from '#libs/sales/networks/network-state';
import { planningBasis } from '#libs/sales/networks/planning-basis';
import { markPublished } from '#libs/sales/networks/plans';
import { learnStayForecast } from '../properties/learn-property.js';
import { relearn } from '../forecasts/learn-job.js';
import { livePick } from '../forecasts/live-pick.js';
import { defineJob, type JobContext, jobFor, type JobKind, jobNote, type JobRequest } from '../queue/job-kind.js';
import { task as planTask } from './plan.task.js';

interface PlanData {
  /** A network, or an inventory in it. */
  readonly networkId: string;
  /** For a scheduled plan, the settings whose schedule it belongs to. */
  readonly settingsVersion?: number;
  /** Only a change of settings asked for it, so controls that already follow the settings will do. */
  readonly unlessCurrent?: boolean;
}

const NO_FORECAST = 'There is no forecast to plan for yet.';

/** Plans a network under its policy and forecast, publishes the controls, and queues the policy's next plans. */
export const planJob: JobKind<PlanData, unknown> = defineJob({
  name: 'plan',
  lane: 'live',
  async run(data, context) {
    const { store, solve, floor, plans } = context;
    const learned = await learnStayForecast(context, data.networkId);
    const brief = await store.read(networkLookup(data.networkId), (view) => briefing(view, data, learned));
    if (brief === NO_FORECAST) await context.jobs.add(relearn(data.networkId));
    if (typeof brief === 'string') return jobNote(brief);
    const { networkId, basis, settings, inForce } = brief;
    if (data.unlessCurrent && inForce?.settingsVersion === settings.settingsVersion) {
      await reschedule(context, networkId, { current: inForce });
      return jobNote('The controls already follow these settings.');
    }
    const pick = await livePick(context, networkId, settings.policy, basis);
    const policy = pick?.policy ?? settings.policy;
    const earlier =
      inForce?.settingsVersion === settings.settingsVersion && pick?.at === inForce.pick?.at
        ? await plans.load(inForce.planId)
        : undefined;
    const sameProducts = !basis.rolling && earlier?.basis.problem.products.length === basis.problem.products.length;
    const situation = { ...brief.situation, controls: sameProducts ? earlier.controls : undefined };
    const { packed, kind, replanAt } = await solve(planTask, {
      basis,
      situation,
      choice: policy,
      seed: settings.settingsVersion,
    });
    const planId = uuid();
    await plans.store(planId, networkId, store.clock(), packed);
    const published = await publish(context, networkId, { ...settings, policy, pick, planId, kind, replanAt });
    if (!published) return jobNote('Newer settings or controls came first, so nothing was published.');
    await reschedule(context, networkId, published);
    for (const id of basis.inventoryIds) await floor.settle(id, true);
    return jobNote(`Published controls version ${published.current.version}.`);
  },
});

export function replan(networkId: string): JobRequest {
  return jobFor(planJob, { networkId }, { subjectId: networkId, coalesce: true });
}

export function followSettings(networkId: string): JobRequest {
  return jobFor(planJob, { networkId, unlessCurrent: true }, { subjectId: networkId, coalesce: 'settings' });
}

/** All that the planner needs, or why there is nothing to plan. */
function briefing(view: View, data: PlanData, learned?: Forecast) {
  const network = findNetwork(view, data.networkId);
  if (!network) return 'The network no longer exists.';
  const { id, policy, forecastVersion, settingsVersion, controls: inForce } = network.state;
  const forecast = learned ?? network.state.forecast;
  if (data.settingsVersion !== undefined && (data.settingsVersion !== settingsVersion || id !== data.networkId)) {
    return 'The policy or forecast has changed since this was scheduled.';
  }
  if (policy.name === FIRST_COME.name) return 'First come, first served needs no plan.';
  if (!forecast && !choosePolicy(policy).policy.needsNoForecast) return NO_FORECAST;
  const basis = planningBasis(network.members, forecast ?? { from: view.now, entries: [] }, view.now);
  const situation = new LiveStock(basis, view).situation();
  if (situation.time >= horizonOf(basis.problem.demand)) return 'Sales have closed.';
  return {
    networkId: id,
    basis,
    situation,
    inForce,
    settings: { policy, forecastVersion, settingsVersion, plannedAt: view.now },
  };
}

interface Published {
  readonly current: Publication;
  readonly previous?: Publication;
}

function publish({ store }: JobContext, networkId: string, planned: Omit<Publication, 'version'>) {
  const stream = networkStream(networkId);
  return store.execute<Published | undefined>({
    origin: SYSTEM,
    streams: [stream],
    decide(view) {
      const state = view.state(stream);
      const { controls: previous, settingsVersion } = state;
      const overtaken = previous?.settingsVersion === settingsVersion && previous.plannedAt > planned.plannedAt;
      if (overtaken || settingsVersion !== planned.settingsVersion) return { answer: undefined };
      const current = { ...planned, version: state.controlsVersion + 1 };
      return {
        answer: { current, previous },
        appends: [state.append({ type: 'ControlsPublished', publication: current })],
        attachments: [attach(markPublished, { id: planned.planId })],
      };
    },
  });
}

/** Ids follow from the time that is due, so queueing a plan twice queues it once. */
async function reschedule({ jobs }: JobContext, networkId: string, { current, previous }: Published): Promise<void> {
  const scheduled = ({ replanAt, settingsVersion }: Publication) =>
    replanAt.map((runAt) => {
      const id = `plan-${networkId}-${settingsVersion}-${runAt}`;
      return { ...jobFor(planJob, { networkId, settingsVersion }, { subjectId: networkId, runAt }), id };
    });
  const wanted = scheduled(current);
  const queued = previous ? scheduled(previous) : [];
  for (const { id } of queued) if (!wanted.some((job) => job.id === id)) await jobs.withdraw(id);
  for (const job of wanted) await jobs.add(job);
}
