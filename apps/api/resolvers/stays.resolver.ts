import { Args, Context, Mutation, Parent, Query, ResolveField, Resolver } from '@nestjs/graphql';
import type { Principal } from '#libs/access/roles';
import { Database } from '#libs/event-store/database';
import { Catalogue } from '#libs/projections/catalogue';
import { FrontDesk } from '#libs/sales/properties/front-desk';
import { StaySearch } from '#libs/sales/properties/stay-search';
import type { ApiContext } from '../graphql/context.js';
import { personalDetails } from './bookings.resolver.js';
import { loadInventory } from './journey.resolver.js';
import { presentSale } from './present.js';
import { presentStayOffer } from './present-property.js';

@Resolver('Stay')
export class StaysResolver {
  constructor(
    private readonly search: StaySearch,
    private readonly desk: FrontDesk,
    private readonly catalogue: Catalogue,
    private readonly database: Database,
  ) {}

  @Query()
  async stayOffers(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    const { offers, ...found } = await this.search.search(principal, input);
    return { ...found, offers: offers.map(presentStayOffer) };
  }

  @Mutation()
  async assignRooms(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return presentSale(await this.desk.assignRooms(principal, input));
  }

  @Mutation()
  async checkIn(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return presentSale(await this.desk.checkIn(principal, input));
  }

  @Mutation()
  async checkOut(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return presentSale(await this.desk.end(principal, input, 'CHECKED_OUT'));
  }

  @Mutation()
  async markNoShow(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return presentSale(await this.desk.end(principal, input, 'NO_SHOW'));
  }

  @Mutation()
  async turnAway(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return presentSale(await this.desk.end(principal, input, 'TURNED_AWAY'));
  }

  @Mutation()
  async extendStay(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return presentSale(await this.desk.extend(principal, input));
  }

  @ResolveField()
  async guest(@Parent() { bookingId }: { bookingId: string }, @Context() context: ApiContext) {
    return (await personalDetails(context, this.database, bookingId))?.contact?.name;
  }

  @ResolveField()
  property(@Parent() { propertyId }: { propertyId: string }, @Context() context: ApiContext) {
    return loadInventory(context, this.catalogue, propertyId);
  }
}
