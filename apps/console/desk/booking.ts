import { graphql } from '../generated';
import type { BookingDetailsFragment, BookingStatus } from '../generated/graphql';
import { counted, dateTime, type Money, trip } from '../ui/format';
import { datesOf, nightsOf, roomsOf, type Stay } from '../properties/stay';
import { stopNames } from '../inventories/inventory';

export const BOOKING_DETAILS = graphql(`
  fragment BookingDetails on Booking {
    id
    reference
    channel
    status
    createdAt
    heldUntil
    paymentReference
    passengers
    contact {
      name
      email
      phone
    }
    total {
      amount
      currency
    }
    charged {
      amount
      currency
    }
    refunded {
      amount
      currency
    }
    stays {
      ...StayDetails
    }
    tickets {
      position
      status
      startsAt
      partySize
      zone
      family
      section
      seats
      price {
        amount
        currency
      }
      show {
        id
        title
        venue
        timeZone
      }
    }
    journeys {
      position
      status
      from
      to
      departsAt
      partySize
      class
      family
      coach
      seats {
        number
      }
      price {
        amount
        currency
      }
      departure {
        id
        code
        timeZone
        stops {
          code
          name
          timeZone
        }
      }
    }
  }
`);

export type Booking = BookingDetailsFragment;
export type Journey = Booking['journeys'][number];

/** A journey, stay or ticket, in the words that the booking pages show. */
export interface BookedItem {
  readonly position: number;
  readonly status: BookingStatus;
  readonly title: string;
  readonly inventory: { readonly code: string; readonly path: string };
  readonly when: string;
  readonly party: string;
  /** How many may be cancelled one by one. */
  readonly size: number;
  readonly fare: string;
  readonly places: string;
  readonly price: Money;
  /** Set for a journey, which can be exchanged or given other seats. */
  readonly journey?: Journey;
  readonly stay?: Stay;
}

export function itemsOf({ journeys, stays, tickets }: Booking): BookedItem[] {
  return [...journeys.map(journeyItem), ...tickets.map(ticketItem), ...stays.map(stayItem)].sort(
    (a, b) => a.position - b.position,
  );
}

export const isLive = ({ status }: { status: BookingStatus }) => status === 'HELD' || status === 'CONFIRMED';

export function zoneOf({ departure, from }: Journey): string {
  return departure.stops.find(({ code }) => code === from)?.timeZone ?? departure.timeZone;
}

function journeyItem(journey: Journey): BookedItem {
  const { position, status, price, departure, partySize, coach, seats } = journey;
  const numbers = seats.map(({ number }) => number).join(', ');
  const places = [coach && `Coach ${coach}`, numbers && `${seats.length > 1 ? 'seats' : 'seat'} ${numbers}`]
    .filter(Boolean)
    .join(', ');
  return {
    position,
    status,
    price,
    journey,
    title: trip(stopNames(departure.stops)(journey)),
    inventory: { code: departure.code, path: `/departures/${departure.id}` },
    when: dateTime(journey.departsAt, zoneOf(journey)),
    party: counted(partySize, 'passenger'),
    size: partySize,
    fare: fareName(journey),
    places: isLive(journey) ? places || 'Not yet assigned' : '',
  };
}

function stayItem(stay: Stay): BookedItem {
  const { position, status, price, property, rooms } = stay;
  return {
    position,
    status,
    price,
    stay,
    title: datesOf(stay),
    inventory: { code: property.code, path: `/properties/${property.id}` },
    when: nightsOf(stay),
    party: counted(rooms, 'room'),
    size: rooms,
    fare: fareName({ class: stay.roomType, family: stay.ratePlan }),
    places: isLive(stay) ? roomsOf(stay) : '',
  };
}

function ticketItem({ show, section, seats, partySize, ...ticket }: Booking['tickets'][number]): BookedItem {
  return {
    ...ticket,
    title: show.venue,
    inventory: { code: show.title, path: `/shows/${show.id}` },
    when: dateTime(ticket.startsAt, show.timeZone),
    party: counted(partySize, 'seat'),
    size: partySize,
    fare: fareName({ class: ticket.zone, family: ticket.family }),
    places: isLive(ticket) ? [section, ...seats].join(', ') : '',
  };
}

export function fareName({ class: pool, family }: { class: string; family: string }): string {
  return pool.toLowerCase() === family.toLowerCase() ? family : `${pool} · ${family}`;
}
