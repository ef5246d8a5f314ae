import { decideByBidPrices } from './bid-prices.js';
import type { Request, Verdict } from './request.js';

/** The share of each product's requests to accept. */
export interface Acceptance {
  readonly kind: 'acceptance';
  readonly probabilities: Float64Array;
  /** Shares that take over at later times, in order. */
  readonly changes?: readonly { readonly time: number; readonly probabilities: Float64Array }[];
  /** Bid prices, for requests that are not among the products. */
  readonly prices: Float64Array;
}

export function decideByAcceptance(controls: Acceptance, request: Request): Verdict {
  if (request.product === undefined) return decideByBidPrices(controls, request);
  const { probabilities } = controls.changes?.findLast(({ time }) => time <= request.time) ?? controls;
  const probability = probabilities[request.product];
  if (probability <= 0 || probability >= 1) return { accept: probability >= 1, probability };
  const draw = request.draw(request.product);
  return { accept: draw < probability, probability, draw };
}
