import { groupBy } from '#libs/common/arrays';
import type { Uncertainty } from '#libs/policies/problem';
import { calibrate, type Calibration } from './calibration.js';
import { CancellationModel } from './cancellations.js';
import { Almanac, type Basis, type Comparable, YEAR } from './comparables.js';
import { customersOf } from './customers.js';
import { type Digest, digestOf } from './digest.js';
import { bandOf, bandShares, curveOf, dot } from './leads.js';
import { type PickUp, pickUpOf } from './pick-up.js';
import { priceDrifts, PriceGap, priceLevel, type PricePoint, pricePoints } from './prices.js';
import { knownAt, type Service } from './service.js';

/** The demand still to come in one market. */
export interface MarketForecast {
  readonly market: string;
  /** Parties that are expected to ask before sales close. */
  readonly requests: number;
  /** The shares of parties of one, two and so on. */
  readonly partySizes: readonly number[];
  /** The shares of the requests that come in equal parts of the time left. */
  readonly curve: readonly number[];
  /** No-shows included. */
  readonly cancellationRate: number;
  /** What the bookings that are kept pay, for a seller who has no tariff to look it up in. */
  readonly prices: readonly PricePoint[];
}

export interface ServiceForecast {
  readonly basis: Basis;
  /** The days that it was learned from. */
  readonly comparables: readonly number[];
  /** The factors applied to their demand, for growth and for how sales of this service have gone so far. */
  readonly trend: number;
  readonly pace: number;
  readonly uncertainty: Uncertainty;
  readonly markets: readonly MarketForecast[];
}

const REQUESTS_PER_PRICE = 2;
const MOST_PRICES = 8;
const PACE_LIMITS = [0.4, 2.5];

/** Forecasts the services of one line or property from what was known of them all at `now`, and from nothing later. */
export class Forecaster {
  readonly cancellations: CancellationModel;
  readonly almanac: Almanac;
  private readonly digests: ReadonlyMap<Service, Digest>;
  private readonly calibrations = new Map<Basis, Calibration>();
  private readonly priceLevels = new Map<number, number>();

  constructor(
    history: readonly Service[],
    private readonly now: number,
  ) {
    this.digests = new Map(history.map((service) => [service, digestOf(knownAt(service, now), now)]));
    const digests = [...this.digests.values()];
    this.almanac = new Almanac(digests);
    const latest = this.almanac.completed.at(-1)?.service.day ?? -Infinity;
    this.cancellations = new CancellationModel(
      digests.filter(({ service }) => service.day > latest - YEAR),
      now,
    );
  }

  /**
   * One forecast for each target, or none for a target that has closed or has no finished service to learn from. The
   * targets need not be in the history. Give all that are on sale together, since they share their drift in price.
   */
  forecast(targets: readonly Service[]): (ServiceForecast | undefined)[] {
    const drafts = targets.map((target) => this.draft(target));
    const made = drafts.filter((draft) => draft !== undefined);
    for (const alike of groupBy(made, ({ forecast }) => forecast.basis).values()) {
      priceDrifts(alike).forEach((drift, at) => {
        for (const { prices } of alike[at].forecast.markets) {
          for (const point of prices) point.price *= drift;
        }
      });
    }
    return drafts.map((draft) => draft?.forecast);
  }

  private draft(target: Service) {
    const lead = target.closes - this.now;
    const found = lead > 0 ? this.almanac.comparablesFor(target.day) : undefined;
    if (!found) return undefined;
    const { basis, comparables } = found;
    const own = this.digests.get(target) ?? digestOf(knownAt(target, this.now), this.now);
    const calibration = this.calibrationOf(basis);
    const { trend, uncertainty } = calibration;
    const pickUp = pickUpOf(comparables);
    const gap = new PriceGap();
    const pace = paceFactor(this.booked(own, lead, gap), own, pickUp, lead, calibration);

    const shifted = comparables.map((comparable) => ({ ...comparable, shift: this.shift(comparable, target, basis) }));
    const precedents = { ...pickUp, comparables: shifted, cancellations: this.cancellations, lead };
    const toCome = bandShares(0, lead);
    const markets = [];
    for (const [market, { requests: byBand }] of pickUp.markets) {
      const requests = dot(byBand, toCome) * trend * pace;
      const { partySizes, cancellationRate, prices } = customersOf(market, precedents, gap);
      if (requests <= 0) continue;
      const bands = Math.min(MOST_PRICES, Math.ceil((requests * (1 - cancellationRate)) / REQUESTS_PER_PRICE) || 1);
      const curve = curveOf(byBand, lead);
      markets.push({ market, requests, partySizes, curve, cancellationRate, prices: pricePoints(prices, bands) });
    }
    const days = comparables.map(({ digest }) => digest.service.day);
    const forecast = { basis, comparables: days, trend, pace, uncertainty, markets };
    return { day: target.day, gap: gap.mean(), forecast };
  }

  /** The legs or nights that have been asked for so far and are expected to be taken up. Adds their prices to `gap`. */
  private booked({ sightings }: Digest, lead: number, gap: PriceGap): number {
    let load = 0;
    for (const sighting of sightings) {
      const { segment, size, length, outcome, cancelledAt } = sighting;
      gap.add('now', sighting, this.cancellations.kept(segment, sighting.lead));
      if (cancelledAt !== undefined) continue;
      load += size * length * this.cancellations.kept(segment, sighting.lead, outcome === 'sold' ? lead : undefined);
    }
    return load;
  }

  /** Moves a comparable's log prices to the level of the target's own day last year. */
  private shift({ digest }: Comparable, target: Service, basis: Basis): number {
    return (basis === 'last-year' && this.levelOn(target.day - YEAR) - this.levelOn(digest.service.day)) || 0;
  }

  private levelOn(day: number): number {
    if (!this.priceLevels.has(day)) this.priceLevels.set(day, priceLevel(this.almanac, day));
    return this.priceLevels.get(day) as number;
  }

  private calibrationOf(basis: Basis): Calibration {
    if (!this.calibrations.has(basis)) this.calibrations.set(basis, calibrate(this.almanac, basis));
    return this.calibrations.get(basis) as Calibration;
  }
}

/** Scales the demand to come by how far the service is ahead of its comparables, over the time that it was open. */
function paceFactor(booked: number, own: Digest, { markets }: PickUp, lead: number, { trend, pace }: Calibration) {
  const toCome = bandShares(0, lead);
  let [ahead, left] = [booked, 0];
  for (const [market, { load }] of markets) {
    const closed = own.closed.get(market);
    ahead -= trend * (dot(load, own.exposure) - (closed ? dot(load, closed) : 0));
    left += trend * dot(load, toCome);
  }
  const [least, most] = PACE_LIMITS;
  return Math.min(most, Math.max(least, 1 + (pace[bandOf(lead)] * ahead) / (left + 1)));
}
