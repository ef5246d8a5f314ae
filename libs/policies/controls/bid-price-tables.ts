import { countUpTo } from '#libs/common/arrays';
import { againstBidPrice } from './bid-prices.js';
import type { Request, Stock, Verdict } from './request.js';

/** A bid price for every resource, time and number of units left. It stays usable however sales drift. */
export interface BidPriceTables {
  readonly kind: 'bid-price-tables';
  /** One for each resource. */
  readonly tables: readonly BidPriceTable[];
  /** Whole units that are expected back, which count as left when a price is looked up. */
  readonly releases?: Int32Array;
}

/** Each row gives the worth of the x-th unit, v(x) - v(x - 1), as straight lines between knots. */
export interface BidPriceTable {
  /** Row 0 holds until the first of these times, row 1 until the second, and the last row for good. */
  readonly times: Float64Array;
  /** The knots of row r run from `rows[r]` up to `rows[r + 1]`. */
  readonly rows: Uint32Array;
  /** The x of each knot, rising from 1. Beyond the last knot the price stays level. */
  readonly levels: Uint32Array;
  readonly prices: Float32Array;
}

export function decideByBidPriceTables({ tables, releases }: BidPriceTables, request: Request, stock: Stock): Verdict {
  let bidPrice = 0;
  for (const { resource, units } of request.uses) {
    const left = stock.remaining(resource) + (releases ? releases[resource] : 0);
    bidPrice += priceOfUnits(tables[resource], request.time, left, units);
  }
  return againstBidPrice(request.fare, bidPrice);
}

/** What a party displaces: v(x) - v(x - units), which for parties is not `units` times the price of the last unit. */
export function priceOfUnits(table: BidPriceTable, time: number, remaining: number, units = 1): number {
  const { times, rows, levels, prices } = table;
  const row = countUpTo(times, time);
  const first = rows[row];
  const last = rows[row + 1] - 1;
  if (last < first) return 0;

  let knot = first;
  for (let span = last - first + 1; span > 1; span -= span >>> 1) {
    // Arithmetic in place of a branch, which the processor would guess wrong half the time.
    knot += (span >>> 1) * Number(levels[knot + (span >>> 1)] <= remaining);
  }
  let total = 0;
  for (let level = remaining; level > remaining - units; level--) {
    if (level < levels[knot] && knot > first) knot--;
    const beyond = level - levels[knot];
    total += prices[knot];
    if (beyond > 0 && knot < last) {
      total += (beyond * (prices[knot + 1] - prices[knot])) / (levels[knot + 1] - levels[knot]);
    }
  }
  return total;
}
