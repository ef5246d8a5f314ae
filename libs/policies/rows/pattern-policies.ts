import { z } from 'zod';
import { maxBy, minBy, range, sumBy } from '#libs/common/arrays';
import { againstBidPrice } from '../controls/bid-prices.js';
import { defineMethod } from '../method.js';
import { boundOverZones, exactFitOption, FOR_ROWS, KNAPSACK } from './family.js';
import { PatternLp } from './pattern-lp.js';
import { exactFitFirst, rowPlanner } from './row-rule.js';
import { demandFrom, demandWith } from './zone.js';

export const patternBidPrices = defineMethod({
  name: 'pattern-bid-prices',
  title: 'Pattern bid prices',
  summary: 'Prices each row by the parties that could still share it, so an awkward remainder counts for little.',
  source: `${KNAPSACK}, Algorithm 2`,
  ...FOR_ROWS,
  options: z.strictObject({}),
  solve: (problem) =>
    boundOverZones(problem, (zone, capacities) => {
      using lp = new PatternLp(zone.items);
      return lp.solve(capacities, demandFrom(zone, 0)).worth;
    }),
  policy: {
    perRequest: true,
    planner: (problem) =>
      rowPlanner(problem, (zone) => {
        const lp = new PatternLp(zone.items);
        return {
          choose({ type, time, capacities }) {
            const { values, table } = lp.solve(capacities, demandWith(zone, time, type));
            const { weight } = zone.items[type];
            const loss = (capacity: number) => table.best[capacity] - table.best[capacity - weight];
            const rows = range(0, capacities.length).filter(
              (row) => capacities[row] >= weight && againstBidPrice(values[type], loss(capacities[row])).accept,
            );
            return { row: minBy(rows, (row) => capacities[row]) };
          },
          [Symbol.dispose]: () => lp[Symbol.dispose](),
        };
      }),
  },
});

export const dynamicPrimal = defineMethod({
  name: 'dynamic-primal',
  title: 'Dynamic primal',
  summary: 'Packs the expected parties into the rows for each request, and seats it where most of its kind were put.',
  source: `${KNAPSACK}, Algorithm 3`,
  ...FOR_ROWS,
  options: z.strictObject({ exactFit: exactFitOption }),
  policy: {
    perRequest: true,
    planner: (problem, { exactFit }) =>
      rowPlanner(problem, (zone) => {
        const lp = new PatternLp(zone.items);
        return {
          choose: exactFitFirst(exactFit, zone, (ask) => {
            const { type, time, capacities } = ask;
            const planned = new Map<number, number>();
            for (const { capacity, pattern, rows } of lp.solve(capacities, demandWith(zone, time, type)).mix) {
              const alike = sumBy(capacities, (other) => Number(other === capacity));
              planned.set(capacity, (planned.get(capacity) ?? 0) + (rows * pattern[type]) / alike);
            }
            const share = (row: number) => planned.get(capacities[row]) ?? 0;
            const rows = range(0, capacities.length).filter((row) => share(row) > 1e-7);
            return { row: maxBy(rows, (row) => share(row)) };
          }),
          [Symbol.dispose]: () => lp[Symbol.dispose](),
        };
      }),
  },
});
