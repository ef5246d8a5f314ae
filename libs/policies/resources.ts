import { range } from '#libs/common/arrays';
import { CapacityMatrix } from '#libs/inventory/capacity-matrix';
import { Layout, type Overbooking, type Section } from '#libs/inventory/layout';
import { BLOCKED } from '#libs/inventory/seat-plan';
import type { InventoryNeed, InventoryShape, Problem, Resource, Use } from './problem.js';

/** Lays the resources of several inventories end to end. */
export function layOut(inventories: readonly (Omit<InventoryShape, 'firstResource'> & { name: string })[]): {
  inventories: InventoryShape[];
  resources: Resource[];
} {
  const resources: Resource[] = [];
  const shapes = inventories.map(({ name, ...shape }) => {
    const firstResource = resources.length;
    const layout = new Layout(shape.sections);
    layout.pools.forEach((code, pool) => {
      for (const segment of range(shape.extent.from, shape.extent.to)) {
        resources.push({ name: `${name}/${code}/${segment}`, capacity: layout.poolSize(pool) });
      }
    });
    return { ...shape, firstResource };
  });
  return { inventories: shapes, resources };
}

/** With nothing sold. In a hall, the seats that its plan marks as blocked are out of use. */
export function emptyMatrices({ inventories = [] }: Pick<Problem, 'inventories'>): CapacityMatrix[] {
  return inventories.map(({ kind, sections, extent }) => {
    const layout = new Layout(sections);
    const matrix = new CapacityMatrix(layout, extent);
    for (const place of (kind === 'show' && layout.placesWith(BLOCKED)?.list()) || []) {
      matrix.take(`block/${place}`, {
        ...extent,
        size: 1,
        section: layout.sectionOf(place),
        places: [place],
        blocked: true,
      });
    }
    return matrix;
  });
}

export function resourceOf({ extent, firstResource }: InventoryShape, pool: number, segment: number): number {
  return firstResource + pool * (extent.to - extent.from) + segment - extent.from;
}

/** The resources that these needs draw on. Segments that are not planned, such as far-off nights, draw on none. */
export function usesOf(inventories: readonly InventoryShape[], needs: readonly InventoryNeed[]): Use[] {
  const uses: { resource: number; units: number }[] = [];
  for (const { inventory, pool, from, to, size } of needs) {
    const shape = inventories[inventory];
    const earlier = uses.length;
    for (let segment = Math.max(from, shape.extent.from); segment < Math.min(to, shape.extent.to); segment++) {
      const resource = resourceOf(shape, pool, segment);
      const shared = earlier > 0 && uses.find((use) => use.resource === resource);
      if (shared) shared.units += size;
      else uses.push({ resource, units: size });
    }
  }
  return uses;
}

/** By resource: the units that do not exist, and the cost of each that is sold in the end. */
export function overbookingOf({ inventories = [] }: Problem): Map<number, Overbooking> {
  const allowances = new Map<number, Overbooking>();
  for (const shape of inventories) {
    const layout = new Layout(shape.sections);
    shape.sections.forEach(({ overbooking }, section) => {
      for (let segment = shape.extent.from; overbooking && segment < shape.extent.to; segment++) {
        const resource = resourceOf(shape, layout.poolOf(section), segment);
        const places = overbooking.places + (allowances.get(resource)?.places ?? 0);
        allowances.set(resource, { places, cost: overbooking.cost });
      }
    });
  }
  return allowances;
}

/** The sections with only the places that exist. */
export function withoutOverbooking(sections: readonly Section[]): Section[] {
  return sections.map(({ overbooking, ...section }) => ({
    ...section,
    size: section.size - (overbooking?.places ?? 0),
  }));
}
