import { place } from '#libs/inventory/place';
import { productName } from '../networks/forecast.js';
import { covers, roomUnder, type StaffLimit, staffLimitsOn } from '../overrides/booking-limit.js';
import { allottedRoom, rulingOverride } from '../overrides/restrictions.js';
import { seatUnavailable } from '../seating/picked-seats.js';
import { atPublishedPrices } from '../properties/published-prices.js';
import type { InventoryState } from '../state/inventory-state.js';
import { type Item, itemId } from '../state/item.js';
import type { Counted } from '../state/tally.js';
import { provedFull } from './advice.js';
import { consultPolicy, type Ruling, type SellingContext } from './consult-policy.js';
import { connections, fareCombinations, priceOf } from './connections.js';
import type { Granted, Part, Refused, Weighing } from './part.js';
import { fareClosed, restricted, salesClosed, soldOut, undecided } from './sale-refusals.js';
import type { Want } from './want.js';

/** Where the items would go in their booking, and the items whose places are given back for them. */
export interface Slate {
  readonly bookingId: string;
  readonly firstPosition?: number;
  readonly replacing?: readonly { readonly state: InventoryState; readonly item: Item }[];
}

/**
 * Decides a whole request, all or nothing, and changes nothing. Offers, bookings, exchanges and the waiting list all
 * come here, which is why they agree. Each sale must pass, in turn: the sales window, the head count, the allotments,
 * staff overrides, the policy, and a real place for everyone.
 */
export function weigh(context: SellingContext, wants: readonly Want[], slate: Slate): Weighing {
  const states = new Set([...wants, ...(slate.replacing ?? [])].map(({ state }) => state));
  return onTrial([...states], () => new Counter(context, slate).weigh(wants));
}

class Counter {
  private readonly uncommitted: { state: InventoryState; sale: Counted; sign: 1 | -1 }[] = [];

  constructor(
    private readonly context: SellingContext,
    private readonly slate: Slate,
  ) {}

  weigh(wants: readonly Want[]): Weighing {
    for (const { state, item } of this.slate.replacing ?? []) {
      if (item.allocation) state.matrix.release(itemId(item));
      this.uncommitted.push({ state, sale: item, sign: -1 });
    }
    const parts: Part[] = [];
    const granted: Granted[] = [];
    let refused: Refused | undefined;
    for (const connection of connections(wants)) {
      const options = fareCombinations(connection, (this.slate.firstPosition ?? 0) + parts.length);
      const sale: Weighing = refused ? { parts: options[0], outcome: refused } : this.firstOpen(options);
      parts.push(...sale.parts);
      if (Array.isArray(sale.outcome)) granted.push(...sale.outcome);
      else refused = sale.outcome;
      if (!refused && parts.length < wants.length)
        for (const part of granted.slice(-connection.length)) this.take(part);
    }
    return { parts, outcome: refused ?? granted };
  }

  /** If none is open, the reason given is that of the dearest that is on sale at all. */
  private firstOpen(options: readonly Part[][]): Weighing {
    let refusal: Weighing | undefined;
    for (const parts of options) {
      const outcome = this.sell(parts);
      if (Array.isArray(outcome)) return { parts: outcome, outcome };
      if (!refusal || outcome.code !== 'SALES_CLOSED') refusal = { parts, outcome };
    }
    return refusal as Weighing;
  }

  private sell(parts: readonly Part[]): Granted[] | Refused {
    for (const part of parts) {
      const refused =
        salesClosed(part, this.context.view.now) ?? restricted(part) ?? this.countRoom(part) ?? pickRefused(part);
      if (refused) return refused;
    }
    const trips = parts.map(({ state, trip }) => ({ inventoryId: state.id, ...trip }));
    const product = productName(trips, parts[0].trip.size);
    const staffLimits = parts
      .filter(({ state }) => state.terms.overrides.length > 0)
      .flatMap(({ state }) => staffLimitsOn(state, this.context.view.now))
      .filter((own) => covers(own, product));
    const uncommitted = this.pending();
    const ruling = consultPolicy(this.context, { product, fare: priceOf(parts), parts, uncommitted, staffLimits });
    const priced = ruling.price ? [atPublishedPrices(parts[0], ruling.price.nightly)] : parts;
    const repriced = ruling.price ? { ...ruling, grounds: { ...ruling.grounds, fare: priceOf(priced) } } : ruling;
    const { accept, hints, grounds } = this.overrule(priced, staffLimits, repriced);
    if (!accept) {
      const full = parts.find(({ state, need }) => place(state.matrix, state.assignment, need).outcome === 'full');
      return full ? soldOut(full, this.placesLeft(full)) : fareClosed(parts[0], grounds);
    }

    const granted: Granted[] = [];
    for (const [index, part] of priced.entries()) {
      const { state, fare, need, trip } = part;
      const placement = this.context.advice.place(`${trip.position} ${product}`, state, need, hints?.[index]);
      if (placement.outcome === 'unsettled') return undecided(part);
      if (placement.outcome === 'full') {
        const proved = state.assignment === 'DEFERRED' && this.pending(state).length === 0;
        return { ...soldOut(part, this.placesLeft(part)), proved };
      }
      granted.push({ state, fare, trip, need, placed: placement, grounds, product: index === 0 ? product : undefined });
    }
    return granted;
  }

  private countRoom(part: Part): Refused | undefined {
    const { state, need } = part;
    // What was proved of the inventory as it stands says nothing once this request has given places back.
    const full = provedFull(state, need) && !this.slate.replacing;
    if (full || state.headroom(need) < need.size) return soldOut(part, this.placesLeft(part));
    if (this.allotted(part) >= need.size) return undefined;
    return fareClosed(part, {
      policy: 'allotment',
      fare: part.trip.price,
      note: 'The allotments leave this channel too few places.',
    });
  }

  private overrule(parts: readonly Part[], staffLimits: readonly StaffLimit[], ruling: Ruling): Ruling {
    const overrides = parts.map((part) =>
      part.state.terms.overrides.length === 0
        ? undefined
        : rulingOverride(part.state, this.counted(part), this.context.view.now, this.pending(part.state)),
    );
    const closing =
      overrides.find((one) => one && one.kind !== 'OPEN') ??
      staffLimits.find((own) => roomUnder(own, this.context.view, this.pending()) < parts[0].trip.size)?.override;
    const opening = overrides.every(Boolean) ? overrides[0] : ruling.accept ? staffLimits.at(0)?.override : undefined;
    const override = closing ?? opening;
    if (!override) return ruling;
    const { id, kind, actor, reason } = override;
    return {
      ...ruling,
      accept: !closing,
      grounds: { ...ruling.grounds, override: { id, kind, actor, reason } },
    };
  }

  private take(part: Granted): void {
    const { state, trip, placed } = part;
    state.matrix.move(placed.moves);
    state.matrix.take(itemId({ bookingId: this.slate.bookingId, position: trip.position }), placed.allocation);
    this.uncommitted.push({ state, sale: { ...this.counted(part), product: part.product }, sign: 1 });
  }

  private placesLeft(part: Part): number {
    return Math.min(part.state.placesLeft(part.need), this.allotted(part));
  }

  private allotted(part: Part): number {
    if (part.state.terms.allotments.length === 0) return Infinity;
    return allottedRoom(part.state, this.counted(part), this.context.view.now, this.pending(part.state));
  }

  private counted({ trip }: Part) {
    return { channel: this.context.shopper.channel, ...trip };
  }

  /** On one inventory, or on all. */
  private pending(state?: InventoryState) {
    return this.uncommitted
      .filter((change) => !state || change.state === state)
      .map(({ sale, sign }) => [sale, sign] as const);
  }
}

function pickRefused(cause: Part): Refused | undefined {
  const { state, need } = cause;
  const placement = need.picked && place(state.matrix, state.assignment, need);
  return placement && placement.outcome !== 'placed'
    ? { ...seatUnavailable(state, need, placement), cause }
    : undefined;
}

function onTrial<T>([state, ...others]: readonly InventoryState[], attempt: () => T): T {
  return state ? state.matrix.trial(() => onTrial(others, attempt)) : attempt();
}
