import { Args, Context, Mutation, Query, Resolver } from '@nestjs/graphql';
import type { Principal } from '#libs/access/roles';
import { sumBy } from '#libs/common/arrays';
import { requestImport } from '#libs/importers/imports/import-job';
import { venueImporter } from '#libs/importers/venues/import-venue';
import { Jobs } from '#libs/optimisation/queue/jobs';
import { type Venue, Venues } from '#libs/sales/shows/venues';
import { presentPlan } from './seating.resolver.js';

@Resolver()
export class VenuesResolver {
  constructor(
    private readonly service: Venues,
    private readonly jobs: Jobs,
  ) {}

  @Query()
  async venues() {
    return [...(await this.service.all()).values()].map(presentVenue);
  }

  @Query()
  async venue(@Args('code') code: string) {
    const venue = (await this.service.all()).get(code);
    return venue && presentVenue(venue);
  }

  @Mutation()
  async saveVenue(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return presentVenue(await this.service.save(principal, input));
  }

  @Mutation()
  importVenue(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return this.jobs.start(requestImport(venueImporter, principal, input));
  }

  @Mutation()
  deleteVenue(@Context('principal') principal: Principal, @Args('code') code: string) {
    return this.service.delete(principal, code);
  }
}

function presentVenue(venue: Venue) {
  const seats = sumBy(venue.sections, ({ size }) => size);
  return {
    ...venue,
    seats,
    sections: venue.sections.map(({ code, pool, plan }) => ({ code, zone: pool, ...presentPlan(plan) })),
  };
}
