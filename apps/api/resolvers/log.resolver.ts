import { Args, Query, Resolver, Subscription } from '@nestjs/graphql';
import { z } from 'zod';
import { optional, text } from '#libs/common/fields';
import { parseInput } from '#libs/common/input-error';
import { mapPage, type PageRequest, paginate } from '#libs/common/page';
import { Database } from '#libs/event-store/database';
import { EventStore } from '#libs/event-store/event-store';
import { type LogFilter, readLog } from '#libs/event-store/log';
import type { DomainEvent, Logged } from '#libs/event-store/stream';
import { networkLookup } from '#libs/sales/networks/network-state';
import { type DecisionEvent, explain } from '#libs/sales/selling/explain';
import { inventoryNamed, inventoryStream } from '#libs/sales/state/inventory-state';
import type { Offering } from '#libs/sales/state/offering';
import { LiveUpdates } from '../graphql/live-updates.js';
import { moneyIfAny } from './present-money.js';
import { presentLogEntry } from './present.js';

const logInput = z.object({ subjectId: optional(z.string()), types: optional(z.array(text()).max(50)) });

@Resolver()
export class LogResolver {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly updates: LiveUpdates,
  ) {}

  @Query()
  async decisions(@Args() args: PageRequest & { inventoryId: string; refusedOnly?: boolean }) {
    const stream = inventoryStream(args.inventoryId);
    const { offering, currency } = await this.store.read([stream], (view) => {
      const state = inventoryNamed(view, args.inventoryId, 'inventoryId');
      return { offering: state.offering, currency: state.definition.currency };
    });
    const types = args.refusedOnly ? ['BookingRefused'] : ['Booked', 'Held', 'BookingRefused'];
    const page = await this.page<DecisionEvent>({ streams: [stream.name], types }, args);
    return mapPage(page, (logged) => presentDecision(logged, offering, currency));
  }

  @Query()
  async log(@Args() args: PageRequest) {
    const { subjectId, types } = parseInput(logInput, args);
    const streams = subjectId === undefined ? undefined : networkLookup(subjectId).map(({ name }) => name);
    return mapPage(await this.page({ streams, types }, args), presentLogEntry);
  }

  @Subscription('changed', { resolve: (id: string) => id })
  changed(@Args('subjectId') subjectId?: string) {
    return this.updates.subjects(subjectId);
  }

  private page<Event extends DomainEvent>(filter: LogFilter, page: PageRequest) {
    return paginate(page, { schema: z.int().min(0), of: ({ position }: Logged<Event>) => position }, (limit, before) =>
      readLog<Event>(this.database.pool, { ...filter, newestFirst: true, limit, before }),
    );
  }
}

function presentDecision(
  { event, position, at, channel }: Logged<DecisionEvent>,
  offering: Offering,
  currency: string,
) {
  const refused = event.type === 'BookingRefused';
  const trip = refused ? (event.trips.find((one) => one.position === event.cause) ?? event.trips[0]) : event;
  return {
    ...event.grounds,
    eventId: position,
    at,
    channel: refused ? channel : event.channel,
    from: offering.labelOf(trip.from),
    to: offering.labelOf(trip.to),
    partySize: trip.size,
    class: trip.pool,
    family: trip.family,
    price: { minor: trip.price, currency },
    bookingId: refused ? undefined : event.bookingId,
    refusal: refused ? event.code : undefined,
    bidPrice: moneyIfAny(event.grounds?.bidPrice, currency),
    explanation: explain(event, currency),
  };
}
