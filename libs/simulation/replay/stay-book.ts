import { groupBy, range } from '#libs/common/arrays';
import { Forecaster } from '#libs/forecasting/forecaster';
import type { Service } from '#libs/forecasting/service';
import { arrivalsOn, type Stay, stayWindow } from '#libs/forecasting/stays';
import type { Section } from '#libs/inventory/layout';
import type { Problem } from '#libs/policies/problem';
import { layOut, usesOf } from '#libs/policies/resources';
import type { Outcome } from '../ledger.js';
import type { Arrival, Path } from '../path.js';
import type { Outlook } from './outlook.js';

/** Arrival days from `from` up to, but not including, `to`. */
export interface Period {
  readonly from: number;
  readonly to: number;
}

interface StayArrival extends Arrival {
  readonly stay: Stay;
}

/** Forecasts reach this many days ahead. A stay that is booked earlier still is sold first come. */
const REACH = 400;

/** Forecasts are made afresh this often. Policies plan on their own schedules in between. */
export const REFRESH_DAYS = 14;

/** A property's requests, of which those that arrive in a period are to be sold again and the rest are history. */
export class StayBook {
  /** In the order of the path. */
  readonly replayed: readonly Stay[];
  readonly stock: Problem;
  readonly path: Path;
  /** The first arrival day on record. */
  readonly firstDay: number;
  private readonly ids: ReadonlyMap<Stay, number>;
  private readonly byDay: ReadonlyMap<number, readonly Stay[]>;
  private readonly closed = new Map<number, Service>();

  constructor(
    stays: readonly Stay[],
    readonly sections: readonly Section[],
    readonly period: Period,
    seed: number,
  ) {
    this.byDay = groupBy(stays, ({ arrival }) => arrival);
    this.firstDay = Math.min(period.from, ...this.byDay.keys());
    this.replayed = stays
      .filter(({ arrival }) => arrival >= period.from && arrival < period.to)
      .sort((a, b) => a.bookedAt - b.bookedAt);
    this.ids = new Map(this.replayed.map((stay, id) => [stay, id]));

    const to = this.replayed.reduce((last, { arrival, nights }) => Math.max(last, arrival + nights), period.from + 1);
    const extent = { from: period.from, to };
    const laidOut = layOut([{ name: 'property', kind: 'property', assignment: 'DEFERRED', sections, extent }]);
    this.stock = { ...laidOut, products: [], demand: { arrivals: 'poisson', phases: [{ end: 1, rates: [] }] } };
    this.path = { seed, arrivals: this.replayed.map((stay) => this.arrivalOf(stay)) };
  }

  /**
   * Every day from the first on record to `lastDay`, as the replay's own log has it: a request that the replay
   * refused never says whether it would have been cancelled. Without `outcomes`, the records stand as they are.
   */
  private history(now: number, lastDay: number, outcomes?: readonly Outcome[]): Service[] {
    return range(this.firstDay, lastDay + 1).map((day) => {
      const service =
        this.closed.get(day) ??
        arrivalsOn(
          day,
          (this.byDay.get(day) ?? [])
            .filter(({ bookedAt }) => bookedAt < now)
            .map((stay) => this.asLogged(stay, outcomes)),
        );
      if (service.closes <= now) this.closed.set(day, service);
      return service;
    });
  }

  /** The forecast that is made at the start of the day `now`, from `history` and any `standIns` for an earlier year. */
  outlook(now: number, until: number, outcomes?: readonly Outcome[], standIns: readonly Service[] = []): Outlook {
    const from = Math.max(now, this.period.from);
    const history = this.history(now, Math.min(now + REACH, this.period.to - 1), outcomes);
    const forecaster = new Forecaster([...standIns, ...history], now);
    const forecasts = forecaster.forecast(history.filter(({ day }) => day >= from));
    const window = stayWindow(this.sections, from, forecasts, now);
    const { cancellations } = forecaster;
    return {
      problem: window.problem,
      origin: now,
      until,
      productOf: (arrival) => window.productOf((arrival as StayArrival).stay),
      cancels: (purchase, time) => {
        const { arrival, bookedAt, segment } = (purchase as StayArrival).stay;
        return arrival + 1 <= time ? 0 : 1 - cancellations.kept(segment, arrival + 1 - bookedAt, arrival + 1 - time);
      },
    };
  }

  /** The requests for the days that had closed by `now`, as the replay's own log has them. */
  pastStays(now: number, outcomes: readonly Outcome[]): Stay[] {
    return range(this.firstDay, now).flatMap((day) =>
      (this.byDay.get(day) ?? []).map((stay) => this.asLogged(stay, outcomes)),
    );
  }

  private asLogged(stay: Stay, outcomes?: readonly Outcome[]): Stay {
    const id = this.ids.get(stay);
    if (id === undefined || !outcomes) return stay;
    return outcomes[id] === 'placed'
      ? { ...stay, outcome: 'sold' }
      : { ...stay, outcome: 'unmet', cancelledAt: undefined };
  }

  private arrivalOf(stay: Stay): StayArrival {
    const { arrival: from, nights, pool, rooms: size, total, bookedAt: time, cancelledAt, refund = total } = stay;
    const needs = [{ inventory: 0, pool, from, to: from + nights, size }];
    const sale = { fare: total, needs, uses: usesOf(this.stock.inventories ?? [], needs) };
    const cancellation = cancelledAt === undefined ? undefined : { time: cancelledAt, refund };
    return { time, product: undefined, sale, cancellation, stay };
  }
}
