import { groupBy, range, sumBy } from '#libs/common/arrays';
import type { Random } from '#libs/common/random';
import type { Bins } from '#libs/inventory/bins';
import type { Allocation, CapacityMatrix } from '#libs/inventory/capacity-matrix';
import { overlap, type Span } from '#libs/inventory/layout';
import { partyKey } from '#libs/inventory/space';
import { expectedDemand, horizonOf } from '../demand.js';
import type { Demand, InventoryNeed, Problem, Sale } from '../problem.js';
import { requestSampler, type RequestSampler } from '../request-sampler.js';
import type { Future, RequestType } from './future.js';

export type Cancellations = 'pessimistic' | 'optimistic' | 'multi-period';

/** Room that a cancellation frees counts from the start of the next of so many equal intervals. */
const INTERVALS = 4;

/** The part of a sale's fare that falls on some of the segments of one of its needs. */
export function shareOfFare({ fare, needs = [] }: Sale, need: InventoryNeed, within: Span = need): number {
  const segments = Math.min(need.to, within.to) - Math.max(need.from, within.from);
  return (fare * segments * need.size) / sumBy(needs, ({ from, to, size }) => (to - from) * size);
}

/** The demand on some segments of one pool, from which futures are drawn. */
export class Market {
  readonly types: readonly RequestType[];
  /** Of requests that will not be cancelled: the others come and go, and are left out. */
  private readonly demand: Demand;
  private readonly sample: RequestSampler;
  private readonly cancellation: number;

  /** `stranger` is a type that must be among the market's, even if the forecast has none. */
  constructor(
    { products, demand }: Problem,
    private readonly scope: Omit<InventoryNeed, 'size'>,
    bins: Bins,
    stranger?: RequestType,
  ) {
    const entries = products.flatMap((sale, product) =>
      (sale.needs ?? [])
        .filter((need) => need.inventory === scope.inventory && need.pool === scope.pool && overlap(need, scope))
        .map((need) => {
          const type = { ...bins.partyOf(need), reward: shareOfFare(sale, need, scope) };
          return { product, type, stays: 1 - (sale.cancellation ?? 0) };
        }),
    );
    const groups = [...groupBy(entries, ({ type }) => `${partyKey(type)} ${type.reward}`).values()];
    this.types = [...groups.map(([{ type }]) => type), ...(stranger ? [stranger] : [])];
    const phases = demand.phases.map(({ end, rates }) => ({
      end,
      rates: groups.map((group) => sumBy(group, ({ product, stays }) => rates[product] * stays)),
    }));
    this.demand = { ...demand, phases };
    this.sample = requestSampler(this.demand);
    const expected = expectedDemand(demand, 0);
    const requests = sumBy(entries, ({ product }) => expected[product]);
    this.cancellation =
      requests > 0 ? 1 - sumBy(entries, ({ product, stays }) => expected[product] * stays) / requests : 0;
  }

  /** Returns a function that draws what may follow a request at `time` (Van Hentenryck et al. 2009, section 4). */
  futures(matrix: CapacityMatrix, bins: Bins, time: number, model: Cancellations): (random: Random) => Future {
    const horizon = horizonOf(this.demand);
    const from = this.demand.arrivals === 'periods' ? time + 1 : time;
    // A booking's age is not known here, so each is taken to be as old as the sales period, which errs low.
    const elapsed = Math.min(1, time / horizon || 0);
    const chance = (this.cancellation * (1 - elapsed)) / (1 - this.cancellation * elapsed || 1);
    const bookings = model === 'pessimistic' || chance === 0 ? [] : this.bookings(matrix);
    const intervals = model === 'multi-period' && bookings.length > 0 ? INTERVALS : 1;
    const sections = matrix.layout.sectionsOf(this.scope.pool);
    const overbooking = range(0, bins.space.binCount).map((bin) => bins.overbookingOf(bin));

    return (random) => {
      const spaces = range(0, intervals).map(() => bins.space.copy());
      for (const booking of bookings) {
        if (random.uniform() >= chance) continue;
        const freed = model === 'optimistic' ? spaces : spaces.slice(1 + random.below(intervals));
        for (const space of freed) space.fill(sections.indexOf(booking.section), bins.partyOf(booking), -1);
      }
      const requests: number[] = [];
      this.sample(random, from, (at, type) => {
        requests.push(Math.floor((intervals * (at - time)) / (horizon - time)) * this.types.length + type);
      });
      return { types: this.types, spaces, overbooking, requests };
    };
  }

  /** None where parties sit side by side: a cancellation there would join bins, not add to one. */
  private bookings({ layout, allocations }: CapacityMatrix): Allocation[] {
    if (layout.spacingOf(this.scope.pool) !== undefined) return [];
    return [...allocations.values()]
      .filter((held) => !held.blocked && layout.poolOf(held.section) === this.scope.pool && overlap(held, this.scope))
      .sort((a, b) => a.section - b.section || a.from - b.from || a.to - b.to || a.size - b.size);
  }
}
