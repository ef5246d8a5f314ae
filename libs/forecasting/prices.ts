import { sumBy } from '#libs/common/arrays';
import type { Almanac } from './comparables.js';
import type { Digest, Sighting } from './digest.js';

export interface PricePoint {
  /** For one place over the whole trip. */
  readonly price: number;
  readonly share: number;
}

/** A weighted mean that is built up as its values come. */
export class Mean {
  weight = 0;
  total = 0;

  add(value: number, weight: number): void {
    this.weight += weight;
    this.total += weight * value;
  }

  get value(): number {
    return this.total / this.weight;
  }
}

const levels = new WeakMap<Digest, Mean>();

/** The mean log rate of a finished day, smoothed over a week so that one large group does not set it. NaN if none. */
export function priceLevel(almanac: Almanac, day: number): number {
  const level = new Mean();
  for (let offset = -3; offset <= 3; offset++) {
    for (const digest of almanac.on(day + offset)) {
      const own = levelOf(digest);
      if (own.weight > 0 && digest.complete) level.add(own.value, own.weight * (4 - Math.abs(offset)));
    }
  }
  return level.value;
}

function levelOf(digest: Digest): Mean {
  let level = levels.get(digest);
  if (!level) {
    levels.set(digest, (level = new Mean()));
    for (const { price, logRate, size, length } of digest.sightings) if (price > 0) level.add(logRate, size * length);
  }
  return level;
}

/** Compares what is being paid for a service with what was paid for its comparables by now, segment by segment. */
export class PriceGap {
  private readonly segments = new Map<string | undefined, readonly [then: Mean, now: Mean]>();

  add(when: 'then' | 'now', { segment, price, logRate, size, length }: Sighting, weight: number, shift = 0): void {
    if (price <= 0) return;
    let pair = this.segments.get(segment);
    if (!pair) this.segments.set(segment, (pair = [new Mean(), new Mean()]));
    pair[when === 'then' ? 0 : 1].add(logRate + shift, weight * size * length);
  }

  /** In log rates, weighted by the legs or nights on the thinner side. */
  mean(): Mean {
    const gap = new Mean();
    for (const [then, now] of this.segments.values()) {
      if (then.weight > 0 && now.weight > 0) gap.add(now.value - then.value, 1 / (1 / then.weight + 1 / now.weight));
    }
    return gap;
  }
}

const NEARBY_DAYS = 10;
/** In legs or nights: what no change counts for against all the days on sale, and those against the days nearby. */
const PRIOR_OVERALL = 200;
const PRIOR_NEARBY = 500;

/** For each day, the factor by which its prices run above its comparables'. */
export function priceDrifts(gaps: readonly { day: number; gap: Mean }[]): number[] {
  const overall = sumBy(gaps, ({ gap }) => gap.total) / (sumBy(gaps, ({ gap }) => gap.weight) + PRIOR_OVERALL);
  return gaps.map(({ day }) => {
    const drift = new Mean();
    drift.add(overall, PRIOR_NEARBY);
    for (const { day: other, gap } of gaps) {
      const closeness = 1 - Math.abs(other - day) / (NEARBY_DAYS + 1);
      if (closeness > 0 && gap.weight > 0) drift.add(gap.value, closeness * gap.weight);
    }
    return Math.exp(drift.value);
  });
}

/** Cuts weighted prices into `count` bands of equal weight, each at its mean price, cheapest first. */
export function pricePoints(
  prices: { price: number; weight: number }[],
  count: number,
): { price: number; share: number }[] {
  const quota = sumBy(prices, ({ weight }) => weight) / count;
  if (count > 1) prices.sort((a, b) => a.price - b.price);
  const points = [{ price: 0, share: 1 / count }];
  let room = quota;
  for (const { price, weight } of prices) {
    let left = weight;
    for (; left > room && points.length < count; room = quota) {
      points[points.length - 1].price += (price * room) / quota;
      points.push({ price: 0, share: 1 / count });
      left -= room;
    }
    points[points.length - 1].price += (price * left) / quota;
    room -= left;
  }
  return quota > 0 ? points : [];
}
