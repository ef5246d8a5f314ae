import { z } from 'zod';
import { range, sumBy } from '#libs/common/arrays';
import { DAY, HOUR } from '#libs/common/clock';
import { code, instant, optional } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import { type PageRequest, paginate } from '#libs/common/page';
import type { Sql } from '#libs/event-store/database';
import type { EventStore } from '#libs/event-store/event-store';
import { readHistory, readLog, readStream } from '#libs/event-store/log';
import { YEAR } from '#libs/forecasting/comparables';
import { explanationOf } from '#libs/sales/networks/learning';
import { type NetworkEvent, networkLookup, networkNamed, networkStream } from '#libs/sales/networks/network-state';
import { planningBasis } from '#libs/sales/networks/planning-basis';
import { inventoryNamed, inventoryStream } from '#libs/sales/state/inventory-state';
import { actualCurve, forecastCurve, requestedBy } from './booking-curve.js';
import { closeOfSales } from './demand-record.js';
import { earlierRuns, runNamed } from './line-history.js';
import { type PastEvent, readSearches } from './network-log.js';
import { Past } from './past.js';
import { recordedRequests } from './recorded-requests.js';

type ForecastSet = Extract<NetworkEvent, { type: 'ForecastSet' }>;

const MOST_SEGMENTS = 400;
const pastInput = z.object({ inventoryId: z.string(), at: instant, from: optional(code), to: optional(code) });
const curveInput = z.object({ inventoryId: z.string(), forecastVersion: optional(z.int().min(1)) });

/** Answers questions about the past from the log, apart from the live states. */
export class Retrospect {
  constructor(
    private readonly sql: Sql,
    private readonly store: EventStore,
  ) {}

  /** Undefined if it had not been created by then. */
  async inventoryAt(raw: unknown) {
    const { inventoryId, at, from, to } = parseInput(pastInput, raw);
    const stream = inventoryStream(inventoryId);
    await this.store.read([stream], (view) => inventoryNamed(view, inventoryId, 'inventoryId').id);
    const past = new Past();
    const position = await this.rebuild(past, stream.name, at);
    const state = past.state(stream);
    if (!state.exists) return undefined;
    const network = past.state(networkStream(state.terms.networkId));
    const networkPosition = await this.rebuild(past, networkStream(network.id).name, at);

    const { offering, layout, matrix } = state;
    const span = from && to ? offering.spanOf(from, to, '') : offering.extent;
    if (span.to - span.from > MOST_SEGMENTS) throw new InputError('to', `give a span of at most ${MOST_SEGMENTS}`);
    const segments = range(span.from, span.to).flatMap((segment) =>
      layout.pools.map((name, pool) => ({
        from: offering.labelOf(segment),
        to: offering.labelOf(segment + 1),
        class: name,
        capacity: layout.poolSize(pool),
        free: matrix.freeInPool(pool, { from: segment, to: segment + 1 }),
      })),
    );
    return {
      lastEventId: Math.max(position, networkPosition),
      revenue: { minor: state.revenue, currency: state.definition.currency },
      bookings: state.items.size,
      segments,
      policy: network.policy,
      controlsVersion: network.controls?.version,
      forecastVersion: network.forecastVersion || undefined,
    };
  }

  async forecastVersions(id: string, page: PageRequest) {
    const networkId = await this.store.read(networkLookup(id), (view) => networkNamed(view, id).state.id);
    const all = await this.forecastEvents(networkId);
    return paginate(
      page,
      { schema: z.int().min(1), of: ({ version }: { version: number }) => version },
      async (limit, after) => {
        const end = Math.min(all.length, (after ?? Infinity) - 1);
        const first = Math.max(0, end - limit);
        const events = await this.forecastsAt(networkId, all.slice(first, end));
        return events
          .map(({ actor, event: { forecast } }, at) => {
            const { from, entries } = forecast;
            const explanation = explanationOf(forecast);
            return {
              version: first + at + 1,
              madeAt: from,
              actor,
              explanation,
              requests: sumBy(entries, ({ requests }) => requests),
            };
          })
          .reverse();
      },
    );
  }

  async bookingCurve(raw: unknown) {
    const { inventoryId: id, forecastVersion: wanted } = parseInput(curveInput, raw);
    const live = await this.store.read(networkLookup(id), (view) => {
      const { definition, offering, terms } = inventoryNamed(view, id, 'inventoryId');
      if (definition.kind === 'property')
        throw new InputError('inventoryId', 'is a property, which has a pace report instead');
      const { forecastVersion } = view.state(networkStream(terms.networkId));
      return {
        now: view.now,
        closes: closeOfSales(offering),
        currency: definition.currency,
        networkId: terms.networkId,
        forecastVersion,
      };
    });
    const { now, closes, currency, networkId } = live;
    if (wanted && wanted > live.forecastVersion)
      throw new InputError('forecastVersion', `the latest is ${live.forecastVersion}`);
    const version = wanted ?? live.forecastVersion;
    const [set] = await this.forecastsAt(networkId, (await this.forecastEvents(networkId)).slice(version - 1, version));
    const basis =
      set &&
      (await this.store.read(networkLookup(id), (view) =>
        planningBasis(networkNamed(view, id).members, set.event.forecast),
      ));

    const requests = await this.requestsFor(id, now);
    const before = await this.lastYear(id, now);
    const present = (shift: number) => (point: ReturnType<typeof actualCurve>[number]) => {
      return { ...point, at: point.at + shift, revenue: { minor: point.revenue, currency } };
    };
    return {
      actual: actualCurve(requests, Math.min(now, closes)).map(present(0)),
      forecast: basis ? forecastCurve(basis, id, requestedBy(requests, basis.origin), closes) : [],
      forecastVersion: version || undefined,
      lastYear: before
        ? actualCurve(await this.requestsFor(before.id, now), closes - before.shift).map(present(before.shift))
        : [],
    };
  }

  private async lastYear(id: string, now: number) {
    const run = await runNamed(this.sql, id);
    const runs = (await earlierRuns(this.sql, run, now)).map((other) => ({
      id: other.id,
      shift: run.startsAt.getTime() - other.startsAt.getTime(),
    }));
    return runs.find(({ shift }) => Math.abs(shift - YEAR * DAY) < 12 * HOUR);
  }

  private async requestsFor(id: string, now: number) {
    const events = await readHistory<PastEvent['event']>(this.sql, [inventoryStream(id).name]);
    return recordedRequests([id], events, await readSearches(this.sql, [id], now));
  }

  /** Returns the position of the last event that it applied. */
  private async rebuild(past: Past, stream: string, until: number): Promise<number> {
    let position = 0;
    for await (const page of readStream<PastEvent['event']>(this.sql, stream)) {
      for (const recorded of page) {
        if (recorded.at > until) return position;
        past.apply(recorded);
        position = recorded.position;
      }
    }
    return position;
  }

  /** For each version of the forecast, its event's place in the network's stream. */
  private async forecastEvents(networkId: string): Promise<number[]> {
    const { rows } = await this.sql.query<{ version: number }>(
      `SELECT version FROM log_event WHERE stream = $1 AND type = 'ForecastSet' ORDER BY version`,
      [networkStream(networkId).name],
    );
    return rows.map(({ version }) => version);
  }

  private forecastsAt(networkId: string, versions: readonly number[]) {
    return readLog<ForecastSet>(this.sql, { streams: [networkStream(networkId).name], versions });
  }
}
