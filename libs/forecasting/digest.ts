import { groupBy } from '#libs/common/arrays';
import { addScaled, bandOf, bandShares, LEAD_BANDS } from './leads.js';
import { type Closure, type Observation, type Service, withoutRetries } from './service.js';

export interface Sighting extends Observation {
  /** Days before the close of sales. */
  readonly lead: number;
  readonly band: number;
  /** Of the price of one leg or night. Zero for a free place. */
  readonly logRate: number;
  /** The legs or nights that it took up in the end, over all its party. An unmet one is taken to be like those sold. */
  readonly load: number;
}

/** A service in the form that the estimators read. */
export interface Digest {
  readonly service: Service;
  readonly complete: boolean;
  /** Without retries, and without what was seen by chance while its market was closed. */
  readonly sightings: readonly Sighting[];
  readonly byMarket: ReadonlyMap<string, readonly Sighting[]>;
  /** The share of each band in which the service has been on sale. */
  readonly exposure: Float64Array;
  /** For the markets that were ever closed, the share of each band in which they were. */
  readonly closed: ReadonlyMap<string, Float64Array>;
}

const digests = new WeakMap<Service, Digest>();

/** `service` must hold only what was known at `now`. */
export function digestOf(service: Service, now: number): Digest {
  const complete = service.closes <= now;
  const kept = complete && digests.get(service);
  if (kept) return kept;

  const { opens = -Infinity, closes } = service;
  const closures = groupBy(service.closures ?? [], ({ market }) => market);
  const hidden = ({ market, time, outcome }: Observation) =>
    outcome === 'unmet' && closures.get(market)?.some(({ from, to }) => from <= time && time < to);
  const sold = service.observations.filter(({ outcome }) => outcome === 'sold');
  const keptShare = (sold.filter(({ cancelledAt }) => cancelledAt === undefined).length + 1) / (sold.length + 1);
  const sightings = withoutRetries(service.observations)
    .filter((observation) => !hidden(observation))
    .map((observation) => sightingOf(observation, Math.max(0, closes - observation.time), keptShare));
  const digest = {
    service,
    complete,
    sightings,
    byMarket: groupBy(sightings, ({ market }) => market),
    exposure: bandShares(closes - now, closes - opens),
    closed: new Map(Array.from(closures, ([market, spells]) => [market, closedShares(spells, opens, closes)])),
  };
  if (complete) digests.set(service, digest);
  return digest;
}

/** Spelt out, so that all sightings have one shape and the loops over them stay quick. */
function sightingOf(observation: Observation, lead: number, keptShare: number): Sighting {
  const { market, time, size, length, price, outcome, segment, cancelledAt } = observation;
  const logRate = price > 0 ? Math.log(price / length) : 0;
  const load = size * length * (outcome === 'unmet' ? keptShare : Number(cancelledAt === undefined));
  return { market, time, size, length, price, outcome, segment, cancelledAt, lead, band: bandOf(lead), logRate, load };
}

function closedShares(spells: readonly Closure[], opens: number, closes: number): Float64Array {
  const shares = new Float64Array(LEAD_BANDS);
  let counted = opens;
  for (const { from, to } of spells.toSorted((a, b) => a.from - b.from)) {
    addScaled(shares, bandShares(closes - to, closes - Math.max(from, counted)), 1);
    counted = Math.max(counted, to);
  }
  return shares;
}
