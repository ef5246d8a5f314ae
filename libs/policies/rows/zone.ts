import { groupBy } from '#libs/common/arrays';
import { InputError } from '#libs/common/input-error';
import { Bins } from '#libs/inventory/bins';
import type { CapacityMatrix } from '#libs/inventory/capacity-matrix';
import { Layout } from '#libs/inventory/layout';
import { checkPlaces } from '../coaches/checks.js';
import { expectedDemand } from '../demand.js';
import type { Demand, InventoryNeed, Problem } from '../problem.js';
import type { Item } from './patterns.js';

/** One pool of a show or of a one-leg train, as a multiple knapsack. No sale takes two, so each is planned alone. */
export interface Zone {
  readonly inventory: number;
  readonly pool: number;
  readonly name: string;
  readonly padding: number;
  /** The product behind each type. */
  readonly products: readonly number[];
  readonly items: readonly Item[];
  /** By type, less the requests that will be cancelled. */
  readonly demand: Demand;
}

/** The `check` of every method of this family. */
export function checkZones(problem: Problem): void {
  checkPlaces(problem);
  const oneSegment = problem.inventories?.every(({ extent }) => extent.to - extent.from === 1);
  if (oneSegment && problem.products.every(({ needs }) => needs?.length === 1)) return;
  throw new InputError(
    'method',
    'this method is for shows and for trains of one leg with no connections; try "rolling-slots"',
  );
}

export function zonesOf({ inventories = [], products, demand }: Problem): Zone[] {
  const needOf = (product: number) => products[product].needs?.[0] as InventoryNeed;
  const sharing = groupBy(products.keys(), (product) => `${needOf(product).inventory} ${needOf(product).pool}`);
  return inventories.flatMap(({ sections }, inventory) => {
    const layout = new Layout(sections);
    return layout.pools.map((name, pool): Zone => {
      const own = sharing.get(`${inventory} ${pool}`) ?? [];
      const padding = layout.spacingOf(pool) ?? 0;
      const items = own.map((product) => ({ weight: needOf(product).size + padding, profit: products[product].fare }));
      const phases = demand.phases.map(({ end, rates }) => ({
        end,
        rates: own.map((product) => rates[product] * (1 - (products[product].cancellation ?? 0))),
      }));
      return { inventory, pool, name, padding, products: own, items, demand: { ...demand, phases } };
    });
  });
}

/** The zone with one more type, last, of which no requests are expected. */
export function withStranger(zone: Zone, item: Item): Zone {
  const phases = zone.demand.phases.map(({ end, rates }) => ({ end, rates: [...rates, 0] }));
  return { ...zone, items: [...zone.items, item], demand: { ...zone.demand, phases } };
}

/** A zone's rows as they stand, and the room in each. */
export function rowsOf({ inventory, pool }: Zone, matrices: readonly CapacityMatrix[]) {
  const { extent } = matrices[inventory];
  const bins = new Bins(matrices[inventory], pool, extent);
  return { bins, capacities: bins.space.rooms() };
}

/** When the demand that follows a request at `time` begins: a period holds one request at most. */
export function after({ demand }: Zone, time: number): number {
  return demand.arrivals === 'periods' ? time + 1 : time;
}

export function demandFrom({ demand, items }: Zone, time: number): Float64Array {
  return demand.phases.length > 0 ? expectedDemand(demand, time) : new Float64Array(items.length);
}

/** The demand to come with the request in hand: as its period's share where there are periods, and else as one. */
export function demandWith(zone: Zone, time: number, type: number): Float64Array {
  const demand = demandFrom(zone, time);
  if (zone.demand.arrivals === 'poisson' || demand[type] === 0) demand[type]++;
  return demand;
}
