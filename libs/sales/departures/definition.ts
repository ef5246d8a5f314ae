import type { Span } from '#libs/inventory/layout';
import type { BaseDefinition, FareFamily } from '../state/offering.js';

export interface Stop {
  readonly code: string;
  readonly name: string;
  /** For display, where it is not the departure's. */
  readonly timeZone?: string;
  readonly arrivesAt: number;
  readonly departsAt: number;
  readonly boarding: boolean;
  readonly alighting: boolean;
  /** The window for trips that begin here. */
  readonly salesOpenAt?: number;
  readonly salesCloseAt: number;
}

export interface TripFare extends Span {
  readonly pool: string;
  readonly family: string;
  readonly price: number;
}

export interface Tariff {
  readonly families: readonly FareFamily[];
  readonly fares: readonly TripFare[];
}

export interface DepartureDefinition extends BaseDefinition, Tariff {
  readonly kind: 'departure';
  /** Groups the departures of one route. */
  readonly line?: string;
  readonly stops: readonly Stop[];
  /** How long before the first stop the coaches and seats that are still open are named. */
  readonly assignMinutesBefore: number;
}
