import { Args, Context, Query, Resolver } from '@nestjs/graphql';
import type { Principal } from '#libs/access/roles';
import { type Itinerary, JourneySearch } from '#libs/sales/departures/journey-search';
import { presentOffer } from './present.js';

@Resolver()
export class OffersResolver {
  constructor(private readonly search: JourneySearch) {}

  @Query()
  async offers(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    const { shopperId, outward, inward } = await this.search.search(principal, input);
    return { shopperId, outward: outward.map(presentItinerary), inward: inward.map(presentItinerary) };
  }
}

function presentItinerary({ rides, offers }: Itinerary) {
  return {
    rides: rides.map(({ inventoryId, from, to, departure: { code, timeZone, stops } }) => {
      return { departureId: inventoryId, departureCode: code, timeZone, from: stops[from], to: stops[to] };
    }),
    offers: offers.map(presentOffer),
  };
}
