import type { Allocation } from './capacity-matrix.js';
import type { Span } from './layout.js';

/** What a party asks of one inventory. */
export interface Need extends Span {
  readonly pool: number;
  readonly size: number;
  /** Attributes of places, the most wanted first. They are met where possible, and are never a reason to refuse. */
  readonly preferences?: readonly string[];
  /** These very places or none: one for each member, in one section of the pool. */
  readonly picked?: readonly number[];
}

/** Where a policy would put the party. It is followed if there is room there, and is never a reason to refuse. */
export interface PlacementHint {
  readonly section?: number;
  readonly places?: readonly number[];
}

export type Move = readonly [id: string, to: Allocation];

/** Room for a party, once `moves` are made. */
export interface Placed {
  readonly outcome: 'placed';
  readonly allocation: Allocation;
  readonly moves: readonly Move[];
}

export interface Full {
  readonly outcome: 'full';
  /** The first picked place that cannot be had, and the allocation that has it or, with `spacing`, sits too near. */
  readonly obstacle?: { readonly place: number; readonly holder: string; readonly spacing?: true };
}

/** `unsettled`: the head count allows the party, but only an exact search can tell whether everyone then fits. */
export type Placement = Placed | Full | { readonly outcome: 'unsettled' };
