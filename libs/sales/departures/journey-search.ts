import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { sumBy } from '#libs/common/arrays';
import { isoTime } from '#libs/common/clock';
import { calendarDate, code, optional, orDefault, text } from '#libs/common/fields';
import { InputError, parseInput } from '#libs/common/input-error';
import type { View } from '#libs/event-store/command';
import type { Origin } from '#libs/event-store/stream';
import type { Ride, Timetable } from '#libs/projections/timetable';
import type { SellingContext } from '../selling/consult-policy.js';
import type { DemandLog } from '../selling/demand-log.js';
import type { OfferShownRow } from '../selling/offer-log.js';
import { type Offer, type Quote, quote } from '../selling/offers.js';
import type { SalesFloor } from '../selling/sales-floor.js';
import type { Shopper } from '../selling/shopper.js';
import { partySize } from '../selling/want.js';
import { inventoryNamed } from '../state/inventory-state.js';
import type { DepartureDefinition } from './definition.js';

const searchInput = z.compile(
  z.object({
    from: code,
    to: code,
    date: optional(calendarDate),
    returnDate: optional(calendarDate),
    departureId: optional(z.string()),
    partySize: orDefault(partySize, 1),
    class: optional(code),
    maxChanges: orDefault(z.int().min(0).max(1), 0),
    minConnectionMinutes: orDefault(z.int().min(0).max(240), 10),
    shopperId: optional(text()),
  }),
);
type Search = z.output<typeof searchInput>;

export interface Itinerary {
  readonly rides: readonly (Ride & { readonly departure: DepartureDefinition })[];
  /** Empty if nothing is open. */
  readonly offers: readonly Offer[];
}

export interface SearchResult {
  readonly shopperId: string;
  readonly outward: readonly Itinerary[];
  readonly inward: readonly Itinerary[];
}

/** Offers by origin, destination, date and party. */
export class JourneySearch {
  constructor(
    private readonly timetable: Timetable,
    private readonly floor: SalesFloor,
    private readonly demandLog: DemandLog,
  ) {}

  async search({ channel }: Origin, raw: unknown): Promise<SearchResult> {
    const search = parseInput(searchInput, raw);
    const { from, to, date, returnDate, shopperId = randomUUID() } = search;
    if (from === to) throw new InputError('to', 'is the same station as "from"');
    if (date && returnDate && returnDate < date) throw new InputError('returnDate', 'is before the outward date');
    const shopper = this.floor.shopper(channel, shopperId);
    const outward = await this.price(search, shopper);
    const back = returnDate && { ...search, from: to, to: from, date: returnDate, departureId: undefined };
    const inward = back ? await this.price(back, shopper) : [];
    return { shopperId, outward, inward };
  }

  private async routesFor(search: Search): Promise<Route[]> {
    const { departureId, date, from, to } = search;
    if (departureId !== undefined) return [namedRoute(departureId, from, to)];
    if (!date) throw new InputError('date', 'is needed unless a departure is named');
    const found = await this.timetable.itineraries({ ...search, date });
    return found.map((rides) => ({ inventoryIds: rides.map((ride) => ride.inventoryId), rides: () => rides }));
  }

  /** Each route is weighed apart, so that one that waits for a solver does not send the rest round again. */
  private async price(search: Search, shopper: Shopper): Promise<Itinerary[]> {
    const quotes = await Promise.all(
      (await this.routesFor(search)).map(({ inventoryIds, rides }) =>
        this.floor.read(inventoryIds, (floor) => quoteRoute(floor.selling(shopper), rides(floor.view), search)),
      ),
    );
    for (const { unmet } of quotes) this.demandLog.record(unmet);
    const priced = quotes.filter((route) => route.priced);
    if (sumBy(priced, ({ fares }) => fares) > 1) this.demandLog.recordOffer(offerShown(search, shopper.hash, priced));
    return priced.map(({ rides, offers }) => ({ rides, offers }));
  }
}

interface Route {
  readonly inventoryIds: readonly string[];
  readonly rides: (view: View) => readonly Ride[];
}

/** Its stops are looked up when it is priced, which saves a second look at the log. */
function namedRoute(inventoryId: string, from: string, to: string): Route {
  const spanIn = (view: View) =>
    inventoryNamed(view, inventoryId, 'departureId', 'departure').offering.spanOf(from, to, '');
  return { inventoryIds: [inventoryId], rides: (view) => [{ inventoryId, ...spanIn(view) }] };
}

/** `fares` counts those that might have been open. */
type QuotedRoute = Itinerary & Quote & { priced: boolean; fares: number; at: number };

function offerShown(search: Search, shopper: string, routes: readonly QuotedRoute[]): OfferShownRow {
  return {
    inventory_ids: [...new Set(routes.flatMap(({ rides }) => rides.map(({ inventoryId }) => inventoryId)))],
    at: isoTime(Math.min(...routes.map(({ at }) => at))),
    shopper,
    size: search.partySize,
    trip: JSON.stringify([search.from, search.to]),
    scope: JSON.stringify([search.departureId ?? search.date, search.class]),
    itineraries: routes.map(({ rides, offers }) => ({
      rides: rides.map(({ inventoryId, from, to }) => ({ inventoryId, from, to })),
      open: offers.map(({ pool, family }) => [pool, family.code]),
    })),
  };
}

function quoteRoute(context: SellingContext, route: readonly Ride[], search: Search): QuotedRoute {
  const wants = route.map(({ inventoryId, from, to }) => {
    const state = inventoryNamed(context.view, inventoryId, 'departureId', 'departure');
    const fares = state.offering.faresFor({ from, to }).filter(({ pool }) => pool === (search.class ?? pool));
    return { state, from, to, size: search.partySize, fares };
  });
  const rides = route.map((ride, index) => ({ departure: wants[index].state.definition, ...ride }));
  const priced = wants.every(
    ({ fares, state }) => fares.length > 0 && state.definition.currency === rides[0].departure.currency,
  );
  const quoted = priced ? quote(context, wants) : { offers: [], unmet: [] };
  return { rides, priced, fares: wants[0].fares.length, at: context.view.now, ...quoted };
}
