import { sumBy } from '#libs/common/arrays';
import { intervalOf } from '#libs/common/statistics';
import type { Run } from '../ledger.js';

/** What a what-if reports of one way of selling. */
export interface Measures {
  /** Net of refunds and of the cost of guests turned away. */
  readonly revenue: number;
  /** Legs or nights that were taken up in the end, and that there were. */
  readonly used: number;
  readonly capacity: number;
  /** Requests. Those that were cancelled later are among the accepted. */
  readonly accepted: number;
  readonly refused: number;
  readonly cancelled: number;
  /** Rooms. */
  readonly turnedAway: number;
}

export function countsOf({ purchases }: Pick<Run, 'purchases'>): Pick<Measures, 'accepted' | 'refused' | 'cancelled'> {
  const accepted = purchases.filter((purchase) => purchase !== undefined).length;
  const cancelled = purchases.filter((purchase) => purchase?.cancellation).length;
  return { accepted, refused: purchases.length - accepted, cancelled };
}

export function totalOf(parts: readonly Measures[], scale = 1): Measures {
  const total = (measure: keyof Measures) => scale * sumBy(parts, (part) => part[measure]);
  return {
    revenue: total('revenue'),
    used: total('used'),
    capacity: total('capacity'),
    accepted: total('accepted'),
    refused: total('refused'),
    cancelled: total('cancelled'),
    turnedAway: total('turnedAway'),
  };
}

export interface Summary extends Omit<Measures, 'used' | 'capacity'> {
  readonly loadFactor: number;
  /** The 95% confidence interval of the mean revenue, if the runs differed. */
  readonly interval?: { readonly low: number; readonly high: number };
}

/** The mean of several runs. */
export function summaryOf(runs: readonly Measures[]): Summary {
  const { used, capacity, ...means } = totalOf(runs, 1 / runs.length);
  const { mean, low, high } = intervalOf(runs.map(({ revenue }) => revenue));
  const differ = runs.some(({ revenue }) => revenue !== runs[0].revenue);
  const counts = { accepted: Math.round(means.accepted), refused: Math.round(means.refused) };
  return {
    ...counts,
    revenue: mean,
    loadFactor: used / capacity || 0,
    cancelled: Math.round(means.cancelled),
    turnedAway: Math.round(means.turnedAway),
    interval: differ ? { low, high } : undefined,
  };
}
