import { sum, sumBy } from '#libs/common/arrays';
import type { Comparable } from './comparables.js';
import type { Digest } from './digest.js';
import { addScaled, dot, LEAD_BANDS } from './leads.js';

/** The demand that a service like the comparables has in one market. */
interface MarketPickUp {
  /** Requests in each band, hidden ones included. */
  readonly requests: Float64Array;
  /** The share of each band in which the market could be seen, if it was ever closed. */
  visible?: Float64Array;
  /** The legs or nights that they take up in the end. */
  readonly load: Float64Array;
}

export interface PickUp {
  readonly markets: ReadonlyMap<string, MarketPickUp>;
  /** What one request of a comparable of weight 1 counts for, by band. */
  readonly worth: Float64Array;
}

/** What was seen only for a moment, such as the rush as sales open, is not scaled up further than this. */
const MOST_UPLIFT = 10;

/** Requests for each unit of time on sale, so that an unfinished curve counts for as much of it as has been seen. */
export function pickUpOf(comparables: readonly Comparable[]): PickUp {
  const exposure = new Float64Array(LEAD_BANDS);
  for (const { digest, weight } of comparables) addScaled(exposure, digest.exposure, weight);
  const glimpse = sumBy(comparables, ({ weight }) => weight) / MOST_UPLIFT;
  const worth = exposure.map((seen) => (seen > 0 ? 1 / Math.max(seen, glimpse) : 0));

  const markets = new Map<string, MarketPickUp>();
  for (const { digest, weight } of comparables) {
    for (const [name, sightings] of digest.byMarket) {
      let market = markets.get(name);
      if (!market)
        markets.set(name, (market = { requests: new Float64Array(LEAD_BANDS), load: new Float64Array(LEAD_BANDS) }));
      for (const { band, load } of sightings) {
        market.requests[band] += weight * worth[band];
        market.load[band] += weight * worth[band] * load;
      }
    }
  }

  for (const { digest, weight } of comparables) {
    for (const [name, closed] of digest.closed) {
      const market = markets.get(name);
      if (!market) continue;
      const visible = (market.visible ??= new Float64Array(LEAD_BANDS).fill(1));
      for (let band = 0; band < LEAD_BANDS; band++) {
        visible[band] = Math.max(0, visible[band] - weight * worth[band] * closed[band]);
      }
    }
  }
  restoreHidden([...markets.values()]);
  return { markets, worth };
}

const ALWAYS = new Float64Array(LEAD_BANDS).fill(1);
const ROUNDS = 30;
/** A band that was open for this share of the time trusts its own count and the shared curve equally. */
const TRUST = 0.1;

/**
 * Adds the requests that closures hid. They are Poisson counts with a mean of market level x shared curve x time open,
 * whose likelihood is greatest where each factor in turn matches its margin (Deming and Stephan 1940). A band that was
 * partly open leans on its own count, so a market keeps its own curve wherever it was seen.
 */
function restoreHidden(markets: readonly MarketPickUp[]): void {
  if (!markets.some(({ visible }) => visible)) return;
  const seen = new Float64Array(LEAD_BANDS);
  for (const { requests } of markets) addScaled(seen, requests, 1);
  const totals = markets.map(({ requests }) => sum(requests));

  let curve = seen;
  let levels = totals;
  for (let round = 0; round <= ROUNDS; round++) {
    const least = sum(curve) / MOST_UPLIFT;
    levels = markets.map(({ visible = ALWAYS }, at) => totals[at] / Math.max(dot(visible, curve), least) || 0);
    if (round === ROUNDS) break;
    const open = new Float64Array(LEAD_BANDS);
    markets.forEach(({ visible = ALWAYS }, at) => addScaled(open, visible, levels[at]));
    curve = seen.map((requests, band) => (open[band] > 0 ? requests / open[band] : 0));
  }

  markets.forEach(({ requests, load, visible }, at) => {
    const loadOfOne = sum(load) / totals[at] || 0;
    visible?.forEach((share, band) => {
      const hidden = ((1 - share) * (requests[band] + TRUST * levels[at] * curve[band])) / (share + TRUST);
      requests[band] += hidden;
      load[band] += hidden * loadOfOne;
    });
  });
}

const loads = new WeakMap<Digest, Float64Array>();

/** The legs or nights that a finished service was asked for in each band: hidden requests in, cancelled ones out. */
export function loadOf(digest: Digest): Float64Array {
  let load = loads.get(digest);
  if (!load) {
    loads.set(digest, (load = new Float64Array(LEAD_BANDS)));
    for (const market of pickUpOf([{ digest, weight: 1 }]).markets.values()) addScaled(load, market.load, 1);
  }
  return load;
}
