import { groupBy, range, sum, sumBy } from '#libs/common/arrays';
import { estimate } from '#libs/common/statistics';
import type { Uncertainty } from '#libs/policies/problem';
import { type Almanac, type Basis, type Comparable, YEAR } from './comparables.js';
import type { Digest } from './digest.js';
import { addScaled, LEAD_BANDS } from './leads.js';
import { loadOf } from './pick-up.js';

/** How forecasts on one basis have fared over the last year, and so how to correct the next. */
export interface Calibration {
  /** Demand over that of the comparables. */
  readonly trend: number;
  /**
   * By the band that sales have reached: the extra demand still to come for each unit by which a service is ahead of
   * its comparables. Positive where a good start means a good day, negative where it means that people book earlier.
   */
  readonly pace: readonly number[];
  readonly uncertainty: Uncertainty;
}

/** A finished service beside what its comparables said, in legs or nights by band. */
interface Outturn {
  readonly digest: Digest;
  readonly actual: Float64Array;
  readonly expected: Float64Array;
}

/** What is assumed until the records say otherwise, and how many services that assumption is worth. */
const USUAL: Uncertainty = { spread: 0.25, dispersion: 2 };
const PRIOR_SERVICES = 20;

export function calibrate(almanac: Almanac, basis: Basis): Calibration {
  const latest = almanac.completed.at(-1)?.service.day ?? 0;
  const outturns = almanac.completed.flatMap((digest): Outturn | [] => {
    const { day } = digest.service;
    const found = day > latest - YEAR ? almanac.comparablesFor(day) : undefined;
    const comparables = basis === 'recent' ? found && almanac.recent(day) : found?.basis === basis && found.comparables;
    if (!comparables || !comparables.some((comparable) => comparable.digest.complete)) return [];
    return { digest, actual: loadOf(digest), expected: meanLoad(comparables) };
  });
  const trend = trendOf(outturns, latest);
  for (const { expected } of outturns) addScaled(expected, expected, trend - 1);
  return { trend, pace: paceOf(outturns), uncertainty: uncertaintyOf(outturns) };
}

function meanLoad(comparables: readonly Comparable[]): Float64Array {
  const finished = comparables.filter(({ digest }) => digest.complete);
  const total = sumBy(finished, ({ weight }) => weight);
  const mean = new Float64Array(LEAD_BANDS);
  for (const { digest, weight } of finished) addScaled(mean, loadOf(digest), weight / total);
  return mean;
}

/** The mean growth over spells of four weeks, which counts only as far as they agree: one odd season is no trend. */
function trendOf(outturns: readonly Outturn[], latest: number): number {
  const spells = groupBy(outturns, ({ digest }) => Math.floor((latest - digest.service.day) / 28));
  const growths = Array.from(spells.values(), (spell) =>
    Math.log(sumBy(spell, ({ actual }) => sum(actual)) / sumBy(spell, ({ expected }) => sum(expected))),
  ).filter(Number.isFinite);
  if (growths.length < 3) return 1;
  const { mean, standardError } = estimate(growths);
  return Math.exp(mean ** 3 / (mean ** 2 + growths.length * standardError ** 2) || 0);
}

/** Least squares of the surprise after each band on the surprise before it, drawn towards zero. */
function paceOf(outturns: readonly Outturn[]): number[] {
  const [together, alone] = [new Float64Array(LEAD_BANDS), new Float64Array(LEAD_BANDS)];
  for (const { actual, expected } of outturns) {
    const size = sum(expected) + 1;
    let early = sum(actual) - sum(expected);
    let late = 0;
    for (let band = 0; band < LEAD_BANDS; band++) {
      early -= actual[band] - expected[band];
      late += actual[band] - expected[band];
      together[band] += (early * late) / size;
      alone[band] += (early * early) / size;
    }
  }
  const trust = outturns.length / (outturns.length + PRIOR_SERVICES);
  return range(0, LEAD_BANDS).map((band) => (trust * together[band]) / (alone[band] + PRIOR_SERVICES));
}

/**
 * The error that a service shares with the next one is an error of level, and what is left is its own luck. Totals
 * cannot show an error in the mix of fares, so the usual spread is always allowed for on top.
 */
function uncertaintyOf(outturns: readonly Outturn[]): Uncertainty {
  let [load, squared] = [0, 0];
  for (const { digest } of outturns) {
    for (const sighting of digest.sightings) [load, squared] = [load + sighting.load, squared + sighting.load ** 2];
  }
  // In this unit, independent requests of mixed lengths and sizes have a variance equal to their mean.
  const perRequest = squared / load;
  const means = outturns.map(({ expected }) => sum(expected) / perRequest);
  const errors = outturns.map(({ actual }, at) => sum(actual) / perRequest - means[at]);
  const withNext = (values: number[]) => sum(values.slice(1).map((value, at) => value * values[at]));
  if (!(withNext(means) > 0)) return USUAL;

  const squares = (values: number[]) => sumBy(values, (value) => value * value);
  const shared = Math.max(0, withNext(errors) / withNext(means));
  const own = Math.max(1, (squares(errors) - shared * squares(means)) / sum(means));
  const trust = outturns.length / (outturns.length + PRIOR_SERVICES);
  return {
    spread: Math.sqrt(trust * shared + USUAL.spread ** 2),
    dispersion: trust * own + (1 - trust) * USUAL.dispersion,
  };
}
