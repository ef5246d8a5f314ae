import { z } from 'zod';
import { minBy, range } from '#libs/common/arrays';
import { defineMethod } from '../method.js';
import { evenSolves, solvesOption } from '../schedule.js';
import { layOutBlocks, publish } from './block-quotas.js';
import { DISTANCING, FOR_ROWS, KNAPSACK } from './family.js';
import { packRows, QUICK_SEARCH } from './multiple-knapsack.js';
import { PatternLp } from './pattern-lp.js';
import { weightOf } from './patterns.js';
import { demandToPlan, rowPlanner } from './row-rule.js';
import { demandFrom } from './zone.js';

const whole = (demand: Float64Array) => demand.map((requests) => Math.floor(requests + 1e-9));

export const rowLimits = defineMethod({
  name: 'row-limits',
  title: 'Booking limits by party size',
  summary: 'Packs the mean demand into the rows, and sells each size and fare only the room it was given.',
  source: `${KNAPSACK}, section 3.4, eq. 13`,
  ...FOR_ROWS,
  options: z.strictObject({ solves: solvesOption(1) }),
  policy: {
    schedule: evenSolves,
    planner: (problem) => ({
      plan: (situation) =>
        publish(problem, situation, (zone, capacities) => {
          using lp = new PatternLp(zone.items);
          const { patterns } = packRows(lp, capacities, whole(demandFrom(zone, situation.time)), 100 * QUICK_SEARCH);
          return layOutBlocks(zone.items, patterns);
        }),
    }),
  },
});

export const rollingRowLimits = defineMethod({
  name: 'rolling-row-limits',
  title: 'Booking limits, re-solved',
  summary: 'Packs the mean demand into the rows for each request, and sells if the packing has a party of its kind.',
  source: `${DISTANCING}, Algorithm 6`,
  ...FOR_ROWS,
  options: z.strictObject({}),
  policy: {
    perRequest: true,
    planner: (problem) =>
      rowPlanner(problem, (zone) => {
        const lp = new PatternLp(zone.items);
        return {
          choose(ask) {
            const { type, capacities } = ask;
            const { patterns } = packRows(lp, capacities, whole(demandToPlan(zone, ask)), QUICK_SEARCH);
            const rows = range(0, patterns.length).filter((row) => patterns[row][type] > 0);
            return { row: minBy(rows, (row) => capacities[row] - weightOf(zone.items, patterns[row])) };
          },
          [Symbol.dispose]: () => lp[Symbol.dispose](),
        };
      }),
  },
});
