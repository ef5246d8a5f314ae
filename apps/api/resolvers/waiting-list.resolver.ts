import { Args, Context, Mutation, Parent, Query, ResolveField, Resolver } from '@nestjs/graphql';
import type { Principal } from '#libs/access/roles';
import { Database } from '#libs/event-store/database';
import { isRefusal } from '#libs/sales/selling/refusal';
import { WaitingList, type WaitingListEntry } from '#libs/sales/waiting-list/waiting-list';
import type { ApiContext } from '../graphql/context.js';
import { personalDetails } from './bookings.resolver.js';

@Resolver('WaitingParty')
export class WaitingListResolver {
  constructor(
    private readonly service: WaitingList,
    private readonly database: Database,
  ) {}

  @Query()
  async waitingList(@Context('principal') principal: Principal, @Args('inventoryId') inventoryId: string) {
    return (await this.service.entries(principal, inventoryId)).map(presentParty);
  }

  @Mutation()
  async joinWaitingList(@Context('principal') principal: Principal, @Args('input') input: unknown) {
    const answer = await this.service.join(principal, input);
    return isRefusal(answer) ? answer : presentParty(answer);
  }

  @Mutation()
  leaveWaitingList(@Context('principal') principal: Principal, @Args() args: { inventoryId: string; partyId: string }) {
    return this.service.leave(principal, args.inventoryId, args.partyId);
  }

  @ResolveField()
  async contact(@Parent() { id }: { id: string }, @Context() context: ApiContext) {
    return (await personalDetails(context, this.database, id))?.contact;
  }
}

function presentParty(entry: WaitingListEntry) {
  return { ...entry, from: entry.origin, to: entry.destination, partySize: entry.size, class: entry.pool };
}
