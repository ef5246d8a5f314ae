import { Args, Context, Query, Resolver } from '@nestjs/graphql';
import type { Principal } from '#libs/access/roles';
import { ControlsInspector } from '#libs/sales/networks/controls-inspector';
import { presentOverride, presentTrips } from './present-override.js';

@Resolver()
export class ControlsResolver {
  constructor(private readonly inspector: ControlsInspector) {}

  @Query()
  fareStatuses(@Context('principal') { channel }: Principal, @Args() args: unknown) {
    return this.inspector.fareStatuses(channel, args);
  }

  @Query()
  bidPrices(@Context('principal') { channel }: Principal, @Args() args: unknown) {
    return this.inspector.bidPrices(channel, args);
  }

  @Query()
  bookingLimits(@Context('principal') { channel }: Principal, @Args() args: unknown) {
    return this.inspector.bookingLimits(
      channel,
      args,
      ({ span, pool, byTrip, nesting, free, limits }, state, view) => ({
        from: state.offering.labelOf(span.from),
        to: state.offering.labelOf(span.to),
        match: byTrip ? 'TRIP' : 'SEGMENTS',
        class: pool,
        nesting: nesting.toUpperCase(),
        free,
        limits: limits.map(({ fares, overrides, ...limit }) => ({
          ...limit,
          fares: fares.map(({ trips, price }) => ({
            trips: presentTrips(trips, view),
            price: { minor: price, currency: state.definition.currency },
          })),
          overrides: overrides.map((override) => presentOverride(override, state, view)),
        })),
      }),
    );
  }
}
