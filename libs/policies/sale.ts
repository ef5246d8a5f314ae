import type { Entry } from '#libs/solver/programme';
import type { Sale } from './problem.js';

/** What the units of a sale cost, at one price for each resource. */
export function costAt({ uses }: Pick<Sale, 'uses'>, prices: ArrayLike<number>): number {
  let cost = 0;
  for (const { resource, units } of uses) cost += units * prices[resource];
  return cost;
}

/** By count alone: necessary for a sale, but not enough where there are places. */
export function fitsIn({ uses }: Pick<Sale, 'uses'>, room: ArrayLike<number>): boolean {
  for (const { resource, units } of uses) if (room[resource] < units) return false;
  return true;
}

/** The sale as a column of a programme whose first rows are the resources. */
export function loadEntries({ uses }: Pick<Sale, 'uses'>): Entry[] {
  return uses.map(({ resource, units }) => [resource, units]);
}

export function unitsOn({ uses }: Sale, resource: number): number {
  return uses.find((use) => use.resource === resource)?.units ?? 0;
}
