import { countUpTo, groupBy, range, sumBy } from '#libs/common/arrays';
import { Random } from '#libs/common/random';
import { Forecaster } from '#libs/forecasting/forecaster';
import { priceResponse } from '#libs/forecasting/price-response';
import type { Service } from '#libs/forecasting/service';
import type { Context, PolicyPick } from '#libs/policies/method';
import { choosePolicy, type MethodChoice } from '#libs/policies/registry';
import { explanationOf } from '#libs/sales/networks/learning';
import { FIRST_COME } from '#libs/sales/networks/network-state';
import { inventoryStream } from '#libs/sales/state/inventory-state';
import { hindsightOptimum } from '#libs/simulation/hindsight-optimum';
import { countsOf, type Measures } from '#libs/simulation/replay/measures';
import { replay } from '#libs/simulation/replay/replay';
import { pickPolicy } from '../forecasts/pick-policy.js';
import { Past } from '../history/past.js';
import { type RecordedRequest, recordedRequests } from '../history/recorded-requests.js';
import { type Baseline, type Finding, findingOf, type Replayer, type Trial } from './findings.js';
import { type ForecastSource, NetworkKnowledge, type RecordedNetwork } from './network-knowledge.js';
import { NetworkScript } from './network-script.js';
import { copiesOf, priceFactor, type Scenario } from './scenario.js';

const SOURCES: Record<ForecastSource, string> = {
  recorded: 'Policies plan from each forecast that was set, from the time that it was set.',
  learned: 'Where no forecast had been set, one is learned from the departures that had finished by then.',
  perfect: 'Policies plan from the requests that really came, which no forecast could match.',
  none: 'At times there was no forecast and nothing to learn one from, and policies that need one sold first come.',
};
const HINDSIGHT_SECONDS = 10;
/** A refused request takes the fate of one of so many sales at its fare, nearest in time. */
const NEIGHBOURS = 20;

/** One network of departures or shows, sold again under a scenario. */
export class NetworkReplay implements Replayer {
  private readonly requests: readonly RecordedRequest[];
  private readonly knowledge: NetworkKnowledge;
  private readonly elasticity: number;
  private readonly priceNote?: string;

  constructor(
    private readonly network: RecordedNetwork,
    private readonly histories: readonly (readonly Service[])[],
    private readonly scenario: Scenario,
    private readonly context: Context,
  ) {
    this.requests = recordedRequests(
      network.inventoryIds,
      network.events,
      scenario.searchConversion > 0 ? network.searches : [],
    );
    const measured =
      scenario.fares.length > 0 && scenario.elasticity === undefined
        ? priceResponse(new Forecaster(histories[0], Infinity).almanac.completed)
        : undefined;
    this.elasticity = scenario.elasticity ?? measured?.estimate?.elasticity ?? 0;
    this.priceNote =
      measured && `${measured.explanation}${measured.estimate ? '' : ' Demand is taken not to respond.'}`;
    this.knowledge = new NetworkKnowledge(network, scenario, this.elasticity, histories, this.requests);
  }

  get assumptions(): string[] {
    return [
      ...Array.from(this.knowledge.sources, (source) => SOURCES[source]),
      ...(this.priceNote ? [this.priceNote] : []),
    ];
  }

  baseline(): Baseline {
    const worlds = range(0, this.world(0).drawn ? this.scenario.runs : 1).map((run) => this.world(run).script);
    const optima = worlds.map(({ stock, path }) =>
      hindsightOptimum(stock, path, { seconds: HINDSIGHT_SECONDS / worlds.length }),
    );
    const mean = (part: 'best' | 'bound') => sumBy(optima, (optimum) => optimum[part]) / optima.length;
    return {
      actual: actualOf(this.network, this.requests),
      firstCome: this.under(FIRST_COME),
      hindsight: { best: mean('best'), bound: mean('bound') },
    };
  }

  under(choice: MethodChoice): Finding {
    const asked = choosePolicy(choice);
    let pick: PolicyPick | undefined;
    return findingOf(this.scenario.runs, (run): Trial => {
      const { script, requests, drawn } = this.world(run);
      const policy = script.under(asked, ({ problem }, { members, forecast }, now) => {
        const evidence = { members, problem, now, history: this.histories[0], supplied: !explanationOf(forecast) };
        if (asked.policy.picker) pick ??= pickPolicy(asked, evidence, this.context);
        return choosePolicy(pick?.policy ?? choice, problem);
      });
      const { startingAt = 0 } = this.scenario;
      const settled = requests.filter(({ at }) => at < startingAt).map(({ answer }) => answer === 'sold');
      const replayed = replay({ ...policy, settled }, { seed: this.context.seed, stopped: this.context.stopped });
      const capacity = sumBy(script.stock.resources, (resource) => resource.capacity);
      const used = replayed.stock.unitsSold();
      const measures = { revenue: replayed.revenue, used, capacity, ...countsOf(replayed), turnedAway: 0 };
      return {
        run: replayed,
        measures,
        drawn,
        requests: this.describe(requests),
        picks: pick ? [pick.explanation] : [],
      };
    });
  }

  /** The requests of one run. The same run gives every policy the same. */
  private world(run: number) {
    const { scenario, elasticity } = this;
    const random = new Random(scenario.seed, run);
    const sales = groupBy(
      this.requests.filter(({ answer }) => answer === 'sold'),
      ({ trips }) => trips[0].family,
    );
    const times = new Map(Array.from(sales, ([family, sold]) => [family, sold.map(({ at }) => at)]));
    let drawn = false;
    const requests = this.requests.flatMap((request): RecordedRequest[] => {
      const { at, trips, answer } = request;
      if (at < (scenario.startingAt ?? 0)) return [request];
      const price = priceFactor(scenario, trips[0]);
      const factor = price ** elasticity * (answer === 'searched' ? scenario.searchConversion : 1);
      const first = Math.max(0, countUpTo(times.get(trips[0].family) ?? [], at) - NEIGHBOURS / 2);
      const models =
        answer === 'sold' ? [request] : (sales.get(trips[0].family) ?? []).slice(first, first + NEIGHBOURS);
      drawn ||= !Number.isInteger(factor) || (answer !== 'sold' && models.some(({ cancellation }) => cancellation));
      const fare = Math.round(request.fare * price);
      return range(0, copiesOf(factor, random.uniform())).map(() => ({
        ...request,
        fare,
        cancellation: fateLike(models[random.below(models.length)], at, fare),
      }));
    });
    const script = new NetworkScript(
      this.knowledge.membersAt(Infinity),
      requests,
      this.knowledge.at,
      scenario.seed + run,
    );
    return { script, requests, drawn };
  }

  private describe(requests: readonly RecordedRequest[]): Trial['requests'] {
    const offerings = new Map(this.knowledge.membersAt(Infinity).map(({ id, offering }) => [id, offering]));
    return requests.map(({ at, trips, size: partySize, fare: price, answer }) => {
      const [first, last] = [trips[0], trips[trips.length - 1]];
      const from = offerings.get(first.inventoryId)?.labelOf(first.from) ?? '';
      const to = offerings.get(last.inventoryId)?.labelOf(last.to) ?? '';
      return { at, inventoryId: first.inventoryId, from, to, partySize, price, sold: answer === 'sold' };
    });
  }
}

export function actualOf(network: RecordedNetwork, requests: readonly RecordedRequest[]): Measures {
  const past = new Past();
  for (const recorded of network.events) past.apply(recorded);
  const members = past.states(network.inventoryIds.map(inventoryStream));
  const count = (test: (request: RecordedRequest) => unknown) => requests.filter(test).length;
  return {
    revenue: sumBy(members, ({ revenue }) => revenue),
    used: sumBy(members, ({ items }) => sumBy(items.all(), ({ from, to, size }) => size * (to - from))),
    capacity: sumBy(members, ({ layout, offering: { extent } }) => layout.placeCount * (extent.to - extent.from)),
    accepted: count(({ answer }) => answer === 'sold'),
    refused: count(({ answer }) => answer === 'refused'),
    cancelled: count(({ cancellation }) => cancellation),
    turnedAway: 0,
  };
}

/** Cancelled as long after booking as the model was, with the same share refunded. */
function fateLike(model: RecordedRequest | undefined, at: number, fare: number): RecordedRequest['cancellation'] {
  if (!model?.cancellation) return undefined;
  const refund = Math.round((fare * model.cancellation.refund) / model.fare) || 0;
  return { at: at + model.cancellation.at - model.at, refund };
}
