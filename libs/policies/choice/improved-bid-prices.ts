import { z } from 'zod';
import { roomIn } from '../capacity.js';
import { SHADE } from '../controls/best-offer.js';
import { type BidPriceTable, priceOfUnits } from '../controls/bid-price-tables.js';
import type { BidPrices } from '../controls/bid-prices.js';
import { defineMethod } from '../method.js';
import { boundaryOption } from './choice-decomposition.js';
import { ChoiceLp } from './choice-lp.js';
import { checkDecomposition, decompose } from './decompose.js';
import { CHOICE_METHOD } from './family.js';
import { ThresholdSearch } from './threshold-search.js';

export const improvedBidPrices = defineMethod({
  ...CHOICE_METHOD,
  name: 'improved-bid-prices',
  title: 'Bid prices that stop buy-down',
  summary:
    'Keeps to one bid price for each leg or night, but raises it where a cheap fare would take customers from a dear ' +
    'one. For channels that understand only bid prices.',
  source: 'Meissner and Strauss 2012, Algorithm 1',
  options: z.strictObject({
    lower: z.boolean().default(true).describe('Whether the search may lower a price as well as raise it'),
    project: z.boolean().default(false).describe('Also try closing a fare by raising all its legs or nights alike'),
    printedBoundary: boundaryOption,
  }),
  check: (problem) => checkDecomposition(problem, 'improved-bid-prices'),
  policy: {
    perRequest: true,
    planner(problem, { printedBoundary, ...moves }, context) {
      const search = new ThresholdSearch(problem, moves);
      let valued: { from: number; tables: BidPriceTable[] } | undefined;
      let latest: { state: string; controls: BidPrices } | undefined;
      return {
        plan(situation) {
          const { time, remaining, request } = situation;
          // The tables serve every later time and stock, so a request never waits for new ones.
          if (!valued || !request || time < valued.from) {
            using lp = new ChoiceLp(problem, context);
            const { prices } = lp.solve(time, roomIn(situation));
            valued = { from: time, tables: decompose(problem, prices, time, { ...context, printedBoundary }).tables };
            latest = undefined;
          }
          const state = `${time} ${Array.from(remaining).join()}`;
          if (latest?.state !== state) {
            const values = valued.tables.map((table, at) => SHADE * priceOfUnits(table, time, remaining[at]));
            const { prices } = search.run(time, remaining, values);
            latest = { state, controls: { kind: 'bid-prices', prices } };
          }
          return latest.controls;
        },
      };
    },
  },
});
