import { range, sum } from '#libs/common/arrays';
import type { Section } from '#libs/inventory/layout';
import type { Party } from '#libs/inventory/space';
import type { Demand, InventoryShape, Problem } from '#libs/policies/problem';
import { layOut, usesOf } from '#libs/policies/resources';

interface PartyType extends Party {
  readonly fare: number;
}

/** One inventory, with a product in its first pool for each type of party. */
export function inventoryProblem(
  shape: Omit<InventoryShape, 'firstResource'> & { name: string },
  types: readonly (PartyType & { name: string })[],
  demand: Demand,
): Problem {
  const { inventories, resources } = layOut([shape]);
  const products = types.map(({ name, from, to, size, fare }) => {
    const needs = [{ inventory: 0, pool: 0, from, to, size }];
    return { name, fare, needs, uses: usesOf(inventories, needs) };
  });
  return { inventories, resources, products, demand };
}

/** The same, with at most one request in each period. */
export function binProblem(
  shape: Omit<InventoryShape, 'firstResource'>,
  types: readonly PartyType[],
  chances: readonly number[],
  periods: number,
): Problem {
  const named = types.map((type, at) => ({ ...type, name: `type ${at + 1}` }));
  const phases = [{ end: periods, rates: chances }];
  return inventoryProblem({ ...shape, name: shape.kind }, named, { arrivals: 'periods', phases });
}

/** A train whose coaches are named at booking. */
export function trainOf(coaches: readonly number[], legs = 1): Omit<InventoryShape, 'firstResource'> {
  const sections = coaches.map((size, index): Section => ({ code: `${index + 1}`, pool: 'standard', size }));
  return { kind: 'departure', assignment: 'COACH_AT_BOOKING', sections, extent: { from: 0, to: legs } };
}

/** Parties of 1, 2, ... in the given shares, each earning its size, in a hall of unbroken rows. */
export function hallProblem(
  rowSeats: readonly number[],
  spacing: number,
  shares: readonly number[],
  periods: number,
): Problem {
  const rows = rowSeats.map((seats, row) => ({ names: [`${row + 1}-`], benches: [range(1, seats + 1).map(String)] }));
  const sections = [{ code: 'stalls', pool: 'stalls', size: sum(rowSeats), plan: { rows }, spacing }];
  const extent = { from: 0, to: 1 };
  const types = shares.map((_, at) => ({ ...extent, size: at + 1, fare: at + 1 }));
  return binProblem({ kind: 'show', assignment: 'SEAT_AT_BOOKING', sections, extent }, types, shares, periods);
}

/** Knapsacks as the coaches of a train with one leg. */
export function knapsackProblem(
  instance: Record<'weights' | 'profits' | 'capacities' | 'probabilities', readonly number[]>,
  periods: number,
): Problem {
  const types = instance.weights.map((size, type) => ({ from: 0, to: 1, size, fare: instance.profits[type] }));
  return binProblem(trainOf(instance.capacities), types, instance.probabilities, periods);
}
