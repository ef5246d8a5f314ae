import { z } from 'zod';
import { minBy, range, sum, sumBy } from '#libs/common/arrays';
import { priceOfUnits } from '../controls/bid-price-tables.js';
import { againstBidPrice } from '../controls/bid-prices.js';
import { solveLeg } from '../leg/leg-dp.js';
import { defineMethod } from '../method.js';
import type { Problem } from '../problem.js';
import { emptyMatrices } from '../resources.js';
import { PatternLp } from './pattern-lp.js';
import { fillFluid } from './patterns.js';
import { type Ask, exactFitOption, exactRow, FOR_ROWS, rowByRule, rowPlanner } from './row-rule.js';
import { after, demandFrom, demandWith, rowsOf, type Zone, zonesOf } from './zone.js';

const KNAPSACK = 'Online Multi-type Multiple Knapsack Problem 2025';
const DISTANCING = 'Seat Planning and Seat Assignment with Social Distancing 2025';

/** Adds up a bound over the zones, with nothing sold. */
function boundOverZones(problem: Problem, boundOf: (zone: Zone, capacities: number[]) => number) {
  const matrices = emptyMatrices(problem);
  return { bound: sumBy(zonesOf(problem), (zone) => boundOf(zone, rowsOf(zone, matrices).capacities)) };
}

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
        choose(ask) {
          const exact = exactFit ? exactRow(zone, ask) : undefined;
          if (exact !== undefined) return { row: exact };
          const { type, time, capacities } = ask;
          const demand = countRequest ? demandWith(zone, time, type) : demandFrom(zone, after(zone, time));
          const { weight, profit } = zone.items[type];
          const { accept, bidPrice } = againstBidPrice(
            profit,
            weight * fillFluid(zone.items, sum(capacities), demand).price,
          );
          return { row: accept ? rowByRule(zone, ask, fit) : undefined, bidPrice };
        },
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

/**
 * For the rules that want a whole party in the plan. The papers leave the request in hand out, and so refuse the last
 * parties even in an empty hall; that is kept for their periods, but not for calendar demand.
 */
export function demandToPlan(zone: Zone, { time, type }: Ask): Float64Array {
  return zone.demand.arrivals === 'periods' ? demandFrom(zone, time + 1) : demandWith(zone, time, type);
}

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
          choose(ask) {
            const exact = exactFit ? exactRow(zone, ask) : undefined;
            if (exact !== undefined) return { row: exact };
            const { type, time, capacities } = ask;
            const planned = new Map<number, number>();
            for (const { capacity, pattern, rows } of lp.solve(capacities, demandWith(zone, time, type)).mix) {
              const alike = sumBy(capacities, (other) => Number(other === capacity));
              planned.set(capacity, (planned.get(capacity) ?? 0) + (rows * pattern[type]) / alike);
            }
            const share = (row: number) => planned.get(capacities[row]) ?? 0;
            const rows = range(0, capacities.length).filter((row) => share(row) > 1e-7);
            return { row: minBy(rows, (row) => -share(row)) };
          },
          [Symbol.dispose]: () => lp[Symbol.dispose](),
        };
      }),
  },
});

/** The exact programme of a zone whose rows are joined into one, of `room` (section 6.1 of the distancing paper). */
export function solveRelaxed({ items, demand }: Zone, room: number) {
  const claims = items.map(({ weight, profit }, product) => ({ product, units: weight, reward: profit }));
  return solveLeg(demand, claims, room);
}

/** Returns the relaxed programme's verdict on a party. Its table is made on first use, and grows with the room. */
export function relaxedGate(zone: Zone) {
  let solved: ReturnType<typeof solveRelaxed> | undefined;
  return ({ type, time, capacities }: Ask) => {
    const room = sum(capacities);
    if (!solved || solved.values.length <= room) solved = solveRelaxed(zone, room);
    const { weight, profit } = zone.items[type];
    return againstBidPrice(profit, priceOfUnits(solved.table, time, room, weight));
  };
}

export const relaxedDp = defineMethod({
  name: 'relaxed-dp',
  title: 'Relaxed programme for rows',
  summary:
    'Sells as would be best if all rows were one, and spares the nearly full rows. Quick, and close to the best.',
  source: `${DISTANCING}, Algorithm 3`,
  ...FOR_ROWS,
  options: z.strictObject({ exactFit: exactFitOption }),
  solve: (problem) =>
    boundOverZones(problem, (zone, capacities) => solveRelaxed(zone, sum(capacities)).values.at(-1) ?? 0),
  policy: {
    perRequest: true,
    planner: (problem, { exactFit }) =>
      rowPlanner(problem, (zone) => {
        const gate = relaxedGate(zone);
        return {
          choose(ask) {
            const exact = exactFit ? exactRow(zone, ask) : undefined;
            if (exact !== undefined) return { row: exact };
            const { accept, bidPrice } = gate(ask);
            return { row: accept ? rowByRule(zone, ask, 'roomy') : undefined, bidPrice };
          },
        };
      }),
  },
});
