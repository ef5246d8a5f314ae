import { graphql } from '../generated';
import type { AssignmentMode, DepartureQuery } from '../generated/graphql';

export const DEPARTURE = graphql(`
  query Departure($id: ID!) {
    departure(id: $id) {
      id
      code
      line
      currency
      timeZone
      departsAt
      cancelled
      assignment
      assignmentFinal
      revenue {
        amount
        currency
      }
      stops {
        code
        name
        timeZone
        arrivesAt
        departsAt
        boarding
        alighting
        salesCloseAt
      }
      legs {
        capacity
        free
      }
      coaches {
        code
        class
        seats
        loads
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

export type Departure = NonNullable<DepartureQuery['departure']>;

export interface DepartureProps {
  readonly departure: Departure;
}

export const ASSIGNMENTS: Record<AssignmentMode, { label: string; about: string }> = {
  SEAT_AT_BOOKING: { label: 'Seat at booking', about: 'Passengers get their seat numbers at once.' },
  COACH_AT_BOOKING: {
    label: 'Coach at booking',
    about: 'A party gets its coach at once, and its seats before departure.',
  },
  DEFERRED: {
    label: 'Seats before departure',
    about: 'Coaches and seats are named before departure, which fits the most people in.',
  },
};

/** The share of all seats on all legs that is taken. */
export function loadFactor(legs: readonly { capacity: number; free: number }[]): number {
  const capacity = legs.reduce((total, leg) => total + leg.capacity, 0);
  return capacity && 1 - legs.reduce((total, leg) => total + leg.free, 0) / capacity;
}

export function legHeadings({ stops }: Departure) {
  return stops.slice(1).map((stop, leg) => ({ from: stops[leg].name, to: stop.name }));
}

export const ASSIGNMENT_CHOICES = Object.entries(ASSIGNMENTS).map(([value, { label }]) => ({ value, label }));
