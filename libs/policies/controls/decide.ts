import { type Acceptance, decideByAcceptance } from './acceptance.js';
import { type BestOfferControls, decideByBestOffer } from './best-offer.js';
import { type BidPriceTables, decideByBidPriceTables } from './bid-price-tables.js';
import { type BidPrices, decideByBidPrices } from './bid-prices.js';
import { decideByNestedLimits, type NestedLimits } from './nested-limits.js';
import { decideByOfferSets, type OfferSets } from './offer-sets.js';
import { decideByPlacementPlan, type PlacementPlan } from './placement-plan.js';
import { decideByEarmarks, type Earmarks } from './earmarks.js';
import { decideByPriceTables, type PriceTables } from './price-tables.js';
import type { Request, Stock, Verdict } from './request.js';
import { decideByRunPlan, decideByRunPrices, type RunPlan, type RunPrices } from './run-prices.js';

/**
 * What a planner publishes: plain data and typed arrays, with no methods. Stored controls must stay readable, so a
 * kind only ever gains optional fields; a new shape is a new kind.
 */
export type Controls =
  | { readonly kind: 'open' }
  | Acceptance
  | BidPrices
  | RunPrices
  | RunPlan
  | Earmarks
  | BidPriceTables
  | PlacementPlan
  | NestedLimits
  | OfferSets
  | PriceTables
  | BestOfferControls;

/**
 * Whether the controls want this sale. Pure, quick, and the same in live sales, simulation and replay. Whether the
 * party physically fits is checked apart, so no control can oversell.
 */
export function decide(controls: Controls, request: Request, stock: Stock): Verdict {
  switch (controls.kind) {
    case 'open':
      return { accept: true };
    case 'acceptance':
      return decideByAcceptance(controls, request);
    case 'bid-prices':
      return decideByBidPrices(controls, request);
    case 'run-prices':
      return decideByRunPrices(controls, request, stock);
    case 'run-plan':
      return decideByRunPlan(controls, request, stock);
    case 'earmarks':
      return decideByEarmarks(controls, request, stock);
    case 'nested-limits':
      return decideByNestedLimits(controls, request, stock);
    case 'offer-sets':
      return decideByOfferSets(controls, request, stock);
    case 'best-offer':
      return decideByBestOffer(controls, request, stock);
    case 'placement-plan':
      return decideByPlacementPlan(controls, request, stock);
    case 'price-tables':
      return decideByPriceTables(controls, request, stock);
    case 'bid-price-tables':
      return decideByBidPriceTables(controls, request, stock);
  }
}
