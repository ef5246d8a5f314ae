import { z } from 'zod';
import { sum } from '#libs/common/arrays';
import { againstBidPrice } from '../controls/bid-prices.js';
import { defineMethod } from '../method.js';
import { boundOverZones, DISTANCING, exactFitOption, FOR_ROWS, KNAPSACK } from './family.js';
import { fillFluid } from './patterns.js';
import { demandToPlan, exactFitFirst, rowByRule, rowPlanner } from './row-rule.js';
import { after, demandFrom, demandWith } from './zone.js';

export const rowBidPrices = defineMethod({
  name: 'row-bid-prices',
  title: 'Seat bid price',
  summary: 'Prices a seat from mean demand and the seats left, and sells to parties that cover their seats and gap.',
  source: `${KNAPSACK}, Algorithm 1; ${DISTANCING}, Algorithm 5`,
  ...FOR_ROWS,
  options: z.strictObject({
    exactFit: exactFitOption,
    fit: z.enum(['tightest', 'roomy']).default('tightest').describe('Choose the row as best-fit or as roomy-fit does'),
    countRequest: z.boolean().default(true).describe('Count the request in hand among the demand still to come'),
  }),
  solve: (problem) =>
    boundOverZones(problem, (zone, capacities) => fillFluid(zone.items, sum(capacities), demandFrom(zone, 0)).worth),
  policy: {
    perRequest: true,
    planner: (problem, { exactFit, fit, countRequest }) =>
      rowPlanner(problem, (zone) => ({
        choose: exactFitFirst(exactFit, zone, (ask) => {
          const { type, time, capacities } = ask;
          const demand = countRequest ? demandWith(zone, time, type) : demandFrom(zone, after(zone, time));
          const { weight, profit } = zone.items[type];
          const { accept, bidPrice } = againstBidPrice(
            profit,
            weight * fillFluid(zone.items, sum(capacities), demand).price,
          );
          return { row: accept ? rowByRule(zone, ask, fit) : undefined, bidPrice };
        }),
      })),
  },
});

export const pooledResolving = defineMethod({
  name: 'pooled-resolving',
  title: 'Pooled re-solving',
  summary:
    'Treats all rows as one, and sells while mean demand leaves room for a whole such party. Weak late in sales.',
  source: `${KNAPSACK}, section 3.4, eqs. 14 to 16`,
  ...FOR_ROWS,
  options: z.strictObject({}),
  policy: {
    perRequest: true,
    planner: (problem) =>
      rowPlanner(problem, (zone) => ({
        choose(ask) {
          const { sales } = fillFluid(zone.items, sum(ask.capacities), demandToPlan(zone, ask));
          return { row: sales[ask.type] >= 1 - 1e-9 ? rowByRule(zone, ask, 'tightest') : undefined };
        },
      })),
  },
});
