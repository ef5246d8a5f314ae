import { LRUCache } from 'lru-cache';
import { DAY } from '#libs/common/clock';
import type { PolicyPick } from '#libs/policies/method';
import { type MethodChoice, policyNamed } from '#libs/policies/registry';
import { learningOf } from '#libs/sales/networks/learning';
import { networkLookup, networkNamed, type PublishedPick } from '#libs/sales/networks/network-state';
import type { PlanningBasis } from '#libs/sales/networks/planning-basis';
import { historyOf, runNamed, seriesOf } from '../history/line-history.js';
import type { JobContext } from '../queue/job-kind.js';
import { task as propertyTask } from './pick-for-property.task.js';
import { task as pickTask } from './pick.task.js';
import { propertyHistory } from './property-history.js';

/** A pick that rests on history is made again after this long, and daily while there is too little of it. */
const LIFETIME = 7 * DAY;

/** The departures of one line share a backtest, if their places and fares are the same. */
const shared = new LRUCache<string, PolicyPick>({ max: 1000 });

/** The policy that a picking one hands a live network over to. Undefined for any other policy. */
export async function livePick(
  context: JobContext,
  networkId: string,
  choice: MethodChoice,
  basis: PlanningBasis,
): Promise<PublishedPick | undefined> {
  if (!policyNamed(choice.name)?.picker) return undefined;
  const { now, earlier, definitions, learning, forecastVersion } = await context.store.read(
    networkLookup(networkId),
    (view) => {
      const network = networkNamed(view, networkId);
      const { controls, forecastVersion: version } = network.state;
      const own = network.members.map(({ definition }) => definition);
      return {
        now: view.now,
        earlier: controls?.pick,
        definitions: own,
        learning: learningOf(network),
        forecastVersion: version,
      };
    },
  );
  const grounds = JSON.stringify([choice, learning ? learning.like : forecastVersion]);
  const lifetime = earlier?.gains.length ? LIFETIME : DAY;
  if (earlier?.grounds === grounds && now - earlier.at < lifetime) return earlier;

  const [first] = definitions;
  if (first.kind === 'property') {
    const past = await propertyHistory(context.database.pool, basis.inventoryIds[0], first, now);
    const pick = await context.solve(propertyTask, { choice, sections: first.sections, ...past });
    return pick && { ...pick, at: now, grounds };
  }
  const run = await runNamed(context.database.pool, basis.inventoryIds[0]);
  const history = await historyOf(context, run, now, learning?.like);
  const offer = [basis.problem.inventories, definitions.map((definition) => 'fares' in definition && definition.fares)];
  const key = JSON.stringify([seriesOf(run), grounds, offer, history.own.length, Math.floor(now / DAY)]);
  const sharable = learning && definitions.length === 1;
  const pick =
    (sharable && shared.get(key)) ||
    (await context.solve(pickTask, { choice, basis, definitions, supplied: !learning, history, now }));
  if (sharable) shared.set(key, pick);
  return pick && { ...pick, at: now, grounds };
}
