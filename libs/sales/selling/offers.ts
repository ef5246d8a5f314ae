import { groupBy } from '#libs/common/arrays';
import type { Money } from '#libs/common/money';
import type { FareFamily } from '../state/offering.js';
import { priceOf } from './connections.js';
import type { SellingContext } from './consult-policy.js';
import { weigh } from './counter.js';
import { DemandLog, type UnmetDemandRow } from './demand-log.js';
import type { Part } from './part.js';
import type { Want } from './want.js';

/** Something that `book` would sell to this shopper now. It reserves nothing. */
export interface Offer {
  readonly pool: string;
  readonly family: FareFamily;
  readonly total: Money;
  readonly nightly?: readonly number[];
  readonly placesLeft: number;
}

export interface Quote {
  /** Cheapest first. */
  readonly offers: readonly Offer[];
  /** If nothing was open, what to write in the demand log. */
  readonly unmet: readonly UnmetDemandRow[];
}

/** Weighs a trip, or a connection, once for each class and fare family that all its parts have. */
export function quote(context: SellingContext, wants: readonly Want[]): Quote {
  const fares = wants.flatMap((want) => want.fares.map((fare) => ({ ...want, fares: [fare] })));
  const options = [...groupBy(fares, ({ fares: [{ pool, family }] }) => `${pool}\n${family.code}`).values()];
  const weighed = options
    .filter((option) => option.length === wants.length)
    .map((option) => weigh(context, option, { bookingId: 'offer' }))
    .sort((a, b) => priceOf(a.parts) - priceOf(b.parts));

  const offers = weighed.flatMap(({ outcome }) => (Array.isArray(outcome) ? offerOf(outcome) : []));
  if (offers.length > 0) return { offers, unmet: [] };
  for (const { parts, outcome } of weighed) {
    if (Array.isArray(outcome) || outcome.code === 'SALES_CLOSED') continue;
    return { offers, unmet: parts.map((part) => DemandLog.row(part, outcome.code, context.shopper, context.view.now)) };
  }
  return { offers, unmet: [] };
}

function offerOf(parts: readonly Part[]): Offer {
  const [{ fare, state, trip }] = parts;
  return {
    pool: fare.pool,
    family: fare.family,
    total: { minor: priceOf(parts), currency: state.definition.currency },
    nightly: trip.nightly,
    placesLeft: Math.min(...parts.map((part) => part.state.placesLeft(part.need))),
  };
}
