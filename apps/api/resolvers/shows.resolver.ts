import { Args, Context, Mutation, Parent, Query, ResolveField, Resolver, Subscription } from '@nestjs/graphql';
import type { Principal } from '#libs/access/roles';
import { InputError } from '#libs/common/input-error';
import { mapPage, type PageRequest } from '#libs/common/page';
import { EventStore } from '#libs/event-store/event-store';
import { Catalogue } from '#libs/projections/catalogue';
import { BoxOffice } from '#libs/sales/shows/box-office';
import { Shows } from '#libs/sales/shows/shows';
import type { ApiContext } from '../graphql/context.js';
import { LiveUpdates } from '../graphql/live-updates.js';
import { loadInventory } from './journey.resolver.js';
import { readNetwork } from './networks.resolver.js';
import { presentOffer } from './present.js';
import { presentShow } from './present-show.js';

@Resolver('Show')
export class ShowsResolver {
  constructor(
    private readonly service: Shows,
    private readonly boxOffice: BoxOffice,
    private readonly catalogue: Catalogue,
    private readonly store: EventStore,
    private readonly updates: LiveUpdates,
  ) {}

  @Query()
  async show(@Args('id') id: string) {
    const view = await this.catalogue.find('show', id);
    return view && presentShow(view);
  }

  @Query()
  async shows(@Args() args: PageRequest) {
    return mapPage(await this.catalogue.list('show', args, args), presentShow);
  }

  @Query()
  async showOffers(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    const { shopperId, offers } = await this.boxOffice.offers(principal, input);
    return { shopperId, offers: offers.map(presentOffer) };
  }

  @Mutation()
  async createShow(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return this.show(await this.service.create(principal, input));
  }

  @Mutation()
  async setShowPrices(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return this.show(await this.service.setPrices(principal, input));
  }

  @Mutation()
  async cancelShow(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return this.show(await this.service.cancel(principal, input));
  }

  @Mutation()
  async blockShowSeats(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return this.show(await this.service.block(principal, input));
  }

  @Mutation()
  async unblockShowSeats(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    return this.show(await this.service.unblock(principal, input));
  }

  @Subscription('showChanged', {
    resolve(this: ShowsResolver, id: string) {
      return this.show(id);
    },
  })
  async showChanged(@Args('id') id: string) {
    if (!(await this.show(id))) throw new InputError('id', 'there is no show with this id');
    return this.updates.subjects(id);
  }

  @ResolveField()
  zones(@Parent() { id }: { id: string }) {
    return this.boxOffice.zones(id);
  }

  @ResolveField()
  seatMap(@Parent() { id }: { id: string }) {
    return this.boxOffice.seatMap(id);
  }

  @ResolveField()
  network(@Parent() { id }: { id: string }) {
    return readNetwork(this.store, id);
  }
}

@Resolver('Ticket')
export class TicketResolver {
  constructor(private readonly catalogue: Catalogue) {}

  @ResolveField()
  show(@Parent() { showId }: { showId: string }, @Context() context: ApiContext) {
    return loadInventory(context, this.catalogue, showId);
  }
}
