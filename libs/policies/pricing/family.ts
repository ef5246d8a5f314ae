import { z } from 'zod';
import { range } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { roomIn, wholeReleases } from '../capacity.js';
import type { PricedMarket } from '../controls/price-tables.js';
import type { Context, Planner, Situation } from '../method.js';
import type { Problem } from '../problem.js';
import { type Market, type MarketOptions, marketsOf } from './market.js';

export const SOURCE =
  'Nadarajah, Lim and Ding, "Dynamic pricing for hotel rooms when customers request multiple-day stays"';

export function pricingOptions(usualNights: number, mostNights: number) {
  return z.strictObject({
    nights: z
      .int()
      .min(1)
      .max(mostNights)
      .default(usualNights)
      .describe('How many nights ahead to price. Later ones sell at their listed rates'),
    minorShare: z
      .number()
      .min(0)
      .max(0.99)
      .default(0.05)
      .describe('A stay with less than this share of its nights’ demand may be priced out'),
  });
}

export const refuseOption = z.boolean().default(true).describe('Refuse a stay whose price is below what it displaces');

export function checkPricing({ inventories, products, choice }: Problem): void {
  if (!inventories || products.some(({ needs }) => needs?.length !== 1)) {
    throw new InputError(
      'method',
      'nightly prices need a property whose products each take one room type; "dlp" fits any network',
    );
  }
  if (choice)
    throw new InputError('method', 'nightly prices have no model of guests who choose between rates; "cdlp" has');
}

/** A market as a planner finds it. */
export interface Outset {
  readonly market: Market;
  readonly time: number;
  /** For each night, those to sell now, and the most that there can be after cancellations. */
  readonly rooms: readonly number[];
  readonly most: readonly number[];
}

export function outsetsOf(problem: Problem, options: MarketOptions, situation?: Situation): Outset[] {
  const time = situation?.time ?? 0;
  const room = situation && roomIn(situation);
  return marketsOf(problem, options, time).map((market) => {
    const resources = range(market.firstResource, market.firstResource + market.nights);
    const rooms = resources.map((resource) => room?.[resource] ?? problem.resources[resource].capacity);
    const most = resources.map((resource, night) => Math.max(rooms[night], problem.resources[resource].capacity));
    return { market, time, rooms, most };
  });
}

/** Room types share no rooms, so each is priced on its own. */
export function pricingPlanner(
  problem: Problem,
  options: MarketOptions & { readonly refuse?: boolean },
  { progress }: Context,
  price: (outset: Outset) => Omit<PricedMarket, 'market'>,
): Planner {
  return {
    plan(situation) {
      const markets = outsetsOf(problem, options, situation).map((outset, done, all) => {
        progress?.(done / all.length);
        return { market: outset.market, ...price(outset) };
      });
      const releases = wholeReleases(situation);
      return { kind: 'price-tables', markets, refuses: options.refuse ?? false, releases };
    },
  };
}
