import { range } from '#libs/common/arrays';
import type { AssignmentMode, InventoryKind, Section, Span } from '#libs/inventory/layout';

/** What every kind of inventory is defined by. */
export interface BaseDefinition {
  readonly kind: InventoryKind;
  readonly code: string;
  readonly currency: string;
  readonly timeZone: string;
  readonly assignment: AssignmentMode;
  readonly sections: readonly Section[];
}

/** A booking keeps the rules that it was sold under. */
export interface FareRules {
  readonly refundPercent: number;
  /** For each passenger. Absent if the fare cannot be exchanged. */
  readonly exchangeFee?: number;
  /** Refunds and exchanges end this long before the start. */
  readonly deadlineMinutes: number;
}

export interface FareFamily extends FareRules {
  readonly code: string;
  readonly name: string;
  /** The fare leaves sale this long before the start. */
  readonly advanceMinutes: number;
}

export interface Fare extends Span {
  readonly pool: string;
  readonly family: FareFamily;
  /** For one place. */
  readonly price: number;
  /** What `price` is made of, where each night has its own. */
  readonly nightly?: readonly number[];
  /** A rule that bars this trip at this fare, as a clause: "the minimum stay is 3 nights". */
  readonly restriction?: string;
  readonly opensAt?: number;
  readonly closesAt: number;
}

/**
 * How one kind of inventory names its segments and prices them. Selling, holds, refunds and planning see an
 * inventory only through this. A boundary is where one segment ends and the next begins: a stop, or a date.
 */
export interface Offering {
  readonly extent: Span;
  readonly startsAt: number;
  labelOf(boundary: number): string;
  /** When a trip that begins at this boundary starts. */
  timeOf(boundary: number): number;
  /** The span between two labels. Throws an InputError under `field` if there is none. */
  spanOf(from: string, to: string, field: string): Span;
  /** Cheapest first. */
  faresFor(span: Span): readonly Fare[];
  /** How many places of a pool are kept off sale on a segment. */
  withheld?(pool: number, segment: number): number;
}

/** For an inventory of few segments. A property has too many stays to list. */
export function everyFare(offering: Offering): Fare[] {
  const { from: first, to: last } = offering.extent;
  return range(first, last).flatMap((from) =>
    range(from + 1, last + 1).flatMap((to) => offering.faresFor({ from, to })),
  );
}
