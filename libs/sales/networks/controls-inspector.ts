import { z } from 'zod';
import { range } from '#libs/common/arrays';
import { code, optional, orDefault } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import type { View } from '#libs/event-store/command';
import type { Span } from '#libs/inventory/layout';
import { oneOf } from '../departures/tariff-input.js';
import type { SellingContext } from '../selling/consult-policy.js';
import { weigh } from '../selling/counter.js';
import { explainGrounds } from '../selling/explain.js';
import type { SalesFloor } from '../selling/sales-floor.js';
import { partySize } from '../selling/want.js';
import { type InventoryState, inventoryNamed } from '../state/inventory-state.js';
import { bidPriceCurves } from './bid-price-curves.js';
import { BookingLimits } from './booking-limits.js';

const MOST_SEGMENTS = 200;

const statusInput = z.object({
  inventoryId: z.string(),
  trips: optional(z.array(z.object({ from: code, to: code })).max(500)),
  partySize: orDefault(partySize, 1),
});
const stretchInput = z.object({
  inventoryId: z.string(),
  class: optional(code),
  from: optional(code),
  to: optional(code),
});

/** Shows staff what the controls in force would do, by asking them as a shopper would. */
export class ControlsInspector {
  constructor(private readonly floor: SalesFloor) {}

  async fareStatuses(channel: string, raw: unknown) {
    const { inventoryId, trips, partySize: size } = parseInput(statusInput, raw);
    const spans = await this.look(channel, inventoryId, (_, state) =>
      trips ? trips.map(({ from, to }, index) => state.offering.spanOf(from, to, `trips[${index}]`)) : everyTrip(state),
    );
    // A trip at a time, so that one that waits for a solver does not send the others round again.
    const statuses = spans.map((span) =>
      this.look(channel, inventoryId, (context, state) => statusesOf(context, state, span, size)),
    );
    return (await Promise.all(statuses)).flat();
  }

  bidPrices(channel: string, raw: unknown) {
    const input = parseInput(stretchInput, raw);
    return this.look(channel, input.inventoryId, (context, state) => {
      const { offering, layout, definition } = state;
      const { span, pools } = readStretch(input, state);
      const money = (minor: number) => ({ minor, currency: definition.currency });
      return pools.flatMap((pool) =>
        bidPriceCurves(context, state, layout.pools.indexOf(pool), span).map(
          ({ segment, free, current, overTime, overCapacity }) => ({
            from: offering.labelOf(segment),
            to: offering.labelOf(segment + 1),
            class: pool,
            free,
            current: current === undefined ? undefined : money(current),
            overTime: overTime.map(({ at, price }) => ({ at, price: money(price) })),
            overCapacity: overCapacity.map((point) => ({ free: point.free, price: money(point.price) })),
          }),
        ),
      );
    });
  }

  /** `present` runs while the states can still be read. */
  bookingLimits<T>(
    channel: string,
    raw: unknown,
    present: (nest: ReturnType<BookingLimits['on']>[number], state: InventoryState, view: View) => T,
  ): Promise<T[]> {
    const input = parseInput(stretchInput, raw);
    return this.look(channel, input.inventoryId, ({ view, plans }, state) => {
      const { span, pools } = readStretch(input, state);
      const nests = BookingLimits.inForce(view, plans, state.terms.networkId)?.on(state, span, pools) ?? [];
      return nests.map((nest) => present(nest, state, view));
    });
  }

  private look<T>(
    channel: string,
    inventoryId: string,
    see: (context: SellingContext, state: InventoryState) => T,
  ): Promise<T> {
    const shopper = this.floor.shopper(channel, 'inspector');
    return this.floor.read([inventoryId], (floor) =>
      see(floor.selling(shopper), inventoryNamed(floor.view, inventoryId, 'inventoryId')),
    );
  }
}

function readStretch({ from, to, class: named }: z.output<typeof stretchInput>, { offering, layout }: InventoryState) {
  if ((from === undefined) !== (to === undefined))
    throw new InputError(from ? 'to' : 'from', 'give both ends or neither');
  const span = from && to ? offering.spanOf(from, to, '') : offering.extent;
  if (span.to - span.from > MOST_SEGMENTS) throw new InputError('to', `give a span of at most ${MOST_SEGMENTS}`);
  return { span, pools: named ? [oneOf(layout.pools, named, 'class')] : layout.pools };
}

function everyTrip({ offering }: InventoryState): Span[] {
  const { from: first, to: last } = offering.extent;
  if (last - first > MOST_SEGMENTS) throw new InputError('trips', 'are needed for an inventory this long');
  const spans = range(first, last).flatMap((from) => range(from + 1, last + 1).map((to) => ({ from, to })));
  return spans.filter((span) => offering.faresFor(span).length > 0);
}

function statusesOf(context: SellingContext, state: InventoryState, span: Span, size: number) {
  const { currency } = state.definition;
  return state.offering.faresFor(span).map((fare) => {
    const { parts, outcome } = weigh(context, [{ state, ...span, size, fares: [fare] }], { bookingId: 'inspection' });
    const refused = Array.isArray(outcome) ? undefined : outcome;
    const { grounds } = Array.isArray(outcome) ? outcome[0] : outcome;
    const bidPrice = grounds?.bidPrice;
    return {
      from: state.offering.labelOf(span.from),
      to: state.offering.labelOf(span.to),
      class: fare.pool,
      family: fare.family.code,
      price: { minor: parts[0].trip.price, currency },
      refusal: refused?.code,
      bidPrice: bidPrice !== undefined && Number.isFinite(bidPrice) ? { minor: bidPrice, currency } : undefined,
      probability: grounds?.probability,
      explanation: grounds ? explainGrounds(grounds, !refused, currency).join(' ') : refused?.message,
    };
  });
}
