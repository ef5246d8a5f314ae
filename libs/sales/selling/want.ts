import { z } from 'zod';
import { InputError } from '#libs/common/input-error';
import type { View } from '#libs/event-store/command';
import type { Span } from '#libs/inventory/layout';
import type { Need } from '#libs/inventory/need';
import type { InventoryState } from '../state/inventory-state.js';
import type { Fare } from '../state/offering.js';

export const partySize = z.int().min(1, 'a party has at least one member').max(100_000);

/** One item of a request, in the caller's words. */
export interface Wish {
  readonly field: string;
  readonly inventoryId: string;
  /** Throws an InputError if it makes no sense on that inventory. */
  resolve(view: View): Want;
}

/** A wish in the inventory's terms. */
export interface Want extends Omit<Need, 'pool'> {
  readonly state: InventoryState;
  /** The fares that would do, cheapest first. The first that is open is sold. */
  readonly fares: readonly Fare[];
}

export interface FareChoice {
  readonly pool?: string;
  readonly family?: string;
}

/** With no class named, the class is that of the cheapest fare: nobody is moved up to a dearer one unasked. */
export function faresMatching(state: InventoryState, span: Span, { pool, family }: FareChoice): Fare[] {
  const fares = state.offering.faresFor(span).filter((fare) => family === undefined || fare.family.code === family);
  return fares.filter((fare) => fare.pool === (pool ?? fares[0].pool));
}

export function faresWanted(state: InventoryState, span: Span, choice: FareChoice, field: string): Fare[] {
  const fares = faresMatching(state, span, choice);
  if (fares.length > 0) return fares;
  const trip = describeSpan(state, span);
  if (state.offering.faresFor(span).length === 0) throw new InputError(field, `there is no fare ${trip}`);
  if (faresMatching(state, span, { pool: choice.pool }).length === 0) {
    throw new InputError(`${field}.class`, `there is no fare in "${choice.pool}" ${trip}`);
  }
  throw new InputError(`${field}.family`, `there is no "${choice.family}" fare ${trip}`);
}

export function describeSpan({ offering }: InventoryState, { from, to }: Span): string {
  return `from ${offering.labelOf(from)} to ${offering.labelOf(to)}`;
}
