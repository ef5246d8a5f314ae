import { countUpTo, groupBy, sumBy } from '#libs/common/arrays';
import type { Digest } from './digest.js';

/** Fifty-two weeks, so that weekdays match. */
export const YEAR = 364;

/** `last-year`: the same weekday in the same season. `recent`: the latest services, for want of a year's records. */
export type Basis = 'last-year' | 'recent';

export interface Comparable {
  readonly digest: Digest;
  readonly weight: number;
}

/** By weeks away from the same day last year. */
const SEASON = [
  [-2, 0.5],
  [-1, 1],
  [0, 1],
  [1, 1],
  [2, 0.5],
];
const RECENT_WEEKS = 8;
const FADE = 0.85;
/** Below this much weight of finished services, others are brought in. */
const ENOUGH = 1.5;
const FILLER = 0.2;

/** The services of one line or property by date, and which of them tell most about a given day. */
export class Almanac {
  /** Oldest first. */
  readonly completed: readonly Digest[];
  private readonly byDay: ReadonlyMap<number, readonly Digest[]>;
  private readonly completedDays: readonly number[];

  constructor(digests: readonly Digest[]) {
    this.byDay = groupBy(digests, ({ service }) => service.day);
    this.completed = digests.filter(({ complete }) => complete).sort((a, b) => a.service.day - b.service.day);
    this.completedDays = this.completed.map(({ service }) => service.day);
  }

  on(day: number): readonly Digest[] {
    return this.byDay.get(day) ?? [];
  }

  /** Undefined while no earlier service has finished. */
  comparablesFor(day: number): { basis: Basis; comparables: Comparable[] } | undefined {
    const lastYear = this.lastYear(day);
    if (finishedWeight(lastYear) >= ENOUGH) return { basis: 'last-year', comparables: lastYear };
    const recent = this.recent(day);
    if (recent.length === 0) return undefined;
    if (lastYear.length === 0) return { basis: 'recent', comparables: recent };
    // A year or more ahead, last year's services are still on sale, and recent ones supply the end of the curve.
    const fillers = recent.slice(0, 3).map(({ digest }) => ({ digest, weight: FILLER }));
    return { basis: 'last-year', comparables: [...lastYear, ...fillers] };
  }

  private lastYear(day: number): Comparable[] {
    return SEASON.flatMap(([weeks, weight]) =>
      this.on(day - YEAR + 7 * weeks)
        .filter(({ service }) => service.standsInFor !== day)
        .map((digest) => ({ digest, weight })),
    );
  }

  /** Latest first. Other weekdays count for a little until this one has been seen twice. */
  recent(day: number): Comparable[] {
    const end = countUpTo(this.completedDays, day - 1);
    const latest = this.completedDays[end - 1];
    const candidates = this.completed
      .slice(countUpTo(this.completedDays, latest - 7 * RECENT_WEEKS), end)
      .filter(({ service }) => service.standsInFor !== day)
      .reverse();
    const weigh = (digest: Digest, scale: number) => ({
      digest,
      weight: scale * FADE ** Math.floor((latest - digest.service.day) / 7),
    });
    const isAlike = ({ service }: Digest) => (day - service.day) % 7 === 0;
    const alike = candidates.filter(isAlike).map((digest) => weigh(digest, 1));
    if (finishedWeight(alike) >= ENOUGH) return alike;
    const others = candidates.filter((digest) => !isAlike(digest)).slice(0, 12);
    return [...alike, ...others.map((digest) => weigh(digest, FILLER))];
  }
}

function finishedWeight(comparables: readonly Comparable[]): number {
  return sumBy(comparables, ({ digest, weight }) => (digest.complete ? weight : 0));
}
