import { z } from 'zod';
import { code, optional, text } from '#libs/common/fields';
import type { View } from '#libs/event-store/command';
import type { Need } from '#libs/inventory/need';
import { expectedDemand } from '#libs/policies/demand';
import { layOut, usesOf } from '#libs/policies/resources';
import { oneOf } from '#libs/sales/departures/tariff-input';
import { networkNamed } from '#libs/sales/networks/network-state';
import { planningBasis, problemTime } from '#libs/sales/networks/planning-basis';
import { partySize } from '#libs/sales/selling/want';
import type { InventoryState } from '#libs/sales/state/inventory-state';
import type { Analysis } from './analysis.task.js';

export const groupsInput = z
  .array(
    z.object({
      name: text(),
      from: code,
      to: code,
      partySize,
      class: optional(code),
      worth: optional(z.number().positive().max(1e12)),
    }),
  )
  .min(1)
  .max(2000);

/** So many like parties on one departure. */
export interface GroupDemand {
  readonly name: string;
  readonly need: Need;
  readonly worth: number;
  readonly count: number;
}

export function listedGroups(
  { offering, layout }: InventoryState,
  groups: z.output<typeof groupsInput>,
): GroupDemand[] {
  return groups.map(({ name, partySize: size, worth, ...group }, index) => {
    const { from, to } = offering.spanOf(group.from, group.to, `groups[${index}]`);
    const pool = layout.pools.indexOf(oneOf(layout.pools, group.class, `groups[${index}].class`));
    return { name, need: { from, to, size, pool }, worth: worth ?? size * (to - from), count: 1 };
  });
}

/** Without any party that is unseated because its class is no longer in the train. */
export function bookedGroups({ items, layout }: InventoryState): GroupDemand[] {
  return items
    .all()
    .map(({ reference, from, to, size, pool, price }) => ({
      name: reference,
      need: { from, to, size, pool: layout.pools.indexOf(pool) },
      worth: price,
      count: 1,
    }))
    .filter(({ need }) => need.pool >= 0);
}

/** The requests that the network's forecast still expects for this departure, without those that will cancel. */
export function expectedGroups(view: View, { id }: InventoryState): GroupDemand[] {
  const { state, members } = networkNamed(view, id);
  if (!state.forecast) return [];
  const basis = planningBasis(members, state.forecast);
  const expected = expectedDemand(basis.problem.demand, problemTime(basis, view.now));
  return basis.problem.products.flatMap(({ needs = [], fare, cancellation = 0 }, product) =>
    needs
      .filter(({ inventory }) => basis.inventoryIds[inventory] === id)
      .map((need) => ({
        name: 'A party in the forecast',
        need,
        worth: fare,
        count: expected[product] * (1 - cancellation),
      })),
  );
}

/** The departure as a problem whose whole demand is these groups. */
export function groupProblem(state: InventoryState, demand: readonly GroupDemand[]): Omit<Analysis, 'choice'> {
  const { definition, assignment, matrix } = state;
  const { code: name, kind, sections } = definition;
  const { inventories, resources } = layOut([{ name, kind, assignment, sections, extent: matrix.extent }]);
  const products = demand.map((group) => {
    const needs = [{ ...group.need, inventory: 0 }];
    return { name: group.name, fare: group.worth, needs, uses: usesOf(inventories, needs) };
  });
  const phases = [{ end: 1, rates: demand.map(({ count }) => count) }];
  return {
    problem: { inventories, resources, products, demand: { arrivals: 'poisson', phases } },
    situation: { time: 0, remaining: [], sold: products.map(() => 0), matrices: [matrix.toData()] },
  };
}
