import { SimulatedStock } from '#libs/simulation/simulated-stock';
import { usesOf } from '#libs/policies/resources';

/** The stock of a one-coach train from a string for each seat, in which 1 is a free leg. */
export function partlySold(problem, free: readonly string[]) {
  const stock = new SimulatedStock(problem);
  let id = -1;
  free.forEach((legs, seat) =>
    legs.split('').forEach((mark, leg) => {
      if (mark === '1') return;
      const needs = [{ inventory: 0, pool: 0, from: leg, to: leg + 1, size: 1, picked: [seat] }];
      stock.sell(id--, { time: 0, product: undefined, sale: { fare: 0, needs, uses: usesOf(problem.inventories, needs) } });
    }),
  );
  return stock;
}
