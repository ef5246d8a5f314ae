import { sumBy } from '#libs/common/arrays';
import { YEAR } from './comparables.js';
import { digestOf } from './digest.js';
import { Forecaster } from './forecaster.js';
import { bandShares, dot } from './leads.js';
import { pickUpOf } from './pick-up.js';
import { priceResponse } from './price-response.js';
import { knownAt, type Service } from './service.js';

/** Errors are in the requests still to come, summed without their sign, as a share of those that came. */
export interface Accuracy {
  /** Of forecasts made up to this many days ahead, and more than in the row before. */
  readonly daysAhead: number;
  readonly forecasts: number;
  readonly error: number;
  /** Above zero where the forecasts were too high on the whole. */
  readonly bias: number;
  /** Set if the services all had one a year earlier, whose requests from the same time on are the yardstick. */
  readonly lastYearError?: number;
}

const HORIZONS = [7, 28, 91];
const TESTED_WEEKS = 26;

interface Case {
  readonly lead: number;
  readonly actual: number;
  readonly forecast: number;
  readonly lastYear?: number;
}

/** What a history says of itself, and how well it can be forecast. */
export function reportOn(history: readonly Service[], now: number) {
  const { almanac, cancellations } = new Forecaster(history, now);
  const { estimate, explanation } = priceResponse(almanac.completed);
  return {
    services: almanac.completed.length,
    accuracy: backtestForecasts(history, now),
    cancellations: almanac.completed.length > 0 ? cancellations.byLead() : [],
    elasticity: estimate?.elasticity,
    priceResponse: explanation,
  };
}

/** Forecasts again each week of the last half year, from what was known then, and compares with what came. */
export function backtestForecasts(history: readonly Service[], now: number): Accuracy[] {
  const finished = history.filter(({ closes }) => closes <= now).map((service) => knownAt(service, now));
  const byDay = new Map(finished.map((service) => [service.day, service]));
  const cases: Case[] = [];
  for (let then = now - 7 * TESTED_WEEKS; then < now; then += 7) {
    const targets = finished.filter(({ closes }) => closes > then && closes - then <= Math.max(...HORIZONS));
    if (targets.length === 0) continue;
    new Forecaster(finished, then).forecast(targets).forEach((forecast, at) => {
      if (!forecast) return;
      const lead = targets[at].closes - then;
      const before = byDay.get(targets[at].day - YEAR);
      cases.push({
        lead,
        actual: requestsWithin(lead, targets[at], now),
        forecast: sumBy(forecast.markets, ({ requests }) => requests),
        lastYear: before && before.observations.filter(({ time }) => before.closes - time <= lead).length,
      });
    });
  }
  return HORIZONS.flatMap((daysAhead, at) => {
    const within = cases.filter(({ lead }) => lead <= daysAhead && lead > (HORIZONS[at - 1] ?? 0));
    const paired = within.filter(({ lastYear }) => lastYear !== undefined);
    return summarise(daysAhead, paired.length > 0 ? paired : within) ?? [];
  });
}

/** Those that were seen, and an estimate of those that closures hid. */
function requestsWithin(lead: number, service: Service, now: number): number {
  const digest = digestOf(service, now);
  const seen = digest.sightings.filter((sighting) => sighting.lead <= lead).length;
  if (digest.closed.size === 0) return seen;
  const shares = bandShares(0, lead);
  const restored = sumBy(pickUpOf([{ digest, weight: 1 }]).markets.values(), ({ requests }) => dot(requests, shares));
  return seen + restored - sumBy(digest.sightings, ({ band }) => shares[band] / (digest.exposure[band] || 1));
}

function summarise(daysAhead: number, cases: readonly Case[]): Accuracy | undefined {
  const total = sumBy(cases, ({ actual }) => actual);
  if (total === 0) return undefined;
  const share = (errorOf: (one: Case) => number) => sumBy(cases, errorOf) / total;
  return {
    daysAhead,
    forecasts: cases.length,
    error: share(({ forecast, actual }) => Math.abs(forecast - actual)),
    bias: share(({ forecast, actual }) => forecast - actual),
    lastYearError:
      cases[0].lastYear === undefined ? undefined : share(({ lastYear = 0, actual }) => Math.abs(lastYear - actual)),
  };
}
