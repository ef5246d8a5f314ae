import { countUpTo, sum, sumBy } from '#libs/common/arrays';
import { listedPrice, type Market, spellAt } from '../pricing/market.js';
import { PriceSetter, stayCosts } from '../pricing/price-setter.js';
import type { PriceShape } from '../pricing/shapes.js';
import { type BidPriceTable, priceOfUnits } from './bid-price-tables.js';
import { againstBidPrice } from './bid-prices.js';
import type { Request, Stock, Verdict } from './request.js';

/** One public price for each night, which moves with time and with the rooms that are left. */
export interface PriceTables {
  readonly kind: 'price-tables';
  readonly markets: readonly PricedMarket[];
  /** Also refuses a stay whose price, which ceilings may hold down, is below what it displaces. */
  readonly refuses: boolean;
  /** Whole rooms that are expected back, which count as left on a night that has any. */
  readonly releases?: Int32Array;
}

export interface PricedMarket {
  readonly market: Market;
  readonly table: PriceTable;
  readonly shape?: PriceShape;
}

/** Prices are either read off and moved to the nearest that are allowed, or set to earn most over what stays displace. */
type PriceTable =
  | { readonly holds: 'prices' | 'night-costs'; readonly nights: readonly BidPriceTable[] }
  /** Row r holds until `times[r]`. A state's index is the sum of each night's rooms times its stride. */
  | {
      readonly holds: 'state-values';
      readonly times: Float64Array;
      readonly strides: Int32Array;
      readonly rows: readonly Float64Array[];
    };

/** It is overwritten by the market's next quote. */
export interface Quote {
  /** NaN where a night is sold out. */
  readonly prices: Float64Array;
  /** What each of the market's stays displaces, if the table knows. */
  readonly costs: Float64Array;
  readonly byNight: Float64Array;
}

const workings = new WeakMap<PricedMarket, Quote & { readonly setter: PriceSetter }>();

export function quoteMarket(priced: PricedMarket, time: number, rooms: ArrayLike<number>): Quote {
  const { market, table, shape } = priced;
  let working = workings.get(priced);
  if (!working) {
    const [prices, byNight, costs] = [market.nights, market.nights, market.stays.length].map(
      (size) => new Float64Array(size),
    );
    workings.set(priced, (working = { prices, byNight, costs, setter: new PriceSetter(market, shape) }));
  }
  const { prices, byNight, costs, setter } = working;
  if (table.holds === 'state-values') displaced(market, table, time, rooms, costs);
  else {
    for (let night = 0; night < market.nights; night++) {
      byNight[night] = rooms[night] > 0 ? priceOfUnits(table.nights[night], time, rooms[night]) : 0;
    }
    if (table.holds === 'night-costs') stayCosts(market, byNight, costs);
  }
  prices.fill(NaN);
  for (const programme of setter.open(spellAt(market, time), rooms)) {
    if (table.holds === 'prices') programme.project(byNight);
    else programme.solve(costs);
    programme.nights.forEach((night, at) => (prices[night] = rounded(market, programme.prices[at])));
  }
  return working;
}

/** The price of each resource that the controls price now. */
export function publishedPrices(controls: PriceTables, time: number, stock: Stock): Map<number, number> {
  const prices = controls.markets.flatMap((priced) =>
    Array.from(
      quoteFor(controls, priced, time, stock).prices,
      (price, night) => [priced.market.firstResource + night, price] as const,
    ),
  );
  return new Map(prices.filter(([, price]) => price >= 0));
}

export function decideByPriceTables(controls: PriceTables, request: Request, stock: Stock): Verdict {
  const { uses, fare, time } = request;
  const nightOf = ({ market }: PricedMarket, at: number) => uses[at].resource - market.firstResource;
  const priced = controls.markets.find((one) =>
    uses.some((_, at) => nightOf(one, at) >= 0 && nightOf(one, at) < one.market.nights),
  );
  if (!priced || request.needs?.length !== 1) return { accept: true };

  const { market, table } = priced;
  const { prices, costs, byNight } = quoteFor(controls, priced, time, stock);
  const listed = listedPrice(stock.problem, request);
  const nightly = uses.map((_, at) => prices[nightOf(priced, at)] ?? NaN);
  const ratio = sumBy(nightly.entries(), ([at, price]) => (price >= 0 ? price : listed[at])) / sum(listed);
  const price = { nightly, fare: fare * ratio || 0, demand: Math.max(0, 1 + market.elasticity * (1 - ratio)) || 0 };
  if (table.holds === 'prices') return { accept: true, price };

  const [from, to] = [Math.max(0, nightOf(priced, 0)), Math.min(market.nights, nightOf(priced, uses.length - 1) + 1)];
  const stay = () => market.stays.findIndex((known) => known.from === from && known.to === to);
  const cost = table.holds === 'night-costs' ? sum(byNight.subarray(from, to)) : (costs[stay()] ?? 0);
  return controls.refuses ? { ...againstBidPrice(price.fare, cost * uses[0].units), price } : { accept: true, price };
}

function quoteFor({ releases }: PriceTables, priced: PricedMarket, time: number, stock: Stock): Quote {
  const { firstResource, nights } = priced.market;
  const rooms = new Int32Array(nights);
  for (let night = 0; night < nights; night++) {
    const left = stock.remaining(firstResource + night);
    rooms[night] = left > 0 ? Math.max(1, left + (releases?.[firstResource + night] ?? 0)) : 0;
  }
  return quoteMarket(priced, time, rooms);
}

function displaced(
  { stays, nights }: Market,
  { times, strides, rows }: Extract<PriceTable, { holds: 'state-values' }>,
  time: number,
  rooms: ArrayLike<number>,
  costs: Float64Array,
): void {
  const values = rows[Math.min(rows.length - 1, countUpTo(times, time))];
  const before = [0];
  let state = 0;
  for (let night = 0; night < nights; night++) {
    state += strides[night] * Math.min(rooms[night], strides[night + 1] / strides[night] - 1);
    before.push(before[night] + strides[night]);
  }
  stays.forEach(({ from, to }, stay) => (costs[stay] = values[state] - values[state - before[to] + before[from]] || 0));
}

function rounded({ floor, ceiling, step }: Market, price: number): number {
  if (!step) return Math.max(floor, Math.min(ceiling, price));
  // Nudged, so that a price that lies exactly between two steps does not depend on rounding error.
  const steps = Math.min(Math.floor(ceiling / step), Math.round(price / step + 1e-6));
  return step * Math.max(Math.ceil(floor / step), steps);
}
