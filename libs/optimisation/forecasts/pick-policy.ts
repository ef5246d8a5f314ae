import { DAY } from '#libs/common/clock';
import { Random } from '#libs/common/random';
import { Forecaster } from '#libs/forecasting/forecaster';
import { wholeDemandOf } from '#libs/forecasting/hidden-demand';
import type { Observation, Service } from '#libs/forecasting/service';
import type { Context, PolicyPick } from '#libs/policies/method';
import type { Problem } from '#libs/policies/problem';
import { choosePolicy, type ChosenPolicy } from '#libs/policies/registry';
import type { InventoryState } from '#libs/sales/state/inventory-state';
import { everyFare } from '#libs/sales/state/offering';
import { candidatesFor, pickOnForecast } from '#libs/simulation/backtest';
import { replay } from '#libs/simulation/replay/replay';
import { closeOfSales } from '../history/demand-record.js';
import { marketOn } from '../history/markets.js';
import type { RecordedRequest } from '../history/recorded-requests.js';
import { type Knowledge, NetworkScript } from '../what-if/network-script.js';
import { learnedForecast } from './learned-forecast.js';

export interface Evidence {
  /** With nothing sold. */
  readonly members: readonly InventoryState[];
  /** On the forecast in force. */
  readonly problem: Problem;
  /** Staff vouch for that forecast. */
  readonly supplied: boolean;
  /** Of the line of the first member. */
  readonly history: readonly Service[];
  readonly now: number;
}

const MOST_CASES = 21;
const ENOUGH_CASES = 8;

/**
 * Backtests on the line's latest departures. The cases are drawn from the forecast instead where history cannot serve:
 * for several inventories, for choosing customers, and for a young line whose forecast staff supplied.
 */
export function pickPolicy(chosen: ChosenPolicy, evidence: Evidence, context: Context): PolicyPick | undefined {
  const { members, problem, supplied, history, now } = evidence;
  const finished = history.filter(({ closes }) => closes <= now / DAY).sort((a, b) => a.closes - b.closes);
  // A departure that was already selling before any had finished had no forecast, and so tests nothing.
  const testable = finished.filter(({ observations }) => observations.every(({ time }) => time >= finished[0].closes));
  const cases = testable.slice(-MOST_CASES);
  if (members.length > 1 || problem.choice || (supplied && cases.length < ENOUGH_CASES)) {
    return pickOnForecast(problem, chosen, context);
  }
  const { cancellations } = new Forecaster(finished, now / DAY);
  const scripts = cases.map((service, index) => {
    const demand = wholeDemandOf(service, cancellations, new Random(context.seed, index));
    return scriptOf(members[0], service, demand, finished, context.seed);
  });
  const trials = candidatesFor(problem, chosen).map((policy, at, all) => {
    context.progress?.(at / all.length, `Backtesting ${policy.name}`);
    const sell = (script: NetworkScript) =>
      replay(script.under(choosePolicy(policy)), { seed: context.seed, stopped: context.stopped });
    return { policy, revenues: scripts.map((script) => sell(script).revenue) };
  });
  return chosen.policy.picker?.pick(trials, `${cases.length} past departures`, chosen.options);
}

/** A past departure's demand, moved in time to meet this one's places and fares, with the forecasts of its own day. */
function scriptOf(
  state: InventoryState,
  service: Service,
  demand: readonly Observation[],
  history: readonly Service[],
  seed: number,
) {
  const { id, offering, definition } = state;
  const shift = closeOfSales(offering) - service.closes * DAY;
  const fares = new Map(everyFare(offering).map((fare) => [marketOn(offering, fare, fare.family.code), fare]));
  const requests = demand.flatMap(({ market, time, size, cancelledAt }): RecordedRequest | [] => {
    const fare = fares.get(market);
    if (!fare) return [];
    const { from, to, pool, family, price } = fare;
    const refund = (price * size * family.refundPercent) / 100;
    const cancellation = cancelledAt === undefined ? undefined : { at: cancelledAt * DAY + shift, refund };
    const trips = [{ inventoryId: id, from, to, pool, family: family.code }];
    return {
      at: Math.round(time * DAY + shift),
      trips,
      size,
      fare: price * size,
      shopper: '',
      answer: 'sold',
      cancellation,
    };
  });

  const known = new Map<number, Knowledge>();
  const knowledgeAt = (instant: number): Knowledge => {
    let knowledge = known.get(instant);
    if (!knowledge) {
      const [forecast] = new Forecaster(history, (instant - shift) / DAY).forecast([service]);
      const learned = learnedForecast([{ id, code: definition.code, offering, forecast }], instant);
      // Once there is a forecast it is made afresh only a few times, which is enough to tell policies apart.
      const until = instant + (learned ? Math.max(3 * DAY, 0.7 * (closeOfSales(offering) - instant)) : DAY);
      known.set(instant, (knowledge = { members: [state], forecast: learned, until }));
    }
    return knowledge;
  };
  return new NetworkScript([state], requests, knowledgeAt, seed);
}
