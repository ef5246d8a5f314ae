import { z } from 'zod';
import { range } from '#libs/common/arrays';
import type { BidPriceTable, BidPriceTables } from '../controls/bid-price-tables.js';
import { expectedDemand, horizonOf } from '../demand.js';
import { defineMethod, EVERY_KIND, type Planner } from '../method.js';
import type { Problem } from '../problem.js';
import { overbookingOf } from '../resources.js';
import { scheduleByDemand } from '../schedule.js';
import { MarginalValues } from './marginal-values.js';

export const expectedValue = defineMethod({
  name: 'expected-value',
  title: 'Expected-value bid prices',
  summary:
    'Prices each night or leg at what its last free place is expected to earn, allowing for errors in the forecast, ' +
    'cancellations and overbooking. Quick enough to plan a year of nights every day.',
  source: 'Berth: the expected marginal value of each resource, iterated over the network',
  purpose: 'network',
  appliesTo: EVERY_KIND,
  options: z.strictObject({
    demandScale: z.number().min(0.1).max(10).default(1).describe('Scales the forecast; above 1 keeps more for later'),
    solves: z
      .int()
      .min(0)
      .max(1000)
      .default(0)
      .describe('How many times to plan, evenly spaced in demand; 0 means daily for a property, and otherwise 30'),
  }),
  policy: {
    schedule({ demand, inventories }, { solves }) {
      const daily = solves === 0 && inventories?.some(({ kind }) => kind === 'property');
      if (daily) return range(1, Math.ceil(horizonOf(demand)));
      const plans = solves || 30;
      return scheduleByDemand(
        demand,
        range(1, plans).map((plan) => 1 - plan / plans),
      );
    },
    planner: (problem, { demandScale }) => planner(problem, demandScale),
  },
});

/** Rounds from prices of zero, and from those of the plan before. */
const [COLD_ROUNDS, WARM_ROUNDS] = [6, 1];
/** Prices are worked out this far from the units left now, and joined by straight lines. */
const KNOTS = [-64, -32, -16, -8, -3, 0, 3, 8, 16, 32];
const NO_TIMES = new Float64Array();

function planner(problem: Problem, scale: number): Planner {
  const values = new MarginalValues(problem);
  const overbooking = overbookingOf(problem);
  /** A plan starts from the one in force, so that it never depends on another run of a simulation. */
  const pricesBehind = new WeakMap<object, Float64Array>();
  return {
    plan({ time, remaining, releases, controls }): BidPriceTables {
      const before = controls && pricesBehind.get(controls);
      const prices = before?.slice() ?? new Float64Array(problem.resources.length);
      const requests = expectedDemand(problem.demand, time).map((mean) => mean * scale);
      const tables: BidPriceTable[] = [];
      values.start(requests, prices);
      for (let roundsLeft = before ? WARM_ROUNDS : COLD_ROUNDS; roundsLeft > 0; roundsLeft--) {
        problem.resources.forEach(({ capacity }, resource) => {
          const { places = 0, cost = 0 } = overbooking.get(resource) ?? {};
          const back = releases?.[resource] ?? 0;
          const worth = values.curveOf(resource, { variance: Math.max(0, back + places), penalty: cost });
          const left = remaining[resource];
          if (roundsLeft === 1) tables.push(tableOf(left, capacity, (level) => worth(level + back)));
          values.setPrice(resource, worth(left + back));
        });
      }
      for (const [resource, table] of tables.entries()) {
        const ceiling = overbooking.has(resource) ? Infinity : values.ceilingOf(resource);
        table.prices.forEach((price, knot) => (table.prices[knot] = Math.min(price, ceiling)));
      }
      const planned = { kind: 'bid-price-tables', tables } as const;
      pricesBehind.set(planned, prices);
      return planned;
    },
  };
}

function tableOf(left: number, capacity: number, priceAt: (level: number) => number): BidPriceTable {
  const levels = [1];
  for (const offset of KNOTS) if (left + offset > 1 && left + offset < capacity) levels.push(left + offset);
  if (capacity > 1) levels.push(capacity);
  return {
    times: NO_TIMES,
    rows: new Uint32Array([0, levels.length]),
    levels: new Uint32Array(levels),
    prices: new Float32Array(levels.map(priceAt)),
  };
}
