import { isoTime } from '#libs/common/clock';
import type { Grounds } from '../state/events.js';
import type { Part, Refused } from './part.js';
import { describeSpan } from './want.js';

export function salesClosed(cause: Part, now: number): Refused | undefined {
  const { state, fare } = cause;
  const refuse = (message: string): Refused => ({ code: 'SALES_CLOSED', message, cause });
  if (state.terms.cancelled) return refuse(`${state.definition.code} is cancelled.`);
  if (now >= fare.closesAt) return refuse(`Sales ${where(cause)} closed at ${isoTime(fare.closesAt)}.`);
  if (fare.opensAt !== undefined && now < fare.opensAt)
    return refuse(`Sales ${where(cause)} open at ${isoTime(fare.opensAt)}.`);
  return undefined;
}

export function restricted(cause: Part): Refused | undefined {
  const { family, restriction } = cause.fare;
  if (!restriction) return undefined;
  const message = `The ${family.name} rate ${where(cause)} is not on sale: ${restriction}.`;
  return {
    code: 'FARE_CLOSED',
    message,
    cause,
    grounds: { policy: 'restriction', fare: cause.trip.price, note: message },
  };
}

export function soldOut(cause: Part, placesLeft: number): Refused {
  const { size } = cause.need;
  const [place, obstacle] =
    cause.state.definition.kind === 'property'
      ? [`${cause.fare.pool} room`, 'the rooms promised to others leave too few free throughout']
      : ['place', `not for a party of ${size} together`];
  const left = `${placesLeft === 1 ? `1 ${place} is` : `${placesLeft || 'No'} ${place}s are`} left ${where(cause)}`;
  const message = placesLeft < size ? `${left}.` : `${left}, but ${obstacle}.`;
  return { code: 'SOLD_OUT', message, cause, placesLeft };
}

export function fareClosed(cause: Part, grounds: Grounds): Refused {
  const message = `The ${cause.fare.family.name} fare ${where(cause)} is not on sale just now.`;
  return { code: 'FARE_CLOSED', message, cause, grounds };
}

export function undecided(cause: Part): Refused {
  const message = `Whether the party fits ${where(cause)} is still being worked out. Ask again shortly, with a new key.`;
  return { code: 'UNDECIDED', message, cause };
}

function where({ state, trip }: Part): string {
  const { kind, code } = state.definition;
  if (kind === 'show') return `in ${trip.pool} for ${code}`;
  return `${describeSpan(state, trip)} ${kind === 'property' ? 'at' : 'on'} ${code}`;
}
