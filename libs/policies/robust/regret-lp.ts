import { type Entry, Programme } from '#libs/solver/programme';
import type { FluidSolution } from '../fluid/fluid-lp.js';
import type { Outlook } from '../limits/outlook.js';
import type { Ranges } from './ranges.js';

/**
 * The randomised minimax-regret programme (Perakis and Roels 2010, eq. 15). Its value bounds the regret of selling at
 * most `sales` of each product, and `prices` serve as bid prices.
 */
export function solveRegretLp(
  { problem, room }: Outlook,
  { low, high }: Ranges,
): Omit<FluidSolution, 'revenue'> & { regret: number } {
  using programme = new Programme('minimise');
  const capacityRows = problem.resources.map((_, resource) => programme.addRow({ upper: room[resource] }));
  const prices = problem.resources.map((_, resource) => programme.addColumn({ cost: room[resource] }));
  const sales = problem.products.map(({ fare, uses }, product) => {
    const y = programme.addColumn({
      upper: high[product],
      entries: uses.map(({ resource, units }) => [capacityRows[resource], units]),
    });
    const q = programme.addColumn({ cost: 1, lower: -fare * low[product] });
    const priced = (demand: number) =>
      demand > 0 ? uses.map(({ resource, units }): Entry => [prices[resource], units * demand]) : [];
    const sold: Entry[] = fare > 0 ? [[y, fare]] : [];
    for (const demand of [high[product], low[product], 0])
      programme.addRow({ lower: fare * demand, entries: [[q, 1], ...sold, ...priced(demand)] });
    programme.addRow({ lower: 0, entries: [[q, 1], ...priced(low[product])] });
    return y;
  });
  const { objective, values } = programme.solve();
  const read = (columns: readonly number[]) => Float64Array.from(columns, (column) => Math.max(0, values[column]));
  return { regret: objective, sales: read(sales), prices: read(prices) };
}
