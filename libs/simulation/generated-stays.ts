import { range } from '#libs/common/arrays';
import { Random } from '#libs/common/random';
import type { Stay } from '#libs/forecasting/stays';
import type { Span } from '#libs/inventory/layout';

export interface InventedRoomType {
  readonly rooms: number;
  /** For a night. */
  readonly rate: number;
}

const LENGTHS = [1, 1, 1, 2, 2, 2, 3, 3, 4, 7];
const MEAN_NIGHTS = 2.6;
const MEAN_LEAD_DAYS = 30;
const [CANCELLED, NO_SHOW] = [0.16, 0.03];
/** Arrivals on each day from a Thursday, which day 0 was, against the week's mean. */
const WEEK = [1.05, 1.5, 1.15, 0.7, 0.85, 0.85, 0.9];

/**
 * The bookings of an invented hotel that is busiest at weekends and in summer, for the demo and the benchmarks. `load`
 * is the mean share of its rooms that is asked for and kept. Requests for a night that is full are left out.
 */
export function generateStays(types: readonly InventedRoomType[], arrivals: Span, load: number): Stay[] {
  const random = new Random(1);
  return types.flatMap(({ rooms, rate }, pool) => {
    const taken = new Map<number, number>();
    return range(arrivals.from, arrivals.to).flatMap((arrival) => {
      const season = 1 - 0.12 * Math.cos((2 * Math.PI * (arrival - 20)) / 365.25);
      const mean = (rooms * load * season * WEEK[arrival % 7]) / MEAN_NIGHTS / (1 - CANCELLED - NO_SHOW);
      return range(0, random.poisson(mean)).flatMap((): Stay[] => {
        const nights = LENGTHS[random.below(LENGTHS.length)];
        const [lead, fate] = [random.exponential(1 / MEAN_LEAD_DAYS), random.uniform()];
        const bookedAt = arrival + 0.6 - lead;
        const cancelledAt =
          fate < CANCELLED ? bookedAt + lead * random.uniform() : fate < CANCELLED + NO_SHOW ? arrival + 1 : undefined;
        const days = cancelledAt === undefined ? range(arrival, arrival + nights) : [];
        if (days.some((day) => (taken.get(day) ?? 0) >= rooms)) return [];
        for (const day of days) taken.set(day, (taken.get(day) ?? 0) + 1);
        return [{ arrival, nights, pool, rooms: 1, total: nights * rate, bookedAt, outcome: 'sold', cancelledAt }];
      });
    });
  });
}
