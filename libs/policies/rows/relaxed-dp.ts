import { z } from 'zod';
import { sum } from '#libs/common/arrays';
import { priceOfUnits } from '../controls/bid-price-tables.js';
import { againstBidPrice } from '../controls/bid-prices.js';
import { solveLeg } from '../leg/leg-dp.js';
import { defineMethod } from '../method.js';
import { boundOverZones, DISTANCING, exactFitOption, FOR_ROWS } from './family.js';
import { type Ask, exactFitFirst, rowByRule, rowPlanner } from './row-rule.js';
import type { Zone } from './zone.js';

/**
 * The exact programme of a zone whose rows are joined into one, of `room` (Seat Planning and Seat Assignment with
 * Social Distancing 2025, section 6.1).
 */
function solveRelaxed({ items, demand }: Zone, room: number) {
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
          choose: exactFitFirst(exactFit, zone, (ask) => {
            const { accept, bidPrice } = gate(ask);
            return { row: accept ? rowByRule(zone, ask, 'roomy') : undefined, bidPrice };
          }),
        };
      }),
  },
});
