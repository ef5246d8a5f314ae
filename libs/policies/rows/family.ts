import { z } from 'zod';
import { sumBy } from '#libs/common/arrays';
import type { Method } from '../method.js';
import type { Problem } from '../problem.js';
import { emptyMatrices } from '../resources.js';
import { checkZones, rowsOf, type Zone, zonesOf } from './zone.js';

export const KNAPSACK = 'Online Multi-type Multiple Knapsack Problem 2025';

export const DISTANCING = 'Seat Planning and Seat Assignment with Social Distancing 2025';

/** What the methods of this family have in common. */
export const FOR_ROWS = {
  purpose: 'seating',
  appliesTo: ['show', 'departure'],
  check: checkZones,
} as const satisfies Partial<Method>;

export const exactFitOption = z
  .boolean()
  .default(true)
  .describe('Always sell to a party that fills a row exactly, unless a party no larger pays more for each seat');

/** Adds up a bound over the zones, with nothing sold. */
export function boundOverZones(problem: Problem, boundOf: (zone: Zone, capacities: number[]) => number) {
  const matrices = emptyMatrices(problem);
  return { bound: sumBy(zonesOf(problem), (zone) => boundOf(zone, rowsOf(zone, matrices).capacities)) };
}

export const samplesOption = z.int().min(1).max(10_000).default(200).describe('How many draws of demand to plan for');
