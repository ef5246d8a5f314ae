import type { Allocation } from '#libs/inventory/capacity-matrix';
import type { PropertyDefinition, PropertySetUp, ShowRates } from './definition.js';
import { LocalDays } from './local-days.js';
import { calendarAfter, type RateChange } from './rate-calendar.js';

export type StayOutcome = 'CHECKED_OUT' | 'NO_SHOW' | 'TURNED_AWAY';

export type StayEvent =
  | { readonly type: 'CheckedIn'; readonly item: string; readonly allocation: Allocation }
  /** `nightly` and `price` are those of the added nights. */
  | {
      readonly type: 'StayExtended';
      readonly item: string;
      readonly nightly: readonly number[];
      readonly price: number;
      readonly allocation: Allocation;
    }
  /** `to` is earlier than was booked if the guest left early. */
  | {
      readonly type: 'StayEnded';
      readonly item: string;
      readonly outcome: StayOutcome;
      readonly to: number;
      readonly refund: number;
    };

export type PropertyEvent =
  /** A change of rooms comes with a `PlacesRearranged`, which has the sections. */
  | { readonly type: 'PropertyChanged'; readonly setUp: Omit<PropertySetUp, 'sections'> }
  | { readonly type: 'RatesSet'; readonly changes: readonly RateChange[] }
  | { readonly type: 'ShowRatesEstimated'; readonly showRates: ShowRates }
  /** The past stays are kept beside the log. */
  | { readonly type: 'HistoryImported'; readonly pastStays: number; readonly bookings: number };

export function propertyAfter(
  property: PropertyDefinition,
  event: Exclude<PropertyEvent, { type: 'HistoryImported' }>,
  at: number,
): PropertyDefinition {
  switch (event.type) {
    case 'PropertyChanged': {
      const { roomTypes, families } = event.setUp;
      const rates = property.rates.filter(
        ({ pool, family }) =>
          roomTypes.some(({ code }) => code === pool) && families.some(({ code }) => code === family),
      );
      return { ...property, ...event.setUp, rates };
    }
    case 'RatesSet':
      return {
        ...property,
        rates: calendarAfter(property.rates, event.changes, LocalDays.in(property.timeZone).dayAt(at)),
      };
    case 'ShowRatesEstimated':
      return { ...property, showRates: event.showRates };
  }
}
