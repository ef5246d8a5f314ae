import { decideByBidPrices } from './bid-prices.js';
import type { Request, Stock, Verdict } from './request.js';

/** Says outright when each product is on offer: a timetable of offers, closing times, or a lottery over offers. */
export interface OfferSets {
  readonly kind: 'offer-sets';
  /** For each product. `null` leaves a product that no forecast shopper considers to the bid prices. */
  readonly openings: readonly (readonly Opening[] | null)[];
  /** A product also closes when its sales reach this. */
  readonly salesLimits?: Float64Array;
  readonly prices: Float64Array;
  /** What the next plan needs in order to tell how far sales have strayed from this one. */
  readonly course?: Course;
}

export interface Opening {
  readonly from: number;
  /** A closing time is the end of a product's only opening. */
  readonly until: number;
  /** Open only to shoppers whose draw is in this range. A shopper has one draw for all products. */
  readonly draws?: readonly [from: number, until: number];
}

/** In the notation of Jasin and Kumar 2012, sections 4.3 and 6. All arrays are by resource. */
export interface Course {
  /** The share of all shoppers that was still to come at this plan: 1 - t. */
  readonly toCome: number;
  readonly resolves: number;
  /** Q and Psi of the first plan. Absent if it was degenerate. */
  readonly leeway?: { readonly slack: number; readonly sensitivity: number };
  readonly remaining: Float64Array;
  readonly plannedUse: Float64Array;
  /** The deviations from earlier plans: summed, and summed with weights 1 / (1 - t). */
  readonly strayed: Float64Array;
  readonly uncorrected: Float64Array;
}

const WHOLE_OFFER = -1;

export function decideByOfferSets(controls: OfferSets, request: Request, stock: Stock): Verdict {
  const { product, time } = request;
  const openings = product === undefined ? null : controls.openings[product];
  if (product === undefined || !openings) return decideByBidPrices(controls, request);
  if (controls.salesLimits && stock.sold(product) >= controls.salesLimits[product]) {
    return { accept: false, note: 'The sales planned for this fare have been made.' };
  }

  let [probability, accept] = [0, false];
  let draw: number | undefined;
  for (const { from, until, draws } of openings) {
    if (time < from || time >= until) continue;
    if (!draws) return { accept: true };
    draw ??= request.draw(WHOLE_OFFER);
    probability += draws[1] - draws[0];
    accept ||= draw >= draws[0] && draw < draws[1];
  }
  if (draw === undefined) return { accept: false, note: 'The plan keeps this fare closed at this time.' };
  return { accept, probability: Math.min(1, probability), draw };
}
