import { bestOffer, greedyOffer } from '../choice/assortment.js';
import { cohortAt, marketsOf } from '../choice/markets.js';
import type { Mixture } from '../choice/mixture.js';
import type { Offered } from '../choice/model.js';
import type { Sale } from '../problem.js';
import { type BidPriceTable, priceOfUnits } from './bid-price-tables.js';
import { againstBidPrice } from './bid-prices.js';
import type { Request, Stock, Verdict } from './request.js';

/**
 * Values places by these tables, and opens the set of products that then earns most from a choosing shopper. Unlike a
 * bid price, it may close a fare that covers its places, because enough of its buyers would pay more.
 */
export interface BestOfferControls {
  readonly kind: 'best-offer';
  readonly tables: readonly BidPriceTable[];
  readonly greedy?: boolean;
  /** Leaves out `SHADE`. */
  readonly unshaded?: boolean;
}

/**
 * A place's worth can converge to a fare, and at dual prices several offers tie. A hair's discount settles both in
 * favour of selling; without it, Meissner and Strauss's small network loses 6%.
 */
export const SHADE = 1 - 1e-6;
/** Enough to settle the markets of a few departures, and a bound on the time that a decision takes in any. */
const NODES = 20;

export function decideByBestOffer(controls: BestOfferControls, request: Request, stock: Stock): Verdict {
  const worthOf = ({ uses }: Sale) => {
    let worth = 0;
    for (const { resource, units } of uses) {
      const left = stock.remaining(resource);
      worth += left < units ? Infinity : priceOfUnits(controls.tables[resource], request.time, left, units);
    }
    return worth;
  };
  const bidPrice = worthOf(request);
  const market = request.product === undefined ? undefined : marketsOf(stock.problem).ofProduct[request.product];
  const alone = againstBidPrice(request.fare, bidPrice);
  if (!Number.isFinite(bidPrice)) return { accept: false };
  if (!market || market.products.length === 1) return alone;

  const shade = controls.unshaded ? 1 : SHADE;
  const margins = market.products.map((product) => {
    const sale = stock.problem.products[product];
    return sale.fare - shade * worthOf(sale);
  });
  const offered = chooseOffer(cohortAt(market, request.time).mixture, margins, controls.greedy ?? false);
  const accept = offered[market.products.indexOf(request.product as number)];
  if (accept || !alone.accept) return { accept, bidPrice };
  return {
    accept,
    bidPrice,
    note: 'It was closed all the same, because enough of its buyers would take a fare that earns more.',
  };
}

/** One shopper asks about each product of a market in turn, and the answer to the first serves for the rest. */
const latest = new WeakMap<Mixture, { margins: readonly number[]; greedy: boolean; offered: Offered }>();

function chooseOffer(mixture: Mixture, margins: readonly number[], greedy: boolean): Offered {
  const known = latest.get(mixture);
  if (known?.greedy === greedy && known.margins.every((margin, at) => margin === margins[at])) return known.offered;
  const { offered } = greedy ? greedyOffer(mixture, margins) : bestOffer(mixture, margins, NODES);
  latest.set(mixture, { margins, greedy, offered });
  return offered;
}

/** Prices that depend on the time alone. Row r of `prices` holds until `times[r]`, and the last row for good. */
export function tablesByTime(times: readonly number[], prices: readonly ArrayLike<number>[]): BidPriceTable[] {
  const shared = {
    times: Float64Array.from(times),
    rows: Uint32Array.from({ length: prices.length + 1 }, (_, row) => row),
    levels: new Uint32Array(prices.length).fill(1),
  };
  return Array.from(prices[0], (_, resource) => ({
    ...shared,
    prices: Float32Array.from(prices, (row) => row[resource]),
  }));
}
