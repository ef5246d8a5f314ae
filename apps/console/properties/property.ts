import { DateTime } from 'luxon';
import { graphql } from '../generated';
import type { PropertyQuery } from '../generated/graphql';

export const PROPERTY = graphql(`
  query Property($id: ID!) {
    property(id: $id) {
      id
      code
      name
      currency
      timeZone
      today
      checkInTime
      horizonDays
      planningDays
      roomTypes {
        code
        name
        rooms
        rate {
          amount
        }
        overbooking {
          limit
          cost {
            amount
          }
          optimise
          showRate
        }
        pricing {
          floor {
            amount
          }
          ceiling {
            amount
          }
          step {
            amount
          }
          elasticity
        }
      }
      ratePlans {
        code
        name
        percent
        refundPercent
        exchangeFee {
          amount
        }
        deadlineMinutes
        advanceMinutes
      }
      nightsAtRisk {
        date
        roomType
        sold
        rooms
        chance
        turnedAway
        cost {
          amount
          currency
        }
      }
      network {
        status
        policy {
          name
        }
      }
    }
  }
`);

export type Property = NonNullable<PropertyQuery['property']>;

export interface PropertyProps {
  readonly property: Property;
}

const calendarDate = (date: string) => DateTime.fromISO(date, { zone: 'UTC' });

export const addDays = (date: string, days: number) => calendarDate(date).plus({ days }).toISODate() ?? date;
export const daysBetween = (from: string, to: string) => (Date.parse(to) - Date.parse(from)) / 86_400_000;
export const weekdayOf = (date: string) => calendarDate(date).weekdayShort;

/** For a date from the address, which anyone may have edited. */
export const dateOr = (date: string, fallback: string) =>
  date.length === 10 && calendarDate(date).isValid ? date : fallback;

export const choicesIn = (list: readonly { code: string; name: string }[]) =>
  list.map(({ code, name }) => ({ value: code, label: name }));
export const nameIn = (list: readonly { code: string; name: string }[], code: string) =>
  list.find((one) => one.code === code)?.name ?? code;
