import { graphql } from '../generated';
import type { StayDetailsFragment } from '../generated/graphql';
import { counted, day, trip } from '../ui/format';
import { daysBetween } from './property';

export const STAY_DETAILS = graphql(`
  fragment StayDetails on Stay {
    bookingId
    reference
    position
    status
    progress
    guest
    arrival
    departure
    rooms
    roomType
    ratePlan
    assignedRoomType
    roomNumbers
    price {
      amount
      currency
    }
    property {
      id
      code
      today
    }
  }
`);

export const STAYS_OF_BOOKING = graphql(`
  query StaysOfBooking($id: ID!) {
    booking(id: $id) {
      stays {
        ...StayDetails
      }
    }
  }
`);

export type Stay = StayDetailsFragment;

export const stageOf = ({ status, progress }: Stay) => (status === 'CONFIRMED' ? progress : status);
export const datesOf = ({ arrival, departure }: Stay) => trip({ from: day(arrival), to: day(departure) });
export const nightsOf = ({ arrival, departure }: Stay) => counted(daysBetween(arrival, departure), 'night');

export function roomsOf({ roomNumbers, roomType, assignedRoomType }: Stay): string {
  const named =
    roomNumbers.length > 0
      ? `${roomNumbers.length > 1 ? 'Rooms' : 'Room'} ${roomNumbers.join(', ')}`
      : 'Not yet assigned';
  return assignedRoomType && assignedRoomType !== roomType ? `${named} (${assignedRoomType})` : named;
}
