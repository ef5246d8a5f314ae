import { range, sumBy } from '#libs/common/arrays';
import { Random } from '#libs/common/random';
import { estimate, type Estimate } from '#libs/common/statistics';
import { type PricedMarket, type PriceTables, quoteMarket } from '#libs/policies/controls/price-tables';
import type { Problem } from '#libs/policies/problem';
import { inventoryProblem } from './inventory-problems.js';
import { openingPlan } from './trial.js';

/** Stays from the first night to the last, counted from 1, that book at the rate a - b x their mean nightly price. */
export type StayClass = readonly [first: number, last: number, a: number, b: number];

/** The paper's rules: nobody is refused, and no stay may be priced out. */
export const AS_PUBLISHED = { minorShare: 0, refuse: false };

/** Each stay is listed at half the price at which nobody books, where its elasticity is 1. */
export function pricedNights(rooms: number, periods: number, classes: readonly StayClass[]): Problem {
  const extent = { from: 1, to: Math.max(...classes.map(([, last]) => last)) + 1 };
  const sections = [{ code: 'room', pool: 'room', size: rooms }];
  const types = classes.map(([first, last, a, b]) => {
    return { name: `${first}-${last}`, from: first, to: last + 1, size: 1, fare: ((last - first + 1) * a) / (2 * b) };
  });
  const rates = classes.map(([, , a]) => a / 2 / periods);
  const demand = { arrivals: 'periods', phases: [{ end: periods, rates }] } as const;
  return inventoryProblem({ name: 'hotel', kind: 'property', assignment: 'DEFERRED', sections, extent }, types, demand);
}

/** Every stay within the nights, with the same demand but for the peak's. */
export function everyStay(nights: number, a: number, b: number, peak: readonly number[] = [], factor = 1): StayClass[] {
  return range(1, nights + 1).flatMap((first) =>
    range(first, nights + 1).map((last): StayClass => [
      first,
      last,
      first === peak[0] && last === peak[1] ? a * factor : a,
      b,
    ]),
  );
}

export function planPrices(problem: Problem, name: string, options: object = {}): PricedMarket {
  const { refuse, ...withoutRefusal } = AS_PUBLISHED;
  const given = { ...withoutRefusal, ...(name !== 'sdd' && name !== 'fah' && { refuse }), ...options };
  return (openingPlan(problem, name, given) as PriceTables).markets[0];
}

/**
 * Sells period by period, with at most one booking in each at whatever prices are quoted. The general simulator draws
 * its shoppers at the listed prices, and so sells two at once in a period where prices are lower.
 */
export function sellAtPrices(priced: PricedMarket, capacity: number, runs: number): Estimate {
  const { stays, nights, spells } = priced.market;
  const [{ end, base, slope }] = spells;
  const totals = new Float64Array(nights + 1);
  const revenues = range(0, runs).map((run) => {
    const random = new Random(run);
    const rooms = new Int32Array(nights).fill(capacity);
    let open = [...stays.keys()];
    let [revenue, most] = [0, sumBy(open, (stay) => base[stay])];
    for (let period = 0; period < end; period++) {
      let draw = random.uniform();
      if (draw >= most) continue;
      const { prices } = quoteMarket(priced, period, rooms);
      for (let night = 0; night < nights; night++) totals[night + 1] = totals[night] + (prices[night] || 0);
      for (const stay of open) {
        const { from, to } = stays[stay];
        const price = totals[to] - totals[from];
        if ((draw -= Math.max(0, base[stay] - slope[stay] * price)) >= 0) continue;
        revenue += price;
        for (let night = from; night < to; night++) rooms[night]--;
        if (rooms.includes(0))
          open = open.filter((other) => rooms.indexOf(0, stays[other].from) >>> 0 >= stays[other].to);
        most = sumBy(open, (other) => base[other]);
        break;
      }
    }
    return revenue;
  });
  return estimate(revenues);
}
