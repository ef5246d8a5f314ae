import { DateTime } from 'luxon';
import { range, sumBy } from '#libs/common/arrays';
import { dayNumber } from '#libs/common/calendar';
import type { Span } from '#libs/inventory/layout';
import { expectedDemand } from '#libs/policies/demand';
import { resourceOf } from '#libs/policies/resources';
import type { InventoryState } from '../state/inventory-state.js';
import type { Network } from './network-state.js';
import { planningBasis, problemTime } from './planning-basis.js';

const NIGHTS_IN_VIEW = 30;

/** The share of places that is taken, if `more` place-segments were sold as well. */
export function loadOf(inventory: InventoryState, now: number, more = 0): number {
  const { from, to } = spanInView(inventory, now);
  const { layout, matrix } = inventory;
  const taken = sumBy(range(from, to), (segment) =>
    sumBy(range(0, layout.sections.length), (section) => matrix.sectionLoad(section, segment)),
  );
  const places = sumBy(layout.sections, ({ size, overbooking }) => size - (overbooking?.places ?? 0));
  return (taken + more) / (places * (to - from));
}

function spanInView({ definition, offering }: InventoryState, now: number): Span {
  if (definition.kind !== 'property') return offering.extent;
  const tonight = dayNumber(DateTime.fromMillis(now, { zone: definition.timeZone }).toFormat('yyyy-MM-dd'));
  return { from: tonight, to: tonight + NIGHTS_IN_VIEW };
}

/** A rough end of sales that needs no solver: each product sells the share of its demand that its fullest leg allows. */
export function outlookOf(inventory: InventoryState, { state: { forecast }, members }: Network, now: number) {
  if (!forecast || inventory.definition.kind === 'property') return undefined;
  const basis = planningBasis(members, forecast);
  const { products, resources, demand, inventories = [] } = basis.problem;
  const requests = expectedDemand(demand, problemTime(basis, now));

  const free = resources.map(({ capacity }) => capacity);
  members.forEach(({ layout, matrix, offering: { extent } }, member) => {
    for (const section of range(0, layout.sections.length))
      for (const segment of range(extent.from, extent.to))
        free[resourceOf(inventories[member], layout.poolOf(section), segment)] -= matrix.sectionLoad(section, segment);
  });
  const wanted = resources.map(() => 0);
  products.forEach(({ uses }, product) =>
    uses.forEach(({ resource, units }) => (wanted[resource] += units * requests[product])),
  );

  let [revenue, taken] = [inventory.revenue, 0];
  products.forEach(({ uses, fare, needs = [] }, product) => {
    if (requests[product] === 0) return;
    const sales = requests[product] * Math.min(1, ...uses.map(({ resource }) => free[resource] / wanted[resource]));
    for (const { from, to, size } of needs.filter((need) => members[need.inventory].id === inventory.id)) {
      revenue += (sales * fare) / needs.length;
      taken += sales * size * (to - from);
    }
  });
  return {
    revenue: { minor: revenue, currency: inventory.definition.currency },
    loadFactor: loadOf(inventory, now, taken),
  };
}
