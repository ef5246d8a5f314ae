import { formatMoney } from '#libs/common/money';
import { methods } from '#libs/policies/registry';
import type { BookingRefused, EventOf, Grounds } from '../state/events.js';

export type DecisionEvent = EventOf<'Booked' | 'Held' | 'BookingRefused'>;

const OVERRIDE_ACTS = {
  CLOSE: 'closed this fare',
  OPEN: 'opened this fare',
  BID_PRICE_FLOOR: 'set a floor above this fare',
  LIMIT: 'set a limit that this sale would pass',
  BOOKING_LIMIT: 'set the booking limit for this fare',
};

const THOUSANDS = /(?<!\.\d*)\B(?=(\d{3})+\b)/g;

/** A decision in plain words, for staff, from what its event recorded. */
export function explain(event: DecisionEvent, currency: string): string {
  const accepted = event.type !== 'BookingRefused';
  const sentences = accepted ? ['Sold.'] : ['Refused.', ...whyRefused(event)];
  if (event.grounds) sentences.push(...explainGrounds(event.grounds, accepted, currency));
  return sentences.join(' ');
}

function whyRefused({ trips, cause, code, message }: BookingRefused): string[] {
  const elsewhere = trips.every(({ position }) => position !== cause);
  if (elsewhere) return ['Another part of the same booking could not be sold:', message];
  return code === 'FARE_CLOSED' ? [] : [message];
}

export function explainGrounds(grounds: Grounds, accepted: boolean, currency: string): string[] {
  const { policy, controlsVersion, fare, bidPrice, probability, draw, note, override } = grounds;
  if (override) return [`Staff (${override.actor}) ${OVERRIDE_ACTS[override.kind]}: "${override.reason}".`];
  if (controlsVersion === undefined) return [note ?? 'There was room, and sales were first come, first served.'];

  const money = (minor: number) => `${formatMoney(minor, currency).replace(THOUSANDS, ',')} ${currency}`;
  const title = methods.find(({ name }) => name === policy)?.title ?? policy;
  const sentences = [`The policy was "${title}", with controls version ${controlsVersion}.`];
  if (bidPrice !== undefined) {
    const verb = accepted || fare > bidPrice ? 'covers' : 'is below';
    sentences.push(
      `The fare of ${money(fare)} ${verb} the ${money(bidPrice)} that the places were expected to earn if kept.`,
    );
  }
  if (probability !== undefined) sentences.push(explainChance(probability, draw, accepted));
  return note ? [...sentences, note] : sentences;
}

function explainChance(probability: number, draw: number | undefined, accepted: boolean): string {
  if (draw === undefined) return `The plan was to accept ${probability > 0 ? 'every' : 'no'} request like this.`;
  const percent = (share: number) => (100 * share).toFixed(1);
  const side = accepted ? 'within' : 'outside';
  return `The plan was to accept ${percent(probability)}% of requests like this, and this shopper's draw, ${percent(draw)}, fell ${side} that.`;
}
