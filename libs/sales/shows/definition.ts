import type { Span } from '#libs/inventory/layout';
import type { Tariff } from '../departures/definition.js';
import type { BaseDefinition } from '../state/offering.js';

/** A show has one segment. */
export const WHOLE_SHOW: Span = { from: 0, to: 1 };

export interface ShowDefinition extends BaseDefinition, Tariff {
  readonly kind: 'show';
  readonly title: string;
  /** The name of the venue whose sections these are copies of. */
  readonly venue: string;
  readonly startsAt: number;
  readonly salesOpenAt?: number;
  readonly salesCloseAt: number;
}
