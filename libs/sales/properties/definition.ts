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
  /** The share of the rooms sold that are taken up, if staff give it. Otherwise it is learned. */
  readonly showRate?: number;
}

export interface RatePlan extends FareFamily {
  /** Of the room type's rate. */
  readonly percent: number;
}

/** What staff may change later. Each room type is a section and a pool. */
export interface PropertySetUp extends Pick<BaseDefinition, 'sections'> {
  readonly name: string;
  /** `HH:MM` in its zone. A stay starts then, which is what deadlines count back from. */
  readonly checkInTime: string;
  /** How far ahead of today a stay may arrive. */
  readonly horizonDays: number;
  /** How far ahead a policy plans. Stays that arrive later sell first come, at their listed rates. */
  readonly planningDays: number;
  /** In the order of the sections. */
  readonly roomTypes: readonly RoomType[];
  readonly families: readonly RatePlan[];
}

/** A property's segments are nights, each known by its day number. */
export interface PropertyDefinition extends BaseDefinition, PropertySetUp {
  readonly kind: 'property';
  readonly rates: RateCalendar;
  readonly showRates?: ShowRates;
}

/** The share of the rooms sold that are expected to be taken up, for each night from the first. */
export interface ShowRates {
  readonly from: number;
  readonly rates: readonly number[];
}

export const MOST_NIGHTS = 365;
