import type { Span } from '#libs/inventory/layout';

/** A party waits as one entry, and is offered all its places or none. */
export interface WaitingParty extends Span {
  /** Also the id of the hold that it is offered. */
  readonly id: string;
  readonly channel: string;
  readonly size: number;
  readonly pool: string;
  /** The fare families that it would take. */
  readonly families: readonly string[];
  readonly preferences?: readonly string[];
  readonly joinedAt: number;
  readonly holdMinutes: number;
}
