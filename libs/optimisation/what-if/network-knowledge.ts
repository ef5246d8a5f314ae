import { groupBy, range } from '#libs/common/arrays';
import { DAY } from '#libs/common/clock';
import { idOfStream } from '#libs/event-store/stream';
import { Forecaster } from '#libs/forecasting/forecaster';
import type { Service } from '#libs/forecasting/service';
import { type Forecast, productName } from '#libs/sales/networks/forecast';
import type { Definition } from '#libs/sales/state/events';
import { learnedForecast, refreshInterval } from '../forecasts/learned-forecast.js';
import { demandRecordOf, lastClose } from '../history/demand-record.js';
import type { PastEvent, Search } from '../history/network-log.js';
import type { RecordedRequest } from '../history/recorded-requests.js';
import { emptyInventory, type Knowledge } from './network-script.js';
import { changedSections, priceFactor, type Scenario } from './scenario.js';

export interface RecordedNetwork {
  readonly id: string;
  readonly inventoryIds: readonly string[];
  readonly events: readonly PastEvent[];
  readonly searches: readonly Search[];
}

export type ForecastSource = 'recorded' | 'learned' | 'perfect' | 'none';

/** What could be known of a network at each time, with a scenario's changes made to its places and fares. */
export class NetworkKnowledge {
  /** Those that have been handed out. */
  readonly sources = new Set<ForecastSource>();
  private readonly known = new Map<number, Knowledge>();
  private readonly landmarks: readonly PastEvent[];
  private services?: Service[];

  /** `histories` has the finished services of each member's line. */
  constructor(
    private readonly network: RecordedNetwork,
    private readonly scenario: Scenario,
    private readonly elasticity: number,
    private readonly histories: readonly (readonly Service[])[],
    private readonly requests: readonly RecordedRequest[],
  ) {
    this.landmarks = network.events.filter(({ stream, event: { type } }) =>
      type === 'ForecastSet'
        ? idOfStream(stream) === network.id
        : ['InventoryCreated', 'FaresSet'].includes(type) && network.inventoryIds.includes(idOfStream(stream)),
    );
  }

  readonly at = (instant: number): Knowledge => {
    let knowledge = this.known.get(instant);
    if (!knowledge) this.known.set(instant, (knowledge = this.gather(instant)));
    return knowledge;
  };

  membersAt(instant: number): Knowledge['members'] {
    return this.network.inventoryIds.map((id) => {
      let definition!: Definition;
      for (const { event, at } of this.landmarks.filter(({ stream }) => idOfStream(stream) === id)) {
        if (event.type === 'InventoryCreated') definition = event.definition;
        if (event.type === 'FaresSet' && at <= instant && definition.kind !== 'property')
          definition = { ...definition, ...event.tariff };
      }
      return emptyInventory(id, changed(definition, this.scenario));
    });
  }

  private gather(instant: number): Knowledge {
    const members = this.membersAt(instant);
    const next = this.landmarks.find(({ at }) => at > instant)?.at ?? Infinity;
    const latest = this.landmarks.findLast(({ event, at }) => event.type === 'ForecastSet' && at <= instant)?.event;
    const found = (source: ForecastSource, forecast: Forecast | undefined, until = next): Knowledge => {
      this.sources.add(forecast ? source : 'none');
      return { members, forecast: forecast && this.responding(forecast), until };
    };
    if (this.scenario.perfectForecast) return found('perfect', totalsOf(this.requests, instant, members));
    if (latest?.type === 'ForecastSet') return found('recorded', latest.forecast);
    if (this.histories.every((history) => history.length === 0)) return found('none', undefined);
    const timeToGo = lastClose(members) - instant;
    return found('learned', this.learn(members, instant), Math.min(next, instant + refreshInterval(timeToGo)));
  }

  private learn(members: Knowledge['members'], instant: number): Forecast | undefined {
    const { events, searches, inventoryIds } = this.network;
    const services = (this.services ??= inventoryIds.map((id) => demandRecordOf({ id, events, searches }).service));
    const forecasts = members.map(({ id, definition: { code }, offering }, at) => {
      const [forecast] = new Forecaster(this.histories[at], instant / DAY).forecast([services[at]]);
      return { id, code, offering, forecast };
    });
    return learnedForecast(forecasts, instant);
  }

  private responding(forecast: Forecast): Forecast {
    const entries = forecast.entries.map((entry) => {
      return { ...entry, requests: entry.requests * priceFactor(this.scenario, entry.trips[0]) ** this.elasticity };
    });
    return { ...forecast, entries };
  }
}

function changed(definition: Definition, scenario: Scenario): Definition {
  if (definition.kind === 'property') return definition;
  const fares = definition.fares.map((fare) => ({
    ...fare,
    price: Math.round(fare.price * priceFactor(scenario, fare)),
  }));
  const { assignment = definition.assignment } = scenario;
  return { ...definition, assignment, fares, sections: changedSections(definition.sections, scenario) };
}

const CURVE_PARTS = 12;

/** The requests that were really still to come, as a forecast. */
function totalsOf(requests: readonly RecordedRequest[], from: number, members: Knowledge['members']): Forecast {
  const toCome = requests.filter(({ at, answer }) => at >= from && answer !== 'searched');
  const entries = Array.from(groupBy(toCome, ({ trips }) => productName(trips, 1)).values(), (alike) => {
    const [{ trips }] = alike;
    const { offering } = members.find(({ id }) => id === trips[0].inventoryId) ?? members[0];
    const fare = offering
      .faresFor(trips[0])
      .find(({ pool, family }) => pool === trips[0].pool && family.code === trips[0].family);
    const window = Math.max(1, (fare?.closesAt ?? offering.startsAt) - from);
    const shares = (count: number, placeOf: (request: RecordedRequest) => number) =>
      range(0, count).map((place) => alike.filter((request) => placeOf(request) === place).length / alike.length);
    const largest = alike.reduce((most, { size }) => Math.max(most, size), 1);
    const curve = shares(CURVE_PARTS, ({ at }) =>
      Math.min(CURVE_PARTS - 1, Math.floor((CURVE_PARTS * (at - from)) / window)),
    );
    return {
      trips,
      requests: alike.length,
      partySizes: shares(largest, ({ size }) => size - 1),
      curve,
      cancellationRate: 0,
    };
  });
  return { from, entries };
}
