import type { Sale } from '../problem.js';
import { costAt } from '../sale.js';
import type { Verdict } from './request.js';

/** One price for a unit of each resource, until the next plan. */
export interface BidPrices {
  readonly kind: 'bid-prices';
  readonly prices: Float64Array;
}

/** A fare equal to the bid price is routine at an LP optimum, and solvers land either side of it. Ties accept. */
const TIE = 1e-7;

export function againstBidPrice(fare: number, bidPrice: number): Verdict {
  return { accept: fare >= bidPrice - TIE * Math.max(1, fare), bidPrice };
}

export function decideByBidPrices({ prices }: Pick<BidPrices, 'prices'>, sale: Sale): Verdict {
  return againstBidPrice(sale.fare, costAt(sale, prices));
}
