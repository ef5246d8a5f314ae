import type { BaseDefinition, FareFamily } from '../state/offering.js';
import type { RateCalendar } from './rate-calendar.js';

export interface RoomType {
  readonly code: string;
  readonly name: string;
  /** The rooms' numbers. */
  readonly rooms: readonly string[];
  /** For one night, where the calendar says nothing. */
  readonly rate: number;
  /** Each night's allowance follows from its risk, instead of being the whole limit. */
  readonly optimiseOverbooking?: boolean;
}

export interface RatePlan extends FareFamily {
  /** Of the room type's rate. */
  readonly percent: number;
}

/** A property's segments are nights, each known by its day number. Each room type is a section and a pool. */
export interface PropertyDefinition extends BaseDefinition {
  readonly kind: 'property';
  readonly name: string;
  /** `HH:MM` in its zone. A stay starts then, which is what deadlines count back from. */
  readonly checkInTime: string;
  /** How far ahead of today a stay may arrive. */
  readonly horizonDays: number;
  /** In the order of the sections. */
  readonly roomTypes: readonly RoomType[];
  readonly families: readonly RatePlan[];
  readonly rates: RateCalendar;
  readonly allowances?: Allowances;
}

/** How many rooms each optimised room type may be overbooked by, on each night from the first. */
export interface Allowances {
  readonly from: number;
  readonly roomTypes: readonly { readonly code: string; readonly rooms: readonly number[] }[];
}

export const MOST_NIGHTS = 365;
